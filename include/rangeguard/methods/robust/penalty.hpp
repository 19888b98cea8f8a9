#pragma once

#include "rangeguard/methods/robust/scene.hpp"

namespace rangeguard::detail {

/// A believed robot is held to its claim by its noise. An excluded one is all but free: it has the robot
/// penalty, and its last correction as one more measurement. This is the reweighting toward ℓ₂,₀.
template <class Scene, class RobotPenalty>
Penalty<Scene::dim> penalty_of(const Scene& scene, const RobotPenalty& robot_penalty, Index robot) {
  constexpr int dim = Scene::dim;
  const auto& peer = scene.peers[robot];
  Penalty<dim> result;
  if (peer.is_believed()) {
    const double carry = peer.carry_variance(0);
    result.stiffness =
        per_axis<dim>(1 / (peer.variance.horizontal + carry), 1 / (peer.variance.vertical + carry));
    result.start = scene.standing(robot).correction();
  } else if (peer.belief == Belief::located) {
    const double limit = scene.limit();
    const Vector<dim> unexpected = peer.offset - scene.standing(robot).expected();
    const Vector<dim> sparsity =
        per_axis<dim>(double(robot_penalty.stiffness(unexpected.squaredNorm(), limit)),
                      double(robot_penalty.stiffness(vertical_squared(unexpected), limit)));
    result.stiffness = sparsity + Vector<dim>::Constant(1 / square(scene.harmless()));
    result.rest = -sparsity.cwiseProduct(unexpected).cwiseQuotient(result.stiffness);
  }
  return result;
}

}  // namespace rangeguard::detail
