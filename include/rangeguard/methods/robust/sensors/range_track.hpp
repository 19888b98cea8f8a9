#pragma once

#include <cstdint>

#include "rangeguard/core/doubles.hpp"
#include "rangeguard/methods/robust/sensors/dissent.hpp"
#include "rangeguard/methods/robust/sensors/repeats.hpp"
#include "rangeguard/swarm/lifetime.hpp"

namespace rangeguard::detail {

/// What a reading says of its robots' errors.
template <class Number>
struct RangeSample {
  Number age = splat<Number>(-never);  ///< s
  Number residual{};                   ///< m, at the robots' present offsets
  Number noise{};                      ///< m², which averages out over readings
  Number carry{};                      ///< m² from carrying claims and attitudes, which does not
};

enum class TrackIs : std::uint8_t {
  from_second = 1,   ///< its second robot measured the last reading that was taken
  self_serving = 2,  ///< for each role: the directions disagree, and that robot's is nearer to the claims
  second_self_serving = 4,
  changing = 8,  ///< a reading has differed from the last
  coarse = 16,   ///< this and the next are as its `Repeats` say
  fine_and_noisy = 32,
};

/// One link's recent readings, averaged by a scalar Kalman filter on their residuals. It is a record, and so
/// keeps ages in place of times.
template <class Number>
struct RangeFilter {
  using Holds = MaskOf<Number>;

  RangeSample<Number> held;
  Number lag{};                            ///< s by which averaging has aged it
  Number heard = splat<Number>(-never);    ///< s since the latest reading of any kind
  Number changed = splat<Number>(-never);  ///< s since the latest that was no repeat
  Number interval{};                       ///< s between those that were taken
  Number erratic{};                        ///< the recent share of junk
  Flags<TrackIs, Number> flags;
  Dissent<Number> dissent;

  Holds is(TrackIs flag) const { return flags.has(flag); }
  Holds is_empty() const { return held.age == float(-never); }
  Holds is_repeating() const { return heard + instant < changed; }
  Number age() const { return is_empty() ? Number{} : held.age + lag; }
  Number overdue() const { return greater(age() - interval / 2, Number{}); }
  Number stated_noise() const { return held.noise + held.carry; }

  void advance(float step) {
    held.age += step;
    heard += step;
    changed += step;
  }

  /// Whether a sample differs from the held one by more than their noise. `jitter` is that of the claims.
  Holds is_step(const RangeSample<Number>& sample, Number jitter) const {
    const Number variance = stated_noise() + sample.noise + sample.carry + jitter;
    return is_empty() || square(sample.residual - held.residual) > float(square(sigmas::step)) * variance;
  }

  /// Robots cannot leap, so neither can ranges. A link that keeps doing so is not heard at all for a time.
  Holds screen_junk(Holds where, const RangeSample<Number>& sample, Number metres, Number change) {
    const Number most = float(assume::largest_step) + float(assume::scale_spread) * metres +
                        float(assume::closing_speed) * greater(heard - sample.age, interval);
    const Holds jumped =
        magnitude(change) > most && (is_empty() || magnitude(sample.residual - held.residual) > most);
    erratic += where ? ((jumped ? splat<Number>(1) : Number{}) - erratic) * (1 / junk_memory) : Number{};
    return where && (jumped || 2 * erratic > 1);
  }

  /// Takes a sample in, or in place of all before it if it `steps`. `drift_variance` is that of the rate at
  /// which the residual changes. Returns the metres by which the held ones have moved it.
  Number take(Holds where, Holds steps, const RangeSample<Number>& sample, Number drift_variance,
              Number jitter, float least_noise) {
    const Number gap = is_empty() ? Number{} : held.age - sample.age;
    const Holds later = gap > instant;
    const Number old = lag + greater(gap, Number{});
    const Number old_variance = stated_noise() + drift_variance * old * old + (later ? jitter : Number{});
    const Number variance = sample.noise + sample.carry;
    // Errors of carrying do not average out, so a sample that has too much of them can only spoil the track.
    const Holds spoils = sample.carry > old_variance + sample.noise;
    const Number kept = steps ? Number{} : spoils ? splat<Number>(1) : variance / (variance + old_variance);
    const Number moved = kept * (held.residual - sample.residual);
    const Number noise = square(kept) * held.noise + square(1 - kept) * sample.noise;

    interval = where && later ? next_interval(interval, gap) : interval;
    lag = where ? kept * old : lag;
    held = {where ? lesser(held.age, sample.age) : held.age, where ? sample.residual + moved : held.residual,
            where ? greater(noise, splat<Number>(least_noise)) : held.noise,
            where ? kept * held.carry + (1 - kept) * sample.carry : held.carry};
    return moved;
  }

  static constexpr float instant = 1e-5F;  ///< s by which rounding may part two ages of one time
  static constexpr float junk_memory = 5;  ///< readings
};

/// A range, with what the two robots claimed when it was measured. So it stays evidence about their errors
/// however they move afterwards.
template <int Dim>
struct RangeTrack : RangeFilter<float> {
  double metres = 0;
  Axes<Dim> baseline;  ///< from the second robot's radio to the first's, as claimed
  Repeats repeats;
};

}  // namespace rangeguard::detail
