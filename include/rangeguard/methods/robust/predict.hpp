// The first stage of an epoch: each robot's standing follows its claims, and its links get a view of both.
#pragma once

#include <algorithm>

#include "rangeguard/methods/robust/cost.hpp"
#include "rangeguard/methods/robust/scene.hpp"

namespace rangeguard::detail {

/// Call it after any change of standing.
template <class Scene>
void publish_standing(Scene& scene, Index robot) {
  const auto& state = scene.swarm.states[robot];
  const auto& standing = state.standing;
  auto& peer = scene.peers[robot];
  static_cast<Uncertainty&>(peer) = scene.claims[robot].stated;
  peer.belief = standing.belief();
  peer.was_cleared = standing.was_cleared();
  peer.bias = state.radio.bias();
  peer.forgetting = 2 * peer.drift;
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

/// Takes a robot to be off by so much, or at its claim. Only so many anchors can have moved.
template <class Scene>
void place_robot(Scene& scene, Index robot, Belief belief, const typename Scene::Point& offset) {
  auto& standing = scene.swarm.states[robot].standing;
  const int other_anchors = scene.moved_anchors - int{scene.is_moved_anchor(robot)};
  if (belief != Belief::believed && fault_cost(scene, robot, unbounded, other_anchors) < cost::impossible) {
    standing.exclude(offset, belief, scene.harmless());
  } else if (standing.is_excluded()) {
    standing.believe();
  }
  scene.moved_anchors = other_anchors + int{scene.is_moved_anchor(robot)};
  publish_standing(scene, robot);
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
  const double jitter = node.has_fix() ? Motion<Scene::dim>::jitter(node.claim) : 0;
  const double most = (std::max)(square(assume::trusted_sigma * scene.limit()), jitter / 2);
  const auto variance = [&](double usual, double stated, double cap) {
    const double survey = (std::min)(options.position_sigma, options.range_sigma / 2);
    return (std::max)(square(node.is_anchor ? survey : usual),
                      (std::min)({square(stated), cap, scene.vaguest()}));
  };
  const auto spread = [&](double cap) {
    const double usual_height = options.vertical_sigma == 0 ? options.position_sigma : options.vertical_sigma;
    return Spread{
        variance(options.position_sigma, accuracy.horizontal, cap),
        Scene::dim == 3 ? variance(usual_height, accuracy.vertical, claim.has_height ? cap : unbounded) : 0};
  };
  claim.stated = {spread(unbounded), node.is_anchor ? 0 : square(assume::drift * scene.limit())};
  claim.excused = spread(most);
  scene.peers[robot].jitter = (std::min)(jitter, 2 * claim.stated.variance.horizontal);
  claim.scatter = (std::max)(scene.peers[robot].jitter - 2 * variance(options.position_sigma, 0, 0), 0.0);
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
  peer.is_anchor = node.is_anchor;
  peer.broken = bool(broke);
  peer.forging = state.radio.may_forge();
  peer.sparse = state.radio.is_sparse() && !node.is_anchor;
  peer.skew = state.radio.skew();
  present_claim(scene, robot);
  publish_standing(scene, robot);
}

}  // namespace rangeguard::detail
