// How a link's readings, from both directions and from any of its radios, go into its track.
#pragma once

#include <algorithm>
#include <cmath>

#include "rangeguard/methods/robust/model/noise.hpp"
#include "rangeguard/methods/robust/scene.hpp"

namespace rangeguard::detail {

/// A range, paired with its robots' claims.
template <int Dim>
struct RangeObservation : Observation {
  double metres;  ///< less its radios' skew
  double change;  ///< from the last reading of the same two radios; infinite for the first
  Axes<Dim> baseline;
  double length;
  bool way;
};

template <class Scene>
bool cannot_repeat(const Scene& scene, const Repeats& repeats) {
  return repeats.rules_out_repeats() || (scene.calibration.fine_and_noisy && !repeats.is_coarse());
}

template <class Scene, class Link, class Ends>
RangeObservation<Scene::dim> observe(const Scene& scene, const Link& link,
                                     const typename Link::Reading& reading, const Ends& ends) {
  const auto& track = link.state;
  const auto& first = scene.peers[link.robots[0]];
  const auto& second = scene.peers[link.robots[1]];
  const auto distance = [&](const auto& baseline, double age) {
    return (baseline + first.offset_at(age) - second.offset_at(age)).norm();
  };
  RangeObservation<Scene::dim> seen;
  seen.time = reading.time;
  seen.way = reading.way != 0;
  seen.metres = reading.metres + (1 - 2 * reading.way) * (second.skew - first.skew);
  seen.change =
      scene.swarm.rig.empty() ? reading.metres - link.readings[reading.way].metres : double(reading.change);
  seen.baseline = ends[0].position - ends[1].position;
  seen.length = seen.baseline.norm();
  const double moved = first.is_believed() && second.is_believed()
                           ? seen.length - track.length
                           : distance(seen.baseline, scene.now() - seen.time) -
                                 distance(track.baseline, track.mean.age(scene.now()));
  seen.innovation = (seen.metres - track.metres) * scene.calibration.inverse_scale - moved;
  const double closing = (ends[0].velocity - ends[1].velocity).dot(seen.baseline);
  seen.noise = square((std::max)(double(reading.sigma), scene.options().range_sigma));
  seen.carry = ends[0].variance + ends[1].variance +
               square(assume::stamp_error * closing) / (seen.baseline.squared() + seen.noise);
  seen.jitter = first.jitter + second.jitter;
  seen.drift = first.forgetting + second.forgetting;
  return seen;
}

template <class Scene>
void average(const Scene& scene, RangeTrack<Scene::dim>& track, const RangeObservation<Scene::dim>& seen,
             bool steps) {
  if (seen.change != 0) track.changed = (std::max)(track.changed, seen.time);
  track.agreeing = steps ? 1 : track.agreeing + 1;
  const bool is_newest = seen.time >= track.mean.time();
  const double beyond = track.mean.take(seen, steps) * scene.calibration.scale;
  if (is_newest) {
    track.metres = seen.metres + beyond;
    track.baseline = seen.baseline;
    track.length = seen.length;
    track.way = seen.way;
  } else {
    track.metres += seen.innovation * scene.calibration.scale + beyond;
  }
}

/// Robots cannot leap, so neither can ranges. A link that keeps doing so is not heard at all.
template <class Link, int Dim>
bool is_junk(Link& link, const RangeObservation<Dim>& seen) {
  auto& track = link.state;
  const double gap = (std::max)(seen.time - link.readings[seen.way].time, track.mean.arrivals.interval());
  const double most = assume::largest_step + assume::scale_spread * seen.metres + assume::closing_speed * gap;
  const bool leapt = std::abs(seen.change) > most && !std::isinf(seen.change) &&
                     (track.mean.is_empty() || std::abs(seen.innovation) > most);
  track.junk = std::clamp(track.junk + (leapt ? 1 : -1), 0, 5);
  return leapt || track.junk > 1;
}

/// A repeat is news only from a radio that can repeat. Until that is known, it must fit the claims just as it
/// did at first, or have outlasted any logger's hold.
template <class Scene>
bool is_news(const Scene& scene, RangeTrack<Scene::dim>& track, const RangeObservation<Scene::dim>& seen) {
  const double sigma = scene.options().range_sigma;
  if (seen.change != 0) {
    if (!std::isinf(seen.change) && !track.repeats.rules_out_repeats())
      track.repeats.note(seen.change, track.mean.is_empty() ? 0 : seen.innovation, sigma);
    return true;
  }
  return !cannot_repeat(scene, track.repeats) && (track.mean.is_empty() || track.repeats.is_coarse() ||
                                                  seen.time - track.changed > assume::longest_hold ||
                                                  std::abs(seen.innovation) < Repeats::rounding * sigma);
}

/// For a reading that is late, repeats, or steps away from the mean. False if it contradicts later ones.
template <class Scene, class Link>
[[gnu::cold, gnu::noinline]] bool examine(const Scene& scene, Link& link, RangeObservation<Scene::dim> seen) {
  auto& track = link.state;
  const bool steps = track.mean.is_step(seen);
  if (steps && seen.time < track.mean.time() - instant) return false;
  if (is_junk(link, seen) || !is_news(scene, track, seen)) return true;
  const bool turns = seen.way != track.way && !track.mean.is_empty();
  if (turns != steps) track.dispute = {};
  // Of two directions that disagree, one may be forged to fit a false claim. So the one that accuses stands.
  if (turns && steps &&
      seen.time - track.mean.time() <= lifetime(track.mean.arrivals.interval(), scene.options().max_age)) {
    const double excess = std::abs(scene.distance(link, seen.metres) - seen.length);
    const double held = std::abs(scene.excess(link));
    track.dispute = {true};
    track.dispute.self_serving[excess > held ? track.way : seen.way] =
        (std::min)(excess, held) < scene.limit();
    if (excess <= held) return true;
  }
  if (steps && track.agreeing > 1) return true;  // within an epoch, the readings that agree stand
  if (steps && !track.mean.is_empty()) track.leapt += float(seen.innovation);
  track.stepped = track.stepped || steps;
  average(scene, track, seen, steps);
  return true;
}

/// Takes in a link's new readings.
template <class Scene>
void take_ranges(Scene& scene, Index k) {
  auto& link = scene.swarm.ranges.links[k];
  auto& track = link.state;
  track.agreeing = 0;
  track.stepped = false;
  if (scene.peers[link.robots[0]].broken || scene.peers[link.robots[1]].broken) {
    track.mean.clear();
    track.dissent = {};
    track.dispute = {};
    track.leapt = 0;
  }
  take_paired(scene.swarm, scene.swarm.ranges, k, [&](const auto& reading, const auto& ends) {
    const auto seen = observe(scene, link, reading, ends);
    track.heard = scene.now();
    if (track.mean.is_step(seen) || seen.time < track.mean.time() || seen.change == 0 || !track.is_calm())
      return examine(scene, link, seen);
    average(scene, track, seen, false);
    return true;
  });
  if (track.leapt != 0) track.leapt /= float(1 + scene.step() / assume::blockage);
  if (track.agreeing > 0) track.mean.arrivals.hear(scene.now());
}

}  // namespace rangeguard::detail
