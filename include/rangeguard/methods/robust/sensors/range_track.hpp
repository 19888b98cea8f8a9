#pragma once

#include <algorithm>
#include <cmath>

#include "rangeguard/core/vector.hpp"
#include "rangeguard/methods/robust/sensors/dissent.hpp"
#include "rangeguard/methods/robust/sensors/repeats.hpp"
#include "rangeguard/swarm/lifetime.hpp"

namespace rangeguard::detail {

/// A range, with what the two robots claimed when it was measured. So it stays evidence about their errors
/// however they move afterwards.
template <int Dim>
struct RangeSample {
  double time = never;
  double metres = 0;
  Vector<Dim> baseline = Vector<Dim>::Zero();  ///< from the second robot's radio to the first's, as claimed
  float residual = 0;                          ///< m, at the robots' present offsets
  float noise = 0;                             ///< m², which averages out over readings
  float carry = 0;                             ///< m² from carrying claims and attitudes, which does not
  float lag = 0;                               ///< s by which averaging has aged it
};

/// What became of a reading.
enum class Taken : std::uint8_t { nothing, merged, step };

/// One link's recent readings, averaged by a scalar Kalman filter on their residuals.
template <int Dim>
struct RangeTrack {
  RangeSample<Dim> held;
  double heard = never;    ///< the latest reading of any kind
  double changed = never;  ///< the latest that was no repeat
  float interval = 0;      ///< s between those that were taken
  float erratic = 0;       ///< the recent share of junk
  Dissent dissent;
  Repeats repeats;
  std::uint8_t self_serving =
      0;  ///< bit k: the directions disagree, and that of robot k is nearer to the claims
  Taken taken = Taken::nothing;  ///< in this epoch
  std::uint8_t source = 0;       ///< the robot that measured the last one taken

  bool is_empty() const { return held.time == never; }

  /// Whether a sample differs from the held one by more than their noise. `jitter` is that of the claims.
  bool is_step(const RangeSample<Dim>& sample, double jitter) const {
    const double variance = double(held.noise + held.carry + sample.noise + sample.carry) + jitter;
    return double(square(sample.residual - held.residual)) > square(sigmas::step) * variance;
  }

  /// Robots cannot leap, so neither can ranges. A link that keeps doing so is not heard at all for a time.
  bool is_junk(const RangeSample<Dim>& sample, double change) {
    const double gap = (std::max)(sample.time - heard, double(interval));
    const double most =
        assume::largest_step + assume::closing_speed * gap + assume::scale_spread * sample.metres;
    const bool leapt =
        std::abs(change) > most && (is_empty() || double(std::abs(sample.residual - held.residual)) > most);
    erratic += (float(leapt) - erratic) * (1 / junk_memory);
    return leapt || erratic > 0.5F;
  }

  void replace(const RangeSample<Dim>& sample) {
    note_interval(sample.time);
    const double latest = (std::max)(held.time, sample.time);
    held = sample;
    held.time = latest;
  }

  /// `drift_variance` is that of the rate at which the residual changes.
  void merge(const RangeSample<Dim>& sample, double drift_variance, double jitter, double least_noise) {
    const float age = held.lag + float((std::max)(sample.time - held.time, 0.0));
    const float old_variance = held.noise + held.carry + float(drift_variance) * age * age +
                               (sample.time > held.time ? float(jitter) : 0);
    // Errors of carrying do not average out, so a sample that has too much of them can only spoil the track.
    const float kept = sample.carry > old_variance + sample.noise
                           ? 1
                           : (sample.noise + sample.carry) / (sample.noise + sample.carry + old_variance);
    RangeSample<Dim> merged = sample;
    merged.residual += kept * (held.residual - sample.residual);
    merged.metres += double(merged.residual - sample.residual);
    merged.noise =
        (std::max)(square(kept) * held.noise + square(1 - kept) * sample.noise, float(least_noise));
    merged.carry += kept * (held.carry - sample.carry);
    merged.lag = kept * age;
    replace(merged);
  }

 private:
  static constexpr float junk_memory = 5;  ///< readings

  void note_interval(double time) {
    if (!is_empty() && time > held.time) interval = float(next_interval(double(interval), time - held.time));
  }
};

}  // namespace rangeguard::detail
