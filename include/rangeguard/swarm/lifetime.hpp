// When a source counts as silent. It follows from the source's own rate.
#pragma once

#include <algorithm>
#include <limits>

namespace rangeguard::detail {

inline constexpr double never = -std::numeric_limits<double>::infinity();

/// Seconds by which a sample's stamp may lead the update that meets it.
inline constexpr double future_tolerance = 0.5;

/// Seconds of silence that one gap may teach as usual. Longer intervals take a few gaps to learn.
inline constexpr double slowest_interval = 5.5;

/// Seconds within which two stamps are of one moment.
inline constexpr double instant = 1e-5;

/// The usual time between a source's samples. It leans to the longer gaps, since real radios send in bursts.
inline double next_interval(double interval, double gap) {
  if (interval == 0) return gap;
  return (std::max)((std::min)(gap, (std::max)(slowest_interval, 1.5 * interval)), 0.8 * interval);
}

/// Seconds to wait for a source's next sample: long enough to bridge a lost one, and under a second for all
/// but slow sources, so that silence shows at once. An interval of zero is not known yet.
inline double lifetime(double interval, double max_age) {
  return (std::max)(2.5 * interval, (std::min)(interval == 0 ? 0.9 : 0.5, interval + max_age));
}

/// The rhythm in which a source's samples arrive, whatever their stamps. So a late source is not a silent
/// one.
class Cadence {
 public:
  void hear(double now) {
    if (heard_ != never && now > heard_ + instant) interval_ = next_interval(interval_, now - heard_);
    heard_ = now;
  }

  /// Zero until it has been heard twice.
  double interval() const { return interval_; }
  double silence(double now) const { return now - heard_; }
  /// Seconds of silence that mean nothing. `at_first` stands in until the interval is known.
  double patience(double max_age, double at_first) const {
    return interval_ == 0 ? at_first : lifetime(interval_, max_age);
  }

 private:
  double heard_ = never;
  double interval_ = 0;
};

}  // namespace rangeguard::detail
