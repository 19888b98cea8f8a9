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
  peer.belief = standing.belief();
  peer.bias = state.radio.bias();
  peer.drift_variance = scene.is_anchor(robot) ? 0 : square(assume::drift * scene.limit());
  if (peer.is_believed()) {
    peer.offset = peer.rate = Scene::Point::Zero();
    peer.variance = scene.claim_variance(robot);
    return;
  }
  peer.offset = standing.correction();
  peer.rate = standing.rate();
  peer.variance = standing.variance();
  peer.drift_variance += standing.rate_variance() + (standing.has_fix() ? 0 : square(assume::blind_speed));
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

  const double step = scene.swarm.clock.step();
  standing.advance(step,
                   assume::rate_memory + step + assume::rate_memory_per_age * state.radio.reading_age());
  peer.broken = node.motion.has_jumped() || has_fix != standing.has_fix();
  if (node.motion.has_jumped()) {
    const auto jump = node.motion.take_jump();
    standing.jump(jump,
                  jump.norm() < sigmas::step * (std::max)(claim.accuracy.horizontal, claim.accuracy.vertical),
                  scene.harmless());
  }
  if (peer.broken) state.history.turn_page();
  if (has_fix && !standing.has_fix()) standing.forget();
  if (!has_fix && standing.has_fix()) {
    const double then =
        claim.time == never ? never : (std::min)(now, claim.time + claim.interval + scene.options().max_age);
    if (then == never) {
      standing.lose_fix(Scene::Point::Zero(), Scene::Point::Zero(), scene.harmless());
    } else {
      standing.lose_fix(claim.position_at(then) - claim.position, claim.velocity_at(then), scene.harmless());
    }
  }

  const bool moves = has_fix && !node.is_anchor;
  peer.claim = moves ? claim.position_at(now) : claim.position;
  peer.velocity = moves ? claim.velocity_at(now) : Scene::Point::Zero();
  peer.claim_age = moves ? now - claim.time : 0;
  peer.velocity_variance = moves ? claim.velocity_variance : 0;
  peer.swerve_variance = moves ? square(assume::swerve * (std::min)(scene.limit(), 1.0) / 2) : 0;
  peer.stuck = state.radio.is_stuck();
  peer.forging = state.radio.may_forge();
  peer.sparse = state.radio.is_sparse() && !node.is_anchor;
  publish_standing(scene, robot);
  peer.jitter =
      (std::min)(peer.velocity_variance * square(claim.interval), 2 * square(scene.options().position_sigma));
}

}  // namespace rangeguard::detail
