#include "sensor/fixes.hpp"

#include <gz/msgs/navsat.pb.h>

#include <gz/sim/Model.hh>
#include <gz/sim/Util.hh>
#include <gz/sim/components/NavSat.hh>
#include <gz/sim/components/Sensor.hh>
#include <utility>

namespace rangeguard::gazebo {

bool Fixes::follow(gz::sim::Entity model, const gz::sim::EntityComponentManager& ecm) {
  using gz::sim::components::NavSat;
  using gz::sim::components::SensorTopic;
  std::string topic;
  ecm.Each<NavSat, SensorTopic>([&](gz::sim::Entity sensor, const NavSat*, const SensorTopic* its_topic) {
    if (gz::sim::topLevelModel(sensor, ecm) == model) topic = its_topic->Data();
    return topic.empty();
  });
  if (topic.empty()) return false;
  if (!topics_.insert(topic).second) return true;

  std::function<void(const gz::msgs::NavSat&)> keep =
      [queue = queue_, robot = gz::sim::Model(model).Name(ecm)](const gz::msgs::NavSat& fix) {
        const gz::msgs::Time& stamp = fix.header().stamp();
        const std::lock_guard lock(queue->mutex);
        queue->fixes.push_back({robot,
                                static_cast<double>(stamp.sec()) + stamp.nsec() / 1e9,
                                {fix.latitude_deg(), fix.longitude_deg(), fix.altitude()}});
      };
  return node_.Subscribe(topic, keep);
}

std::vector<Fix> Fixes::take_before(double time) {
  const std::lock_guard lock(queue_->mutex);
  std::vector<Fix> taken;
  for (Fix& fix : std::exchange(queue_->fixes, {})) {
    std::vector<Fix>& place = fix.time < time ? taken : queue_->fixes;
    place.push_back(std::move(fix));
  }
  return taken;
}

}  // namespace rangeguard::gazebo
