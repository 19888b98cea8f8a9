#include "sensor/twins.hpp"

#include <algorithm>
#include <cmath>
#include <gz/sim/Model.hh>
#include <gz/sim/SdfEntityCreator.hh>
#include <gz/sim/Util.hh>
#include <gz/sim/World.hh>
#include <sdf/Model.hh>
#include <sdf/Root.hh>

#include "common/text.hpp"

namespace rangeguard::gazebo {
namespace {

constexpr double longest_unseen = 0.5;  // s

tools::TopicSource::Chooser poses_of_twins(const Settings& settings) {
  const tools::Topics topics({settings.twin_topic, settings.ros_topics.range});
  return [topics, twins = settings.twins](const std::string& topic) {
    std::vector<tools::Channel> chosen;
    for (const tools::Channel& channel : topics.channels(topic)) {
      if (channel.kind == tools::MessageKind::pose && twins.fit(channel.robot)) chosen.push_back(channel);
    }
    return chosen;
  };
}

/// A ball that nothing collides with.
void add_marker(const std::string& name, const gz::math::Pose3d& pose, gz::sim::EntityComponentManager& ecm,
                gz::sim::EventManager& events) {
  sdf::Root root;
  root.LoadSdfString(R"(<sdf version="1.9"><model name="twin"><static>true</static><link name="body">
      <visual name="ball"><geometry><sphere><radius>0.1</radius></sphere></geometry>
        <material><ambient>0 0.5 1 1</ambient><diffuse>0 0.5 1 1</diffuse></material></visual>
      </link></model></sdf>)");
  sdf::Model marker = *root.Model();
  marker.SetName(name);
  gz::sim::SdfEntityCreator creator(ecm, events);
  const gz::sim::Entity model = creator.CreateEntities(&marker);
  creator.SetParent(model, gz::sim::worldEntity(ecm));
  gz::sim::Model(model).SetWorldPoseCmd(ecm, pose);
}

}  // namespace

Twins::Twins(const Settings& settings, const tools::Participant& participant, tools::Warnings& warnings)
    : warnings_(warnings),
      source_(participant, poses_of_twins(settings), {settings.twin_topic, ""}, {}, warnings) {}

void Twins::listen(double time) {
  std::vector<tools::Message> messages;
  source_.take(messages);
  for (const tools::Message& message : messages) {
    const auto [w, x, y, z] = message.attitude.value_or(tools::Rotation{1, 0, 0, 0});
    const gz::math::Pose3d pose(message.value[0], message.value[1], message.value[2], w, x, y, z);
    constexpr double farthest = 1e6;  // m; the physics engine aborts on a body far beyond
    if (message.geodetic || !pose.IsFinite() || pose.Pos().Length() > farthest) {
      warnings_.add("ignoring poses of the twin " + tools::quote(message.robot) +
                    " that are no place in metres");
      continue;
    }
    const double stamp = std::isnan(message.stamp) ? tools::unix_seconds() : message.stamp;
    sightings_[message.robot] = {{pose.Pos(), pose.Rot().Normalized()}, time, stamp - time};
  }

  // The median, so that one twin with a wrong clock does not move everyone's stamps.
  std::vector<double> leads;
  for (const auto& [name, sighting] : sightings_) {
    if (is_tracked(name, time)) leads.push_back(sighting.clock_lead);
  }
  std::sort(leads.begin(), leads.end());
  if (!leads.empty()) clock_lead_ = leads[leads.size() / 2];
}

void Twins::move(double time, gz::sim::EntityComponentManager& ecm, gz::sim::EventManager& events) {
  listen(time);
  const gz::sim::World world(gz::sim::worldEntity(ecm));
  for (const auto& [name, sighting] : sightings_) {
    if (!is_tracked(name, time)) continue;
    gz::sim::Model model(world.ModelByName(ecm, name));
    if (!model.Valid(ecm)) {
      add_marker(name, sighting.pose, ecm, events);
    } else if (!model.Static(ecm)) {
      throw std::runtime_error("the twin " + tools::quote(name) +
                               " needs <static>true</static>, or physics would move it as well");
    } else if (sighting.time == time) {
      model.SetWorldPoseCmd(ecm, sighting.pose);
    }
  }
}

bool Twins::is_tracked(const std::string& name, double time) const {
  const auto sighting = sightings_.find(name);
  return sighting != sightings_.end() && time - sighting->second.time <= longest_unseen;
}

void Twins::forget() {
  sightings_.clear();
  clock_lead_.reset();
}

}  // namespace rangeguard::gazebo
