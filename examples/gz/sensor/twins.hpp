// Mixed reality: models that follow real robots, whose poses come from motion capture on ROS 2's topics.
#pragma once

#include <gz/math/Pose3.hh>
#include <gz/sim/EntityComponentManager.hh>
#include <gz/sim/EventManager.hh>
#include <map>
#include <optional>
#include <string>

#include "live/sources/topic_source.hpp"
#include "sensor/settings.hpp"

namespace rangeguard::gazebo {

/// Every `time` is the simulation's, in seconds.
class Twins {
 public:
  /// The participant and the warnings must outlive it.
  Twins(const Settings& settings, const tools::Participant& participant, tools::Warnings& warnings);

  /// Moves each twin to its newest pose. Where the world has no model of that name, it adds a marker.
  void move(double time, gz::sim::EntityComponentManager& ecm, gz::sim::EventManager& events);
  /// Whether a twin's pose is recent enough to range from.
  bool is_tracked(const std::string& name, double time) const;
  /// Seconds by which the poses' stamps are ahead of the simulation, once any has come.
  std::optional<double> clock_lead() const { return clock_lead_; }
  /// For when the simulation starts again.
  void forget();

 private:
  struct Sighting {
    gz::math::Pose3d pose;
    double time = 0;
    double clock_lead = 0;
  };

  void listen(double time);

  tools::Warnings& warnings_;
  tools::TopicSource source_;
  std::map<std::string, Sighting> sightings_;
  std::optional<double> clock_lead_;
};

}  // namespace rangeguard::gazebo
