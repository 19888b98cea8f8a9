// What the tools get back from a monitor: its report, with the dimension chosen at run time.
#pragma once

#include <optional>
#include <vector>

#include "common/samples.hpp"
#include "rangeguard/core/set_aside.hpp"
#include "rangeguard/integrity/reason.hpp"
#include "rangeguard/integrity/status.hpp"

namespace rangeguard::tools {

struct RobotRow {
  RobotId id = 0;
  Status status = Status::unverified;
  double integrity = 0;
  Point reported{};  ///< carried forward to the epoch's time
  Point correction{};
  double bound_horizontal = 0;
  double bound_vertical = 0;  ///< zero in 2D
  double range_bias = 0;      ///< m that this robot's ranges read long
  Reason reason = Reason::too_few_links;
  double clock_offset = 0;  ///< s by which its stamps are ahead since its clock stepped
};

struct Epoch {
  double time = 0;
  bool alarm = false;
  bool majority = true;  ///< false when no consistent majority exists
  double integrity = 0;
  double range_bias = 0;
  std::vector<RobotRow> robots;
  std::vector<SuspectLink> suspect_links;
  SetAside set_aside;             ///< since the start
  std::vector<RobotRow> anchors;  ///< faulty when not where it was surveyed
  double range_scale = 1;         ///< ranges read this many times the distance
  double range_sigma = 0;         ///< m by which ranges are found to scatter
  /// The radios' own part of `range_scale`; the rest is the claims'. Only a central monitor gives it.
  std::optional<double> radios_scale;
};

}  // namespace rangeguard::tools
