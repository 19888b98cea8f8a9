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

/// While the mean is empty, the innovation means nothing.
template <class Scene, class Link, class MomentOf>
RangeObservation<Scene::dim> observe(const Scene& scene, const Link& link,
                                     const typename Link::Reading& reading, const MomentOf& moment_of) {
  const auto& track = link.state;
  const auto& first = scene.peers[link.robots[0]];
  const auto& second = scene.peers[link.robots[1]];
  RangeObservation<Scene::dim> seen;
  seen.time = reading.time;
  seen.way = reading.way != 0;
  seen.metres = reading.metres + sign_of<double>[reading.way] * (second.skew - first.skew);
  seen.change =
      scene.swarm.rig.empty() ? reading.metres - link.readings[reading.way].metres : double(reading.change);
  seen.baseline = moment_of(0).position - moment_of(1).position;
  seen.length = seen.baseline.norm();
  double moved = seen.length - track.length;
  if (!first.is_believed() || !second.is_believed()) {
    moved = scene.corrected(link, seen.baseline, scene.now() - seen.time).norm() -
            scene.corrected(link, track.baseline, track.mean.age(scene.now())).norm();
  }
  seen.innovation = (seen.metres - track.metres) * scene.calibration.inverse_scale - moved;
  const double closing = (moment_of(0).velocity - moment_of(1).velocity).dot(seen.baseline);
  seen.noise = square((std::max)(double(reading.sigma), scene.options().range_sigma));
  seen.carry = moment_of(0).variance + moment_of(1).variance +
               square(assume::stamp_error * closing) / (seen.baseline.squared() + seen.noise);
  seen.jitter = first.jitter + second.jitter;
  seen.drift = first.forgetting + second.forgetting;
  return seen;
}

/// The mean reads so far `beyond` the reading, which is the newest in it.
template <int Dim>
void lead_with(RangeTrack<Dim>& track, const RangeObservation<Dim>& seen, double beyond) {
  track.metres = seen.metres + beyond;
  track.baseline = seen.baseline;
  track.length = seen.length;
  track.way = seen.way;
  if (seen.change != 0) track.changed = seen.time;
  ++track.agreeing;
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
bool examine(const Scene& scene, Link& link, const RangeObservation<Scene::dim>& seen) {
  auto& track = link.state;
  const bool steps = track.mean.is_empty() || !track.mean.admits(seen);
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
  if (steps) {
    if (track.agreeing > 1) return true;  // within an epoch, the readings that agree stand
    if (!track.mean.is_empty()) track.leapt += float(seen.innovation);
    track.stepped = true;
    track.agreeing = 0;
    track.mean.restart(seen);
    lead_with(track, seen, 0);
  } else if (seen.time < track.mean.time()) {
    track.metres += (seen.innovation + track.mean.add(seen)) * scene.calibration.scale;
    ++track.agreeing;
  } else {
    lead_with(track, seen, track.mean.add(seen) * scene.calibration.scale);
  }
  return true;
}

/// Kept apart, so that the usual reading needs no more than the processor's registers.
template <class Scene, class Link, class MomentOf>
[[gnu::noinline]] bool take_odd_range(const Scene& scene, Link& link, const typename Link::Reading& reading,
                                      const MomentOf& moment_of) {
  auto& track = link.state;
  const bool is_of_use = examine(scene, link, observe(scene, link, reading, moment_of));
  track.is_calm = !track.mean.is_empty() && track.repeats.rules_out_repeats() && !track.dispute.is_open &&
                  track.junk == 0;
  return is_of_use;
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
    track.is_calm = false;
  }
  take_paired(scene.swarm, scene.swarm.ranges, k, [&](const auto& reading, const auto& moment_of) {
    track.heard = scene.now();
    if (!track.is_calm || reading.time < track.mean.time())
      return take_odd_range(scene, link, reading, moment_of);
    const auto seen = observe(scene, link, reading, moment_of);
    if (seen.change == 0 || !track.mean.admits(seen)) return take_odd_range(scene, link, reading, moment_of);
    lead_with(track, seen, track.mean.add(seen) * scene.calibration.scale);
    return true;
  });
  if (track.leapt != 0) track.leapt /= float(1 + scene.step() / assume::blockage);
  if (track.agreeing > 0) track.mean.arrivals.hear(scene.now());
}

}  // namespace rangeguard::detail
