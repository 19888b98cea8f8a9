#pragma once

#include "rangeguard/integrity/fix.hpp"
#include "rangeguard/methods/robust/protection/solo.hpp"

namespace rangeguard::detail {

/// By the robot's links alone. Its radio's bias was learned with the help of its claim, so here it is solved
/// for afresh, with the position.
template <class Scene>
Fix<Scene::dim> fix_of(const Scene& scene, const FixBasis<Scene::dim>& basis, Survey<Scene::dim> survey) {
  const auto& peer = scene.peers[basis.slot];
  const auto& claim = scene.claims[basis.slot];
  const auto bias = double(peer.bias);
  const double prior = bias_stiffness(bias, scene.options());
  const double unknown_bias = 1 / (survey.range_weight + prior);
  survey.information.add(survey.lever, -unknown_bias);
  survey.pull -= unknown_bias * (survey.range_pull - prior * bias) * survey.lever;
  const LinkFix<Scene::dim> fix(survey, peer.offset, scene.limit(), 0);

  // Since the readings, it has been carried along by its claims.
  const double carried = claim.variance + claim.scatter + peer.drift * square(survey.age);
  const double level = carried + square(basis.reach.horizontal);
  return {(claim.position + fix.offset + basis.stretch).vector(),
          fix.covariance.plus_diagonal(level, level, carried + square(basis.reach.vertical)).matrix()};
}

}  // namespace rangeguard::detail
