// The seven quadrotors of the flight, and the world that holds them.
#pragma once

#include <gz/math/Vector3.hh>
#include <string>
#include <vector>

namespace rangeguard::gazebo {

struct Airframe {
  double mass = 0;  ///< kg
  double arm = 0;   ///< m from the centre to a rotor, along x and along y
};

struct Vehicle {
  bool is_spoofed() const { return spoof != gz::math::Vector3d::Zero; }

  std::string name;
  Airframe airframe;
  gz::math::Vector3d station;  ///< its place in the formation
  gz::math::Vector3d spoof{};  ///< m that the attacker adds to its fix in the end
};

std::vector<Vehicle> team();

/// The SDF of the world in `world_file`, with the vehicles on the ground. Throws if a file cannot be read.
std::string world_with(const std::vector<Vehicle>& vehicles, const std::string& world_file);

}  // namespace rangeguard::gazebo
