// The mistakes that show only when measurements are laid against positions.
#pragma once

#include <string>

#include "common/robot_names.hpp"
#include "logs/checks/excerpt.hpp"
#include "logs/checks/finding.hpp"

namespace rangeguard::tools {

/// What advice must know of a log besides its samples.
struct LogContext {
  double time_offset = 0;  ///< s, that has been applied already
  bool has_clock_offset_flag = false;
  bool geodetic = false;    ///< the positions came as latitude and longitude
  std::string unmatched{};  ///< from `unmatched_names`
};

/// Closes the excerpt, and names for each kind of measurement the one mistake that best mends it, if any
/// does.
Findings check_excerpt(Excerpt& excerpt, const RobotNames& names, const LogContext& context);

}  // namespace rangeguard::tools
