#pragma once

#include <algorithm>

#include "rangeguard/core/vector.hpp"
#include "rangeguard/methods/robust/assumptions.hpp"
#include "rangeguard/swarm/lifetime.hpp"

namespace rangeguard::detail {

/// What one reading says of its robots' errors.
struct Observation {
  double time;
  double innovation;  ///< its residual less that of the mean, both at the robots' present offsets
  double noise;       ///< variance, which averages out over readings
  double carry;       ///< variance from pairing it with claims and attitudes, which does not
  double jitter;      ///< variance by which its robots' errors differ from one claim to the next
  double drift;       ///< per s², variance of the rate at which the residual changes
};

/// The weights of a scalar Kalman filter on a link's residuals. The link holds the value.
class RunningMean {
 public:
  bool is_empty() const { return time_ == never; }
  /// Of the newest reading in it.
  double time() const { return time_; }
  double variance() const { return noise_ + carry_; }
  double age(double now) const { return now - time_ + lag_; }
  /// The part of its age that is not the usual lateness, or the usual wait for a reading.
  double overdue(double now) const {
    return (std::max)(arrivals.silence(now) + lag_ - 0.75 * arrivals.interval(), 0.0);
  }

  void clear() { time_ = never; }

  /// Whether a reading differs from the mean by no more than their noise.
  bool admits(const Observation& seen) const {
    return square(seen.innovation) <=
           square(sigmas::step) * (variance() + seen.noise + seen.carry + seen.jitter);
  }

  /// The reading takes the place of all before it.
  void restart(const Observation& seen) {
    time_ = seen.time;
    lag_ = 0;
    noise_ = seen.noise;
    carry_ = seen.carry;
  }

  /// Returns the mean's residual less the reading's.
  double add(const Observation& seen) {
    const double newest = (std::max)(time_, seen.time);
    const double old = lag_ + (newest - time_);
    const double kept =
        (seen.noise + seen.carry) / (seen.noise + seen.carry + variance() + seen.drift * old * old);
    // Real errors last for seconds, so more readings soon add nothing.
    const double least = (std::min)(seen.noise * (1 / assume::independent_readings), noise_);
    noise_ = (std::max)(square(kept) * noise_ + square(1 - kept) * seen.noise, least);
    carry_ = kept * carry_ + (1 - kept) * seen.carry;
    lag_ = kept * old + (1 - kept) * (newest - seen.time);
    time_ = newest;
    return -kept * seen.innovation;
  }

  Cadence arrivals;  ///< of the readings that were taken in

 private:
  double time_ = never;
  double lag_ = 0;  ///< s by which averaging has aged it
  double noise_ = 0;
  double carry_ = 0;
};

}  // namespace rangeguard::detail
