#include "logs/rig/local_frame.hpp"

#include <algorithm>
#include <cmath>
#include <stdexcept>

#ifdef RANGEGUARD_HAS_GEOGRAPHICLIB
#include <GeographicLib/LocalCartesian.hpp>
#endif

namespace rangeguard::tools {

LocalFrame::LocalFrame(const Point& place) : origin(place) {
#ifdef RANGEGUARD_HAS_GEOGRAPHICLIB
  const GeographicLib::LocalCartesian frame(place[0], place[1], place[2]);
  to_local = [frame](const Point& from) {
    Point to{};
    frame.Forward(from[0], from[1], from[2], to[0], to[1], to[2]);
    return to;
  };
  to_geodetic = [frame](const Point& from) {
    Point to{};
    frame.Reverse(from[0], from[1], from[2], to[0], to[1], to[2]);
    return to;
  };
#else
  throw std::runtime_error(
      "this build cannot read latitude and longitude: install GeographicLib (libgeographiclib-dev) and build "
      "again");
#endif
}

Point middle_of(const std::vector<Point>& places) {
  Point middle{};
  for (std::size_t axis = 0; axis < middle.size(); ++axis) {
    std::vector<double> values;
    for (const Point& place : places) {
      if (!std::isnan(place[axis])) values.push_back(place[axis]);
    }
    std::sort(values.begin(), values.end());
    if (!values.empty()) middle[axis] = values[values.size() / 2];
  }
  return middle;
}

}  // namespace rangeguard::tools
