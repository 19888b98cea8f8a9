#pragma once

#include <algorithm>

#include "rangeguard/core/vector.hpp"
#include "rangeguard/methods/robust/assumptions.hpp"
#include "rangeguard/swarm/lifetime.hpp"

namespace rangeguard::detail {

/// What one reading says of its robots' errors.
struct Observation {
  double time = never;
  double innovation = 0;  ///< its residual less that of the mean, both at the robots' present offsets
  double noise = 0;       ///< variance, which averages out over readings
  double carry = 0;       ///< variance from pairing it with claims and attitudes, which does not
  double jitter = 0;      ///< variance by which its robots' errors differ from one claim to the next
  double drift = 0;       ///< per s², variance of the rate at which the residual changes
};

/// The weights of a scalar Kalman filter on a link's residuals. The link holds the value.
class RunningMean {
 public:
  bool is_empty() const { return time_ == never; }
  /// Of the newest reading in it.
  double time() const { return time_; }
  double variance() const { return noise_ + carry_; }
  double age(double now) const { return is_empty() ? 0 : now - time_ + lag_; }
  /// The part of its age that is not the usual lateness, or the usual wait for a reading.
  double overdue(double now) const {
    return is_empty() ? 0 : (std::max)(arrivals.silence(now) + lag_ - 0.75 * arrivals.interval(), 0.0);
  }

  void clear() { time_ = never; }

  /// Whether a reading differs from the mean by more than their noise.
  bool is_step(const Observation& seen) const {
    return is_empty() || square(seen.innovation) >
                             square(sigmas::step) * (variance() + seen.noise + seen.carry + seen.jitter);
  }

  /// Takes a reading in, or in place of all before it if it `steps`. Returns the mean's residual less the
  /// reading's.
  double take(const Observation& seen, bool steps) {
    const double gap = is_empty() ? 0 : seen.time - time_;
    const double old = lag_ + (std::max)(gap, 0.0);
    const double old_variance = variance() + seen.drift * old * old;
    const double new_variance = seen.noise + seen.carry;
    const double kept = steps ? 0 : new_variance / (new_variance + old_variance);
    // Real errors last for seconds, so more readings soon add nothing.
    const double least = (std::min)(seen.noise / assume::independent_readings, steps ? seen.noise : noise_);
    noise_ = (std::max)(square(kept) * noise_ + square(1 - kept) * seen.noise, least);
    carry_ = kept * carry_ + (1 - kept) * seen.carry;
    lag_ = kept * old - (1 - kept) * (std::min)(gap, 0.0);
    time_ = (std::max)(time_, seen.time);
    return steps ? 0 : -kept * seen.innovation;
  }

  Cadence arrivals;  ///< of the readings that were taken in

 private:
  double time_ = never;
  double lag_ = 0;  ///< s by which averaging has aged it
  double noise_ = 0;
  double carry_ = 0;
};

}  // namespace rangeguard::detail
