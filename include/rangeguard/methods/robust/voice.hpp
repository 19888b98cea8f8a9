// What the default method adds to an agent's packet.
#pragma once

#include "rangeguard/methods/robust/scene.hpp"
#include "rangeguard/methods/testimony.hpp"

namespace rangeguard::detail {

/// Sets the velocity by which a listener carries the claim to where this agent has it, and testifies on each
/// neighbour by testify(neighbour, fits). It abstains where a bad link is as likely as a bad neighbour.
template <class Scene, class AnyReport, class Packet, class Testify>
void speak(const Scene& scene, Index own, const AnyReport& report, FlatArray<int>& scratch, Packet& packet,
           const Testify& testify) {
  const auto& claim = scene.claims[own];
  const double age = scene.now() - packet.claim.time;
  packet.claim.velocity = age > 0 ? (claim.position - packet.claim.position) / age : claim.velocity;
  if (!scene.standing(own).has_fix()) packet.claim.velocity = {};
  if (scene.peers[own].is_unlocated()) return;
  const auto vote = [](const auto& term) { return term.fit.muted ? 0 : term.fit.agrees() ? 1 : -1; };
  poll_neighbours(scene.swarm, own, scratch, vote, [&](Index other, int lead) {
    if (!scene.standing(other).has_fix()) return;  // its claims may only have been lost on the way here
    const auto& verdict = report.robots[scene.swarm.nodes[other].row];
    const bool off =
        verdict.status == Status::faulty || scene.length(other, scene.peers[other].offset) > scene.limit();
    if (off || lead > 0) testify(other, !off);
  });
}

}  // namespace rangeguard::detail
