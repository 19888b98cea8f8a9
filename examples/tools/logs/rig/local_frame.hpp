#pragma once

#include <functional>
#include <vector>

#include "common/samples.hpp"

namespace rangeguard::tools {

/// East, north and up about a place on WGS 84. Places are latitude and longitude in degrees, and altitude.
struct LocalFrame {
  /// Throws std::runtime_error in a build without GeographicLib.
  explicit LocalFrame(const Point& place);

  Point origin;
  std::function<Point(const Point&)> to_local;
  std::function<Point(const Point&)> to_geodetic;
};

/// The median on each axis, which no one spoofed robot can pull away. It passes over NaN.
Point middle_of(const std::vector<Point>& places);

}  // namespace rangeguard::tools
