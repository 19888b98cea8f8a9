#pragma once

#include "rangeguard/methods/robust/model/noise.hpp"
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
    result.stiffness = stiffness_of<dim>(peer.variance);
    result.start = scene.standing(robot).correction();
  } else if (peer.is_located()) {
    const double limit = scene.limit();
    const Axes<dim> unexpected = peer.offset - scene.standing(robot).expected();
    const Axes<dim> sparsity =
        Axes<dim>::each(double(robot_penalty.stiffness(unexpected.squared(), limit)),
                        double(robot_penalty.stiffness(unexpected.vertical_squared(), limit)));
    Axes<dim> memory = stiffness_of<dim>({square(scene.harmless()), square(scene.harmless())});
    // Where links are to spare, it is as well known as a Kalman filter would have it.
    const double age = scene.step() + scene.swarm.states[robot].radio.reading_age();
    const double growth = peer.jitter + peer.drift * square(age);
    if (!peer.sparse)
      memory += assume::worst_over_typical *
                stiffness_of<dim>({peer.variance.horizontal + growth, peer.variance.vertical + growth});
    result.stiffness = sparsity + memory;
    result.rest = -unexpected.scaled(
        Axes<dim>::each(sparsity.x / result.stiffness.x, dim == 3 ? sparsity.z / result.stiffness.z : 0));
  }
  return result;
}

}  // namespace rangeguard::detail
