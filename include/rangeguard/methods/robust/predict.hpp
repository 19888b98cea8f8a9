// The first stage of an epoch: each robot's standing follows its claims, and its links get a view of both.
#pragma once

#include <algorithm>

#include "rangeguard/methods/robust/scene.hpp"

namespace rangeguard::detail {

/// Call it after any change of standing.
template <class Scene>
void publish_standing(Scene& scene, Index robot) {
  const auto& state = scene.swarm.states[robot];
  const auto& standing = state.standing;
  auto& peer = scene.peers[robot];
  const bool believed = !standing.is_excluded();
  peer.flags.set(PeerIs::believed, believed);
  peer.flags.set(PeerIs::located, standing.belief() == Belief::located);
  peer.bias = float(state.radio.bias());
  peer.offset = believed ? typename Scene::Point{} : standing.correction();
  peer.rate = believed ? Axes<Scene::dim, float>{} : Axes<Scene::dim, float>::of(standing.rate());

  constexpr double vaguest = square(max_coordinate);
  const Spread variance = believed ? scene.claim_variance(robot) : standing.variance();
  peer.variance = {float((std::min)(variance.horizontal, vaguest)),
                   float((std::min)(variance.vertical, vaguest))};
  double drift = scene.is_anchor(robot) ? 0 : square(assume::drift * scene.limit());
  if (!believed) drift += standing.rate_variance() + (standing.has_fix() ? 0 : square(assume::blind_speed));
  peer.drift_variance = float(drift);
}

template <class Scene>
void predict(Scene& scene, Index robot) {
  auto& node = scene.swarm.nodes[robot];
  auto& state = scene.swarm.states[robot];
  auto& standing = state.standing;
  auto& peer = scene.peers[robot];
  const auto& claim = node.claim;
  const double now = scene.now();
  const bool has_fix = scene.swarm.has_fix(robot);

  const double step = scene.step();
  standing.advance(step,
                   assume::rate_memory + step + assume::rate_memory_per_age * state.radio.reading_age());
  const bool broken = node.motion.has_jumped() || has_fix != standing.has_fix();
  if (node.motion.has_jumped()) {
    const auto jump = node.motion.take_jump();
    const double stated =
        2 * square((std::max)(claim.accuracy.horizontal, claim.accuracy.vertical));  // of two claims
    standing.jump(jump, jump.squared() < square(sigmas::step) * stated, scene.harmless());
  }
  if (broken) state.history.start_afresh();
  if (has_fix && !standing.has_fix()) standing.forget();
  if (!has_fix && standing.has_fix()) {
    const double then =
        claim.time == never ? never : (std::min)(now, claim.time + claim.interval + scene.options().max_age);
    if (then == never) {
      standing.lose_fix(typename Scene::Point{}, typename Scene::Point{}, scene.harmless());
    } else {
      standing.lose_fix(claim.position_at(then) - claim.position, claim.velocity_at(then), scene.harmless());
    }
  }

  const bool moves = has_fix && !node.is_anchor;
  peer.claim = moves ? claim.position_at(now) : claim.position;
  peer.velocity = moves ? Axes<Scene::dim, float>::of(claim.velocity_at(now)) : Axes<Scene::dim, float>{};
  peer.claim_age = moves ? float(now - claim.time) : 0;
  peer.velocity_variance = moves ? float(claim.velocity_variance) : 0;
  peer.swerve_variance = moves ? float(square(assume::swerve * (std::min)(scene.limit(), 1.0) / 2)) : 0;
  peer.jitter = (std::min)(peer.velocity_variance * float(square(claim.interval)),
                           float(2 * square(scene.options().position_sigma)));
  peer.flags = {};
  peer.flags.set(PeerIs::broken, broken);
  peer.flags.set(PeerIs::stuck, state.radio.is_stuck());
  peer.flags.set(PeerIs::forging, state.radio.may_forge());
  peer.flags.set(PeerIs::sparse, state.radio.is_sparse() && !node.is_anchor);
  publish_standing(scene, robot);
}

}  // namespace rangeguard::detail
