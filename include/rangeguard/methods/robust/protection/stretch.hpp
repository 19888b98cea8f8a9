// A change of the ranges' scale in flight is the claims': they have closed in or spread out, all together.
#pragma once

#include <algorithm>

#include "rangeguard/methods/robust/scene.hpp"

namespace rangeguard::detail {

/// The point about which they have: the middle of the anchors, or else of the robots. About any other, the
/// whole swarm would have moved as well.
template <class Scene>
typename Scene::Point centre_of_stretch(const Scene& scene) {
  typename Scene::Point sum;
  double count = 0;
  for (Index robot = 0; scene.calibration.is_stretched && robot < scene.swarm.size(); ++robot) {
    if (scene.peers[robot].is_unlocated() || scene.is_anchor(robot) != (scene.swarm.anchor_count() > 0))
      continue;
    sum += scene.position(robot);
    ++count;
  }
  return sum / (std::max)(count, 1.0);
}

/// What that adds to a robot's correction.
template <class Scene>
typename Scene::Point stretch_of(const Scene& scene, Index robot, const typename Scene::Point& centre) {
  if (!scene.calibration.is_stretched || scene.is_anchor(robot)) return {};
  return scene.calibration.stretch * (scene.position(robot) - centre);
}

}  // namespace rangeguard::detail
