#pragma once

#include <cmath>
#include <limits>

#include "common/samples.hpp"
#include "logs/rows/units.hpp"

namespace rangeguard::tools {

/// Latitude, longitude and height above sea level of a PX4 local position, which is east, north and up of its
/// vehicle's own `origin`. It undoes PX4's map projection, which is azimuthal equidistant on a sphere, and so
/// gives what the vehicle's global position would have been.
inline Point about_px4_origin(const Point& local, const Point& origin) {
  constexpr double earth_radius = 6'371'000;  // m, as PX4 has it
  const double arc = std::hypot(local[0], local[1]) / earth_radius, azimuth = std::atan2(local[0], local[1]);
  const double start = origin[0] * radians_per_degree;
  const double northward = std::sin(arc) * std::cos(azimuth);
  // The unit vector to the place, in axes whose first lies in the equator under the origin's meridian.
  const double x = std::cos(arc) * std::cos(start) - northward * std::sin(start);
  const double y = std::sin(arc) * std::sin(azimuth);
  const double z = std::cos(arc) * std::sin(start) + northward * std::cos(start);
  return {std::atan2(z, std::hypot(x, y)) / radians_per_degree,
          std::remainder(origin[1] + std::atan2(y, x) / radians_per_degree, 360), origin[2] + local[2]};
}

/// Whether two origins are the same place.
inline bool is_same_origin(const Point& a, const Point& b) {
  return a[0] == b[0] && a[1] == b[1] && !(std::abs(a[2] - b[2]) > 0);
}

/// Turns a `NamedSample` or a live message from local into geodetic. Without an origin, it is no fix.
template <class Position>
void place_by_origin(Position& position) {
  position.value = about_px4_origin(position.value, position.origin);
  position.geodetic = true;
  position.datum = decltype(position.datum)::sea_level;
  if (std::isnan(position.value[2])) position.accuracy.vertical = std::numeric_limits<double>::infinity();
}

}  // namespace rangeguard::tools
