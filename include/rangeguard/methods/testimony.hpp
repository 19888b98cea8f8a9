#pragma once

#include "rangeguard/core/flat_array.hpp"
#include "rangeguard/linearize/system.hpp"

namespace rangeguard::detail {

/// Calls visit(neighbour, lead) once for each robot that shares a term with this one. `lead` is the sum of
/// vote(term) over those terms. Anchors need no witnesses. `leads` is scratch.
template <class Swarm, class Vote, class Visit>
void poll_neighbours(const Swarm& swarm, Index robot, FlatArray<int>& leads, const Vote& vote,
                     const Visit& visit) {
  constexpr int unseen = -(1 << 30);
  const auto& system = swarm.system;
  if (robot >= system.robots || system.robots > swarm.size()) return;
  leads.assign(system.robots, unseen);
  const auto add = [&](Index other, int value) {
    leads[other] = (leads[other] == unseen ? 0 : leads[other]) + value;
  };
  for (const Edge& edge : system.pairs.of(robot)) add(edge.other, vote(system.pairs.terms[edge.term]));
  for (const Edge& edge : system.wides.of(robot)) {
    const auto& term = system.wides.terms[edge.term];
    for (std::size_t k = 0; k < term.arity; ++k) add(term.robots[k], vote(term));
  }
  for (Index other = 0; other < system.robots; ++other) {
    if (other != robot && leads[other] != unseen && !swarm.nodes[other].is_anchor) visit(other, leads[other]);
  }
}

}  // namespace rangeguard::detail
