#pragma once

#include "rangeguard/methods/robust/sensors/others.hpp"
#include "rangeguard/methods/robust/sensors/range_fit.hpp"
#include "rangeguard/methods/robust/sensors/range_intake.hpp"

namespace rangeguard::detail {

/// Takes in the new readings, and linearizes and weighs every link.
template <class Execution, class Scene, class Loss>
void fit_links(Scene& scene, const Loss& loss) {
  auto& swarm = scene.swarm;
  swarm.template connect<Execution>(
      [&](auto& link, auto& term) {
        Life life = Life::dead;
        run_inlined([&] { life = admit_range(scene, link, term); });
        return life;
      },
      [&](auto& link, auto& term) { return refresh_other(scene, loss, link, term); },
      [&](auto& link, auto& term) { linearize_range(scene, link, term); },
      [&](auto& link, auto& term) {
        weigh_range(scene, loss, link, term);
        follow_dissent(scene, link, term);
      });
  for (std::size_t k = 0; k < swarm.others.links.size() && swarm.clock.step() > 0; ++k) {
    if (swarm.others.links[k].is_counted() && swarm.system.wides.terms[k].fit.degenerate)
      swarm.set_aside.add(Cause::degenerate);
  }
}

/// After a change to the calibration.
template <class Execution, class Scene, class Loss>
void refit_ranges(Scene& scene, const Loss& loss) {
  Execution::for_each(static_cast<Index>(scene.swarm.ranges.links.size()), [&](Index k) {
    refit_range(scene, loss, scene.swarm.ranges.links[k], scene.swarm.system.pairs.terms[k]);
  });
}

/// After a change to one robot.
template <class Scene, class Loss>
void refit_links_of(Scene& scene, const Loss& loss, Index robot) {
  auto& swarm = scene.swarm;
  for (const Tie& tie : swarm.system.pairs.of(robot))
    refit_range(scene, loss, swarm.ranges.links[tie.term], swarm.system.pairs.terms[tie.term]);
  for (const Tie& tie : swarm.system.wides.of(robot))
    fit_other(scene, loss, swarm.others.links[tie.term], swarm.system.wides.terms[tie.term]);
}

}  // namespace rangeguard::detail
