// What the tools feed to a monitor. Plain types, so that most of their code compiles without Eigen.
#pragma once

#include <array>
#include <cstdint>

#include "rangeguard/core/accuracy.hpp"
#include "rangeguard/core/id.hpp"

namespace rangeguard::tools {

/// Metres. The third coordinate is zero in 2D.
using Point = std::array<double, 3>;

enum class SampleKind : std::uint8_t { position, range, bearing, tdoa, angle, attitude };

/// w, x, y, z: turns the body frame (x forward, y left, z up) into the shared one.
using Rotation = std::array<double, 4>;

/// One row of an input file.
///
/// | kind     | robots                | value        |
/// |----------|-----------------------|--------------|
/// | position | robot                 | x, y, z      |
/// | range    | from, to              | metres       |
/// | bearing  | from, to              | x, y, z      |
/// | tdoa     | source, first, second | metres       |
/// | angle    | at, first, second     | radians      |
/// | attitude | robot                 | `attitude`   |
///
/// A range may name radios and anchors as well as robots.
struct Sample {
  SampleKind kind = SampleKind::position;
  double time = 0;
  std::array<RobotId, 3> robots{};
  Point value{};
  Accuracy accuracy{};  ///< of a position
  Rotation attitude{1, 0, 0, 0};
};

}  // namespace rangeguard::tools
