#pragma once

#include <map>
#include <string>

#include "common/robot_names.hpp"

namespace rangeguard::tools {

using Renaming = std::map<std::string, std::string, std::less<>>;

/// What the ranges call each robot, if they share no name with the positions but number their robots alike,
/// as "3" and "uav3". Empty unless that holds, one to one, for most robots.
Renaming match_by_number(const RobotNames& in_positions, const RobotNames& in_ranges);

}  // namespace rangeguard::tools
