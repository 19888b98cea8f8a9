// The first stage of an epoch: each robot's standing follows its claims, and its links get a view of both.
#pragma once

#include <algorithm>

#include "rangeguard/methods/robust/model/noise.hpp"
#include "rangeguard/methods/robust/scene.hpp"

namespace rangeguard::detail {

/// Call it after any change of standing.
template <class Scene>
void publish_standing(Scene& scene, Index robot) {
  const auto& state = scene.swarm.states[robot];
  const auto& standing = state.standing;
  auto& peer = scene.peers[robot];
  peer.belief = standing.belief();
  peer.bias = state.radio.bias();
  peer.drift = scene.steady_drift(robot);
  peer.forgetting = 2 * peer.drift;
  peer.variance = scene.claims[robot].stated;
  peer.offset = peer.rate = {};
  if (peer.is_believed()) return;

  constexpr double vaguest = square(max_coordinate);
  peer.offset = standing.correction();
  peer.rate = standing.rate(scene.limit());
  // Its bias is no longer learned, and a small one may have been the error of its claim.
  peer.bias *=
      shrinkage(square(peer.bias), square(2 * assume::learned_bias_error * scene.options().range_sigma));
  peer.variance = {(std::min)(standing.variance().horizontal, vaguest),
                   (std::min)(standing.variance().vertical, vaguest)};
  peer.drift += standing.rate_variance();
  peer.forgetting = 8 * peer.drift;  // its correction already holds the earlier readings
}

/// A stated sigma excuses only a small error, or the scatter that the claims really show.
template <class Scene>
void present_claim(Scene& scene, Index robot) {
  const auto& node = scene.swarm.nodes[robot];
  const Options& options = scene.options();
  const Accuracy& accuracy = node.claim.accuracy;
  auto& claim = scene.claims[robot];
  static_cast<Moment<Scene::dim>&>(claim) = node.at(scene.now());
  claim.has_height = Scene::dim == 3 && !std::isinf(accuracy.vertical);
  const Spread usual = usual_variance(options, node.is_anchor);
  const double jitter = node.has_fix() ? Motion<Scene::dim>::jitter(node.claim) : 0;
  const double vaguest = square(assume::unclaimed_height * scene.limit());
  const double most = (std::max)(square(assume::trusted_sigma * scene.limit()), jitter / 2);
  claim.stated = {(std::max)(usual.horizontal, (std::min)(square(accuracy.horizontal), vaguest)),
                  (std::max)(usual.vertical, (std::min)(square(accuracy.vertical), vaguest))};
  claim.excused = {
      (std::max)(usual.horizontal, (std::min)(claim.stated.horizontal, most)),
      (std::max)(usual.vertical, (std::min)(claim.stated.vertical, claim.has_height ? most : vaguest))};
  if (Scene::dim == 2) claim.stated.vertical = claim.excused.vertical = 0;
  scene.peers[robot].jitter = (std::min)(jitter, 2 * claim.stated.horizontal);
  claim.scatter = (std::max)(scene.peers[robot].jitter - 2 * usual.horizontal, 0.0);
}

template <class Scene>
void predict(Scene& scene, Index robot) {
  const auto& node = scene.swarm.nodes[robot];
  auto& state = scene.swarm.states[robot];
  auto& standing = state.standing;
  const auto& broke = node.last_break;
  const double step = scene.step();
  standing.advance(step, assume::rate_memory + step + assume::rate_memory_per_age * state.radio.reading_age(),
                   scene.limit());
  if ((broke.resumed || !node.has_fix()) && standing.has_fix()) standing.lose_fix(scene.harmless());
  if (broke) standing.rebase(broke.shift, broke.jumped, scene.harmless());
  if (node.has_fix() && !standing.has_fix()) standing.regain_fix(!broke.gap && !broke.jumped);
  if (broke.jumped) state.history.start_afresh();

  auto& peer = scene.peers[robot];
  peer.broken = bool(broke);

  peer.forging = state.radio.may_forge();
  peer.sparse = state.radio.is_sparse() && !node.is_anchor;
  peer.skew = state.radio.skew();
  present_claim(scene, robot);
  publish_standing(scene, robot);
}

}  // namespace rangeguard::detail
