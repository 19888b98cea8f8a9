// The mistakes that are tried. Each function fits those of one family, and leaves their judgement to the
// trial.
#pragma once

#include <string>
#include <vector>

#include "logs/checks/excerpt_checks.hpp"
#include "logs/checks/trial.hpp"

namespace rangeguard::tools {

struct Candidates {
  /// Known units, and any other factor.
  void add_units();
  /// Positions on a coarse grid.
  void add_rounding();
  /// The measurements' clock, and that of some robots.
  void add_clocks();
  /// Turned or shifted frames, datums, and a frame for each robot.
  void add_frames();

  /// The suspects for which a cure of their own is sought.
  std::vector<RobotId> chief_suspects() const;
  /// "positions of a, b", or "positions" for all.
  std::string positions_of(const Cure& cure) const;

  const Trial& trial;
  const RobotNames& names;
  const LogContext& context;
  std::vector<Mistake> all{};
};

}  // namespace rangeguard::tools
