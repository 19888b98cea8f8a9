#pragma once

#include <limits>

#include "rangeguard/core/lanes.hpp"

namespace rangeguard::detail {

inline constexpr double never = -std::numeric_limits<double>::infinity();

/// Seconds by which a sample's stamp may lead the update that meets it.
inline constexpr double future_tolerance = 0.5;

/// Seconds to wait for a source's second sample, which gives its interval: the slowest send one in 5 s.
inline constexpr double slowest_interval = 5.5;

/// The usual time between a source's samples. It leans to the longer gaps, since real radios send in bursts.
template <class Number>
Number next_interval(Number interval, Number gap) {
  return greater(lesser(gap, splat<Number>(slowest_interval)), splat<Number>(0.8) * interval);
}

/// Seconds for which a sample stays fresh: long enough to bridge a lost one, and under a second for all but
/// slow sources, so that silence shows at once. An interval of zero is not known yet.
template <class Number>
Number lifetime(Number interval, double max_age) {
  const Number bridge = greater(splat<Number>(2.5) * interval, splat<Number>(0.5));
  return lesser(interval == 0 ? splat<Number>(0.9) : bridge, interval + splat<Number>(max_age));
}

}  // namespace rangeguard::detail
