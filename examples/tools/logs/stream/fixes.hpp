// Tells a position from what receivers send when they have none, and brings it into one frame in metres.
#pragma once

#include <limits>
#include <optional>
#include <unordered_map>
#include <vector>

#include "common/rig.hpp"
#include "logs/rig/local_frame.hpp"

namespace rangeguard::tools {

/// Whether the first two coordinates are NaN, beyond the Earth, or a stock value such as -9999.
bool is_no_fix(const Point& point, bool geodetic);

/// If a range is what a radio sends when it has none, such as 655.35 m, the cause for setting it aside.
const char* failed_range_cause(double metres);

constexpr bool is_at_origin(const Point& point) {
  return point[0] == 0 && point[1] == 0;
}

/// A robot's earliest fix away from the origin.
struct FirstFix {
  double time = std::numeric_limits<double>::infinity();
  Point point{};
};

/// Where to put the local frame of robots with these first fixes.
Point origin_among(const std::vector<FirstFix>& fixes);

/// Cleans positions, which it must get in time order.
///
/// An exact zero is either a real place or "no fix". It counts as real when the robot's nearest other fix in
/// time is within `reach` of it, so that a wrong guess cannot raise an alarm; when the robot has no other; or
/// when its ranges put it there.
class FixFilter {
 public:
  /// `first_fixes` is by id, and may lack any robot. `frame` is for positions in latitude and longitude.
  FixFilter(const std::vector<FirstFix>& first_fixes, std::optional<LocalFrame> frame, int dimension,
            double reach, const Rig& rig = {});

  /// Puts a position into the local frame, or makes it NaN and returns false. A fix without a height keeps
  /// its robot's last one, and states an infinite vertical sigma.
  bool clean(Sample& position);

  /// Takes a range, in order with the positions.
  void hear(const Sample& range);

 private:
  struct Robot {
    Point last_away{};  ///< its latest fix away from the origin, or else its first
    Point latest{};     ///< its latest fix, or the zero that is in doubt
    bool placed = false;
    bool in_doubt = false;
    int votes = 0;  ///< ranges for the origin, less those against, since the doubt began
  };

  Robot& state_of(RobotId id);

  std::vector<Robot> robots_;
  std::unordered_map<RobotId, RobotId> carriers_;  // of radios
  std::optional<LocalFrame> frame_;
  int dimension_;
  double reach_;
};

}  // namespace rangeguard::tools
