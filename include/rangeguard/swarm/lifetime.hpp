#pragma once

#include <algorithm>
#include <limits>

namespace rangeguard::detail {

inline constexpr double never = -std::numeric_limits<double>::infinity();

/// Seconds by which a sample's stamp may lead the update that meets it.
inline constexpr double future_tolerance = 0.5;

/// Seconds to wait for a source's second sample, which gives its interval: the slowest send one in 5 s.
inline constexpr double slowest_interval = 5.5;

/// The usual time between a source's samples. It leans to the longer gaps, since real radios send in bursts.
inline double next_interval(double interval, double gap) {
  return (std::max)((std::min)(gap, slowest_interval), 0.8 * interval);
}

/// Seconds for which a sample stays fresh: long enough to bridge a lost one, and under a second for all but
/// slow sources, so that silence shows at once. An interval of zero is not known yet.
inline double lifetime(double interval, double max_age) {
  return (std::min)(interval == 0 ? 0.9 : (std::max)(2.5 * interval, 0.5), interval + max_age);
}

}  // namespace rangeguard::detail
