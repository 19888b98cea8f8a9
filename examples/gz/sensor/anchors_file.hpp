// The anchors' places, in the table that the station's --anchors takes.
#pragma once

#include <gz/sim/EntityComponentManager.hh>
#include <string>
#include <vector>

#include "sensor/radios.hpp"

namespace rangeguard::gazebo {

/// In latitude and longitude if the world has them and the robots do not report poses, and else in metres.
std::string anchors_table(const std::vector<Radio>& radios, Positions positions,
                          const gz::sim::EntityComponentManager& ecm);

/// Throws std::runtime_error if it cannot.
void write_anchors_file(const std::string& path, const std::string& table);

}  // namespace rangeguard::gazebo
