#pragma once

#include <algorithm>
#include <vector>

#include "rangeguard/integrity/status.hpp"
#include "rangeguard/methods/robust/scene.hpp"

namespace rangeguard::detail {

/// Adds the fresh links that a robot measured and that disagree with where their robots are taken to be.
template <class Scene>
void list_suspect_links(const Scene& scene, Index robot, std::vector<SuspectLink>& list) {
  const auto& swarm = scene.swarm;
  const auto is_suspect = [](const auto& fit) { return !fit.muted && fit.fresh && !fit.agrees(); };
  for (const Edge& edge : swarm.system.pairs.of(robot)) {
    const auto& term = swarm.system.pairs.terms[edge.term];
    if (!is_suspect(term.fit) || swarm.ranges.links[edge.term].state.way != edge.role) continue;
    list.push_back({swarm.sensors[0].name, swarm.nodes[robot].id, swarm.nodes[edge.other].id, term.residual});
  }
  const std::size_t first = list.size();
  for (const Edge& edge : swarm.system.wides.of(robot)) {
    const auto& term = swarm.system.wides.terms[edge.term];
    if (!is_suspect(term.fit) || edge.role != 0) continue;
    const SuspectLink link{swarm.sensors[swarm.others.links[edge.term].model()].name, swarm.nodes[robot].id,
                           swarm.nodes[edge.other].id, term.residual};
    const bool listed =
        std::any_of(list.begin() + std::ptrdiff_t(first), list.end(), [&](const SuspectLink& other) {
          return other.to == link.to && other.sensor == link.sensor;  // by another of its rows
        });
    if (!listed) list.push_back(link);
  }
}

}  // namespace rangeguard::detail
