// What the positions show by themselves, without any measurement.
#pragma once

#include <optional>
#include <vector>

#include "common/robot_names.hpp"
#include "logs/checks/excerpt.hpp"
#include "logs/checks/finding.hpp"

namespace rangeguard::tools {

/// Positions too far apart in time to be carried to the measurements between them.
std::optional<Finding> check_pace(const Excerpt& excerpt);

/// The names whose positions take turns between two courses.
std::vector<RobotId> robots_with_two_tracks(const Excerpt& excerpt);
Finding two_tracks_finding(const std::vector<RobotId>& robots, const RobotNames& names);

/// The spacing of the grid on which all positions lie, by axis; zero where there is none.
Point grid_steps(const Excerpt& excerpt);

}  // namespace rangeguard::tools
