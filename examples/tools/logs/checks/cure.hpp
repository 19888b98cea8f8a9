// Every mistake is undone by reading the log in another way. This says how, and what a measurement then makes
// of the positions.
#pragma once

#include <limits>
#include <optional>
#include <vector>

#include "logs/checks/excerpt.hpp"

namespace rangeguard::tools {

/// Carries positions from one level frame into another.
struct FrameChange {
  bool swapped = false;  ///< between north-east-down and east-north-up, before the turn
  double cos_yaw = 1, sin_yaw = 0;
  Point shift{};

  Point operator()(const Point& point) const;
};

/// The default reads the log as it is given.
struct Cure {
  double unit = 1;          ///< multiplies the measurements
  Point stretch{1, 1, 1};   ///< multiplies the positions, the anchors' too
  Point steps{};            ///< m to which the positions were rounded
  bool own_frames = false;  ///< only how far each robot has come from its start is known

  /// Whose clock or frame is wrong, in the order of their ids. Empty for every robot, and no anchor.
  std::vector<RobotId> robots;
  double lag = 0;                                           ///< s by which their stamps are ahead
  double since = -std::numeric_limits<double>::infinity();  ///< the lag began then
  bool stamps_measurements = false;                         ///< their clock also stamps what they measure
  std::optional<FrameChange> frame;

  // What a monitor learns by itself: a range reads scale * distance + bias.
  double scale = 1, bias = 0;

  bool applies_to(RobotId id, const Excerpt& excerpt) const;
  /// Whether it could change how this probe fits.
  bool touches(const Probe& probe, const Excerpt& excerpt) const;
};

/// A measurement beside what the positions make of it.
struct Comparison {
  double measured = 0;
  double expected = 0;
  double tolerance = 0;  ///< a difference that noise explains, or that is well short of an alarm
  double vagueness = 1;  ///< how many times more readings would fit than under an exact cure
  double moved = 0;      ///< m by which a change of frame has carried one of its robots

  /// The difference, in tolerances.
  double misfit() const;
};

/// Nothing if one of the probe's robots has no position then.
std::optional<Comparison> compare(const Probe& probe, const Cure& cure, const Excerpt& excerpt);

/// The tolerance of a level range between robots whose radios are at their centres, m.
double range_tolerance(const Options& options);

}  // namespace rangeguard::tools
