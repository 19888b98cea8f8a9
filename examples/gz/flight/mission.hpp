// The flight, as a Gazebo system: it pilots the vehicles, spoofs two of them, and notes how far each strays.
#pragma once

#include <exception>
#include <gz/sim/System.hh>
#include <gz/transport/Node.hh>
#include <map>
#include <string>
#include <vector>

#include "flight/station_link.hpp"
#include "flight/team.hpp"
#include "sensor/fixes.hpp"

namespace rangeguard::gazebo {

class Mission : public gz::sim::System, public gz::sim::ISystemConfigure, public gz::sim::ISystemPreUpdate {
 public:
  explicit Mission(const std::vector<Vehicle>& vehicles);

  void Configure(const gz::sim::Entity& world, const std::shared_ptr<const sdf::Element>& plugin,
                 gz::sim::EntityComponentManager& ecm, gz::sim::EventManager& events) override;
  void PreUpdate(const gz::sim::UpdateInfo& info, gz::sim::EntityComponentManager& ecm) override;

  /// A table of the vehicles. Throws whatever ended the flight early.
  std::string summary() const;

 private:
  struct Pilot {
    Vehicle vehicle;
    gz::transport::Node::Publisher commands;
    gz::math::Vector3d correction{};  ///< m, to add to its fix
    double drift_before = 0;          ///< m from its station in truth, just before the corrections
    double drift = 0;                 ///< m, now
  };

  void step(double time, gz::sim::EntityComponentManager& ecm);
  void keep_pace_with_station(double time);
  void steer(Pilot& pilot, double time, const gz::sim::EntityComponentManager& ecm);

  gz::sim::EventManager* events_ = nullptr;
  gz::transport::Node node_;
  std::vector<Pilot> pilots_;
  Fixes receivers_;
  std::map<std::string, tools::Point> fixes_;
  StationLink station_;
  double time_ = 0;
  int waits_in_vain_ = 0;
  bool finished_ = false;
  std::exception_ptr failure_;
};

}  // namespace rangeguard::gazebo
