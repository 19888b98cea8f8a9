#pragma once

#include <algorithm>
#include <set>
#include <utility>
#include <vector>

#include "rangeguard/models/range.hpp"
#include "workload/flight.hpp"

namespace rangeguard::bench {

/// One epoch as the solver takes it, with one range for each pair of neighbours.
template <class Scalar>
struct Snapshot {
  explicit Snapshot(const Frame& frame) {
    for (const Point& point : frame.reported) {
      reported.emplace_back(Vector<3>::Map(point.data()).cast<Scalar>());
    }
    std::set<std::pair<RobotId, RobotId>> pairs;
    for (const auto& [from, to, metres] : frame.ranges) {
      if (pairs.insert(std::minmax(from, to)).second) ranges.push_back({{from, to}, Scalar(metres)});
    }
  }

  std::vector<Vector<3, Scalar>> reported;
  std::vector<Measurement<Range<3, Scalar>>> ranges;
};

}  // namespace rangeguard::bench
