#pragma once

#include "rangeguard/core/sequential.hpp"
#include "rangeguard/methods/robust/model/others.hpp"
#include "rangeguard/methods/robust/model/ranges.hpp"

namespace rangeguard::detail {

/// Takes in the new readings, and linearizes and weighs every link.
template <class Execution, class Scene, class Loss>
void fit_links(Scene& scene, const Loss& loss) {
  auto& swarm = scene.swarm;
  swarm.template connect<Execution>([&](Index k) { return refresh_range(scene, loss, k); },
                                    [&](Index k) { return refresh_other(scene, loss, k); });
  for (std::size_t k = 0; k < swarm.others.links.size() && scene.step() > 0; ++k) {
    if (swarm.others.links[k].row() == 0 && swarm.system.wides.terms[k].fit.worthless)
      swarm.set_aside.add(Cause::degenerate);
  }
}

/// After a change to the calibration.
template <class Execution, class Scene, class Loss>
void refit_ranges(Scene& scene, const Loss& loss) {
  auto& swarm = scene.swarm;
  Execution::for_each(static_cast<Index>(swarm.ranges.links.size()), [&](Index k) {
    fit_link(scene, loss, swarm.ranges.links[k], swarm.system.pairs.terms[k]);
  });
}

/// After a change to one robot.
template <class Scene, class Loss>
void refit_links_of(Scene& scene, const Loss& loss, Index robot) {
  for_each_link(scene.swarm, robot, [&](const auto& link, auto& term, const Edge& /*edge*/) {
    fit_link(scene, loss, link, term);
  });
}

/// Compares the two directions of a robot's ranges, once some disagree. That takes no position.
template <class Scene>
void learn_skew(Scene& scene, Index robot) {
  std::array<double, 16> skews{};
  std::size_t count = 0;
  for (const Edge& edge : scene.swarm.system.pairs.of(robot)) {
    const auto& link = scene.swarm.ranges.links[edge.term];
    const auto& own = link.readings[edge.role];
    const auto& other = link.readings[1U - edge.role];
    if (!(std::abs(own.time - other.time) < future_tolerance) || own.radios != other.radios) continue;
    if (count < skews.size()) skews[count++] = (own.metres - other.metres) / 2 + scene.peers[edge.other].skew;
  }
  scene.swarm.states[robot].radio.learn_skew({skews.data(), skews.data() + count}, scene.options());
}

}  // namespace rangeguard::detail
