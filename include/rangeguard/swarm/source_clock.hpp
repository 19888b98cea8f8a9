#pragma once

#include <algorithm>
#include <cmath>
#include <optional>

#include "rangeguard/swarm/clock.hpp"

namespace rangeguard::detail {

/// The clock that stamps one robot's positions. A step in it shows against the robot's own cadence: its
/// samples keep coming, but stamped in the future or before the earlier ones.
class SourceClock {
 public:
  /// Seconds by which its stamps are ahead.
  double offset() const { return offset_; }

  /// Takes stamps in the order of their arrival, and gives each one's time on the monitor's clock. A stray
  /// stamp has none, until a run of them shows a step. `newest` is the time that the last update held.
  std::optional<double> correct(double stamp, double newest, const Clock& clock) {
    const double now = clock.now();
    const double time = stamp - offset_;
    const double delay = now - time;
    const bool continues = run_.count > 0 && time > run_.last &&
                           2 * std::abs(delay - (run_.met - run_.first)) <
                               std::abs(run_.met - run_.first - (met_ == never ? 0 : met_ - latest_));
    const bool fits =
        delay >= -future_tolerance && delay < longest_delay && time >= newest - future_tolerance;
    if (fits && !continues) return accept(time, now);
    if (!continues) run_ = {time, now, clock.step()};
    run_.last = time;
    if (++run_.count < least_run || now - run_.met < least_duration) return std::nullopt;

    offset_ += run_.first - due();
    if (std::abs(offset_) < future_tolerance) offset_ = 0;  // it has stepped back
    return accept(stamp - offset_, now);
  }

  /// For a stamp that either clock may have made, such as that of a range which this robot measured.
  double nearest_to(double now, double stamp) const {
    return std::abs(stamp - offset_ - now) < std::abs(stamp - now) ? stamp - offset_ : stamp;
  }

 private:
  static constexpr double longest_delay = 30;     ///< s; no network holds a sample for longer
  static constexpr int least_run = 3;             ///< strays, with no sound stamp between them
  static constexpr double least_duration = 0.35;  ///< s; reordering gives shorter runs

  struct Run {
    double first = 0;
    double met = 0;   ///< by the update at this time
    double step = 0;  ///< s since the update before that
    double last = 0;
    int count = 0;
  };

  double accept(double time, double now) {
    run_.count = 0;
    if (time <= latest_ && latest_ <= now + future_tolerance) return time;
    if (latest_ != never && time > latest_) {
      // It follows the median gap, so a lost sample hardly moves it.
      const double gap = time - latest_;
      period_ = period_ == 0 ? gap : std::clamp((period_ + gap) / 2, period_ / 1.1, period_ * 1.02);
    }
    latest_ = time;
    met_ = now;
    return time;
  }

  /// When the run's first sample was due, by its arrival and the cadence.
  double due() const {
    if (latest_ == never) return run_.met;
    const double elapsed = run_.met - met_;
    if (period_ == 0) return latest_ + elapsed;
    return latest_ + period_ * (elapsed < period_ + run_.step + instant ? 1 : std::round(elapsed / period_));
  }

  double offset_ = 0;
  double latest_ = never;  ///< of the sound stamps, corrected
  double met_ = never;     ///< by the update at this time
  double period_ = 0;
  Run run_;
};

}  // namespace rangeguard::detail
