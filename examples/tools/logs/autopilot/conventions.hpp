// How autopilots give attitudes and accuracies.
#pragma once

#include <cmath>
#include <optional>

#include "common/samples.hpp"

namespace rangeguard::tools {

/// Radians, applied as yaw, then pitch, then roll.
inline Rotation from_angles(double roll, double pitch, double yaw) {
  const double cr = std::cos(roll / 2), sr = std::sin(roll / 2);
  const double cp = std::cos(pitch / 2), sp = std::sin(pitch / 2);
  const double cy = std::cos(yaw / 2), sy = std::sin(yaw / 2);
  return {cr * cp * cy + sr * sp * sy, sr * cp * cy - cr * sp * sy, cr * sp * cy + sr * cp * sy,
          cr * cp * sy - sr * sp * cy};
}

/// Nothing if it is further from a unit quaternion than rounding explains.
inline std::optional<Rotation> normalized(Rotation turn) {
  constexpr double most_rounding = 0.1;
  const double norm = std::hypot(std::hypot(turn[0], turn[1]), std::hypot(turn[2], turn[3]));
  if (!(std::abs(norm - 1) < most_rounding)) return std::nullopt;
  for (double& part : turn) part /= norm;
  return turn;
}

/// From a body that is forward, right, down in a world that is north, east, down, to ours.
inline Rotation from_north_east_down(const Rotation& turn) {
  const auto [w, x, y, z] = turn;
  const double half = std::sqrt(0.5);
  return {half * (w + z), half * (x + y), half * (x - y), half * (w - z)};
}

/// Zero, which states nothing, in place of NaN and the negative values that mean "unknown".
inline double stated(double sigma) {
  return sigma > 0 ? sigma : 0;
}

/// An autopilot's horizontal accuracy covers both axes.
inline Accuracy accuracy_per_axis(double horizontal, double vertical) {
  return {stated(horizontal) * std::sqrt(0.5), stated(vertical)};
}

}  // namespace rangeguard::tools
