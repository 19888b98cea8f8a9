// Which of a link's readings are news, and go into its track.
#pragma once

#include <algorithm>
#include <cmath>
#include <utility>

#include "rangeguard/methods/robust/sensors/range_view.hpp"

namespace rangeguard::detail {

template <class Scene>
RangeSample<Scene::dim> sample_of(const Scene& scene, const typename Scene::Swarm::RangeLink& link,
                                  std::size_t way) {
  const RangeView<Scene> view(scene, link);
  const auto& reading = link.readings[way];
  const double age = scene.now() - reading.time;
  const typename Scene::Point closing = view.peer(0).velocity - view.peer(1).velocity;
  RangeSample<Scene::dim> sample{reading.time, reading.metres,
                                 view.peer(0).claim - view.peer(1).claim - age * closing};
  double carry = view.peer(0).carry_variance(age) + view.peer(1).carry_variance(age);
  sample.noise = float(square(scene.options().range_sigma));
  if (reading.merged > 0) {
    sample.noise /= (std::min)(reading.merged, float(assume::independent_readings));
    const auto& lever = scene.swarm.ranges.extra(link)[way];
    sample.baseline += lever.arm.template cast<double>();
    carry += double(lever.variance);
  }
  const typename Scene::Point separation = view.separation(sample.baseline, age);
  const double squared = separation.squaredNorm();
  if (squared > 0) carry += square(assume::stamp_error * closing.dot(separation)) / squared;
  sample.residual = float(view.distance(reading.metres) - std::sqrt(squared));

  sample.carry = float(carry);
  return sample;
}

template <class Scene>
bool cannot_repeat(const Scene& scene, const RangeTrack<Scene::dim>& track) {
  return track.repeats.rules_out_repeats() ||
         (scene.calibration.fine_and_noisy && !track.repeats.is_coarse());
}

/// A repeat is news from a radio that can repeat. Until that is known, it must fit the claims just as it did
/// at first, or have outlasted any logger's hold.
template <class Scene>
bool is_news(const Scene& scene, const RangeTrack<Scene::dim>& track, const RangeSample<Scene::dim>& repeat) {
  if (cannot_repeat(scene, track)) return false;
  return track.is_empty() || track.repeats.is_coarse() ||
         repeat.time - track.changed > assume::longest_hold ||
         double(std::abs(repeat.residual - track.held.residual)) <
             Repeats::rounding * scene.options().range_sigma;
}

/// `change` is from the last reading of the same radios. Returns whether the sample is news.
template <class Scene>
bool screen_news(const Scene& scene, RangeTrack<Scene::dim>& track, const RangeSample<Scene::dim>& sample,
                 double change) {
  const bool is_first = track.heard == never || float(change) == float(sample.metres) || std::isinf(change);
  const bool is_junk = !is_first && track.is_junk(sample, change);
  track.heard = (std::max)(track.heard, sample.time);
  if (is_junk) return false;
  if (change == 0) return is_news(scene, track, sample);
  if (!is_first)
    track.repeats.note(change, double(sample.residual - track.held.residual), scene.options().range_sigma);
  track.changed = sample.time;
  return true;
}

template <class Scene>
Taken take_sample(const Scene& scene, typename Scene::Swarm::RangeLink& link, std::size_t way,
                  const RangeSample<Scene::dim>& sample) {
  const RangeView<Scene> view(scene, link);
  auto& track = link.state;
  const double jitter = view.peer(0).jitter + view.peer(1).jitter;
  if (!track.is_empty() && !track.is_step(sample, jitter)) {
    const double drift = view.peer(0).drift_variance + view.peer(1).drift_variance;
    track.merge(sample, 2 * drift, jitter,
                square(scene.options().range_sigma) / assume::independent_readings);
    if (std::exchange(track.source, static_cast<std::uint8_t>(way)) != way) track.self_serving = 0;
    return Taken::merged;
  }
  // Of two directions that disagree, one may be forged to fit a false claim. So the one that accuses stands.
  if (track.source != way &&
      sample.time - track.held.time < lifetime(double(track.interval), scene.options().max_age)) {
    const double excess = std::abs(view.excess(sample));
    const double held_excess = std::abs(view.excess(track.held));
    const bool accuses = excess > held_excess;
    const bool one_fits = (std::min)(excess, held_excess) < scene.limit();
    track.self_serving = static_cast<std::uint8_t>(unsigned{one_fits} << (accuses ? track.source : way));
    if (!accuses) return Taken::nothing;
  }
  track.replace(sample);
  track.source = static_cast<std::uint8_t>(way);
  return Taken::step;
}

/// In the order of their times. Two directions that were measured together, and agree, go in as their mean.
template <class Scene>
Taken take_unread(const Scene& scene, typename Scene::Swarm::RangeLink& link) {
  const auto& [first, second] = link.readings;
  const unsigned unread =
      std::exchange(link.unread, 0) & (unsigned{first.time != never} | unsigned{second.time != never} << 1U);
  const bool together =
      unread == 3 && first.time == second.time && first.merged + second.merged == 0 &&
      first.change * second.change != 0 &&
      square(first.metres - second.metres) < 2 * square(sigmas::step * scene.options().range_sigma);
  if (together) link.state.self_serving = 0;
  std::size_t way = unread == 3 ? std::size_t{second.time < first.time} : unread >> 1U;
  Taken taken = Taken::nothing;
  for (int left = int{unread != 0} + int{unread == 3 && !together}; left > 0; --left, way = 1 - way) {
    RangeSample<Scene::dim> sample = sample_of(scene, link, way);
    if (!screen_news(scene, link.state, sample, double(link.readings[way].change))) continue;
    if (together) {
      sample.metres = (first.metres + second.metres) / 2;
      sample.residual += float(sample.metres - first.metres);
      sample.noise /= 2;
      link.state.source = 0;
    }
    taken = (std::max)(taken, take_sample(scene, link, way, sample));
  }
  return taken;
}

/// Takes in a link's new readings, and decides whether it is part of this epoch.
template <class Scene>
Life admit_range(const Scene& scene, typename Scene::Swarm::RangeLink& link,
                 typename Scene::Swarm::Pair& term) {
  const RangeView<Scene> view(scene, link);
  auto& track = link.state;
  const double now = scene.now();
  if (view.peer(0).broken || view.peer(1).broken || track.heard > now + future_tolerance) {
    const double since =
        now - (std::max)(view.peer(0).claim_age, view.peer(1).claim_age) - scene.swarm.clock.step();
    track.held.time = never;
    track.heard = (std::min)(track.heard, now);
    track.dissent = {};
    link.unread |= static_cast<std::uint8_t>(int{link.readings[0].time >= since} |
                                             int{link.readings[1].time >= since} << 1);
  }
  const Taken taken = take_unread(scene, link);

  const double max_age = scene.options().max_age;
  const double life = track.interval == 0 ? max_age : lifetime(double(track.interval), max_age);
  const double kept_for = view.peer(0).sparse || view.peer(1).sparse ? assume::lingering * max_age : life;
  if (now - track.heard > (std::max)(kept_for, track.interval == 0 ? slowest_interval : 0)) return Life::dead;
  const bool repeating = track.heard > track.changed && cannot_repeat(scene, track);
  const bool hung = (view.peer(0).stuck || view.peer(1).stuck) && (repeating || !track.repeats.has_changed());
  term.fit.stuck = now - track.heard <= life && (hung || (repeating && track.heard - track.changed > life));
  if (now - track.held.time > kept_for && !term.fit.stuck) return Life::idle;
  term.fit.fresh = now - track.held.time <= life;
  if (track.is_empty()) {
    term = {};
    term.fit.stuck = term.fit.is_void = true;
    term.fit.muted = 3;
    return Life::tied;
  }
  track.taken = taken;
  return Life::tied;
}

}  // namespace rangeguard::detail
