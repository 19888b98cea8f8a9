// Misfit that a few robots' errors would explain is not noise, nor a bias. So while those are being learned,
// a cluster is tried on the raw ranges in their place.
#pragma once

#include <algorithm>

#include "rangeguard/methods/robust/explanations/cluster.hpp"
#include "rangeguard/methods/robust/predict.hpp"

namespace rangeguard::detail {

/// Of all that was learned of the radios.
template <class Scene>
double learned_cost(const Scene& scene) {
  double sum = calibration_cost(scene.calibration, scene.options());
  for (const auto& peer : scene.peers) sum += bias_cost(peer.bias, scene.options());
  return sum;
}

/// In a large swarm no cluster could account for what all ranges show.
template <class Scene>
bool is_worth_auditing(const Scene& scene) {
  return scene.swarm.size() > 0 && scene.swarm.size() <= Neighbourhood::most &&
         learned_cost(scene) > odds::noise;
}

/// The shift that would mend a robot's worst raw range.
template <class Scene>
typename Scene::Point uncalibrated_hint(const Scene& scene, Index robot) {
  typename Scene::Point hint;
  for (const Edge& edge : scene.swarm.system.pairs.of(robot)) {
    const auto& track = scene.swarm.ranges.links[edge.term].state;
    const double excess = track.metres - track.length;
    if (!scene.swarm.system.pairs.terms[edge.term].fit.worthless && square(excess) > hint.squared())
      hint = excess * direction_of(track.baseline, track.length);
  }
  return hint;
}

/// Returns whether a cluster at the `seed` has done better, and has taken the calibration's place.
template <class Scene>
bool audit_calibration(Scene& scene, ClusterSearch<Scene>& search, Index seed) {
  const Neighbourhood around(scene.swarm.system, seed, scene.swarm.size(),
                             [&](Index robot) { return scene.standing(robot).has_fix(); });
  search.gather(scene, around, true);
  const auto raw = search.rivals(scene, around, uncalibrated_hint(scene, seed))[0];
  if (!search.fits(raw)) return false;
  search.gather(scene, around, false);
  const auto calibrated = search.rivals(scene, around, raw.shift)[0];
  const double held =
      learned_cost(scene) + (std::min)(calibrated.cost, search.held_cost(scene, around, calibrated));
  if (raw.cost + odds::decisive >= held) return false;

  scene.calibration = {};
  for (Index k = 0; k < around.size(); ++k) {
    scene.swarm.states[around[k]].radio.forget_bias();
    place_robot(scene, around[k], raw.belief_in(k), raw.offset_of(k, scene.peers[around[k]].offset));
  }
  return true;
}

}  // namespace rangeguard::detail
