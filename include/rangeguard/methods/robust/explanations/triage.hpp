// Searches are dear, so these say where one could change anything.
#pragma once

#include <algorithm>

#include "rangeguard/methods/robust/scene.hpp"

namespace rangeguard::detail {

/// A believed robot whose links all but one agree, with several to spare, needs no review. Links agree with
/// anything that states a large sigma.
template <class Scene>
bool needs_review(const Scene& scene, Index robot, const Survey<Scene::dim>& survey) {
  const auto& claim = scene.claims[robot];
  if (!scene.peers[robot].is_believed() || survey.self_serving > 0 ||
      claim.stated.variance.horizontal > claim.excused.horizontal ||
      claim.stated.variance.vertical > claim.excused.vertical)
    return true;
  if (survey.disagree == 1 && survey.has_redundancy(redundancy::ample) && !scene.is_anchor(robot))
    return survey.is_strained(cost::wild_reading);
  return survey.disagree > 0 || survey.is_strained();
}

/// A robot that was found far from its claim, and whose links all still agree, is left to ADMM for a while.
template <class Scene>
bool finding_stands(const Scene& scene, Index robot, const Survey<Scene::dim>& survey) {
  const auto& reviews = scene.swarm.states[robot].reviews;
  const auto& peer = scene.peers[robot];
  const bool fits = peer.is_located() && !peer.broken && survey.disagree == 0 &&
                    survey.has_redundancy(redundancy::excludes);
  return fits && reviews.finding.accused && reviews.finding.gain == 0 && !scene.is_anchor(robot) &&
         scene.now() - reviews.reviewed_at < assume::settled_period &&
         peer.offset.squared() > square(scene.limit() + scene.harmless()) &&
         (peer.offset - reviews.finding.offset).squared() < square(scene.harmless());
}

/// The edge of a cluster shows at both ends of a link. A well-pinned robot among quiet ones is at no edge.
template <class Scene>
bool may_border_cluster(const Scene& scene, Index robot, const FlatArray<Survey<Scene::dim>>& surveys) {
  const auto edges = scene.swarm.system.pairs.of(robot);
  return !surveys[robot].has_redundancy(redundancy::excludes) || scene.is_anchor(robot) ||
         std::any_of(edges.begin(), edges.end(), [&](const Edge& edge) {
           return surveys[edge.other].is_strained() ||
                  (!scene.peers[edge.other].is_believed() && !scene.is_self_evident(edge.other));
         });
}

/// How far a cluster near the robot may be off: by its own offset if it has one, and otherwise by the step
/// that would mend its worst range.
template <class Scene>
typename Scene::Point cluster_hint(const Scene& scene, Index robot) {
  if (scene.standing(robot).is_excluded()) return scene.standing(robot).correction();
  typename Scene::Point step;
  float worst = 0;
  for (const Edge& edge : scene.swarm.system.pairs.of(robot)) {
    const auto& term = scene.swarm.system.pairs.terms[edge.term];
    if (term.fit.worthless || term.fit.squared_sigmas <= worst) continue;
    worst = term.fit.squared_sigmas;
    step = double(term.residual) * Scene::Point::of(term.gradient_of(edge.role));
  }
  return step;
}

}  // namespace rangeguard::detail
