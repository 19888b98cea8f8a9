#pragma once

#include <algorithm>
#include <array>

#include "rangeguard/core/sequential.hpp"
#include "rangeguard/methods/robust/sensors/others.hpp"
#include "rangeguard/methods/robust/sensors/range_fit.hpp"

namespace rangeguard::detail {

/// Fits a run of ranges. With `lives` to write to, it begins their epoch too: they take in their new
/// readings.
template <class Scene, class Loss>
[[gnu::noinline, gnu::flatten]] void fit_run(Scene& scene, const Loss& loss, Slice<const Index> run,
                                             Life* lives = nullptr) {
  while (run.size() > 0) {
    RangeBatch<Scene> batch(scene, run);
    const Taken taken = lives == nullptr ? Taken{} : take_readings(batch);
    const Freshness freshness = freshness_of(batch);
    const Floats variance = fit_ranges(batch, loss, freshness);
    if (lives != nullptr) {
      follow_dissent(batch, taken, freshness, variance);
      batch.store_readings();
      for (std::size_t k = 0; k < batch.count; ++k) *lives++ = freshness.life(k);
    }
    batch.store_tracks();
    run.first += batch.count;
  }
}

/// Takes in the new readings, and linearizes and weighs every link.
template <class Execution, class Scene, class Loss>
void fit_links(Scene& scene, const Loss& loss) {
  auto& swarm = scene.swarm;
  swarm.template connect<Execution>(
      [&](Slice<const Index> run, Life* lives) { fit_run(scene, loss, run, lives); },
      [&](auto& link, auto& term) { return refresh_other(scene, loss, link, term); });
  for (std::size_t k = 0; k < swarm.others.links.size() && scene.step() > 0; ++k) {
    if (swarm.others.links[k].is_counted() && swarm.system.wides.terms[k].fit.is(FitIs::degenerate))
      swarm.set_aside.add(Cause::degenerate);
  }
}

/// Of the ranges number(0) to number(count - 1).
template <class Execution, class Scene, class Loss, class Number>
void refit_ranges(Scene& scene, const Loss& loss, std::size_t count, const Number& number) {
  constexpr std::size_t longest = 32;
  Execution::for_each(static_cast<Index>((count + longest - 1) / longest), [&](Index part) {
    std::array<Index, longest> run{};
    const std::size_t length = (std::min)(longest, count - part * longest);
    for (std::size_t k = 0; k < length; ++k) run[k] = static_cast<Index>(number(part * longest + k));
    fit_run(scene, loss, {run.data(), run.data() + length});
  });
}

/// After a change to the calibration.
template <class Execution, class Scene, class Loss>
void refit_ranges(Scene& scene, const Loss& loss) {
  refit_ranges<Execution>(scene, loss, scene.swarm.ranges.links.size(), [](std::size_t k) { return k; });
}

/// After a change to one robot.
template <class Scene, class Loss>
void refit_links_of(Scene& scene, const Loss& loss, Index robot) {
  auto& swarm = scene.swarm;
  const auto edges = swarm.system.pairs.of(robot);
  refit_ranges<Sequential>(scene, loss, edges.size(), [&](std::size_t k) { return edges.first[k].term; });
  for (const Edge& edge : swarm.system.wides.of(robot))
    fit_other(scene, loss, swarm.others.links[edge.term], swarm.system.wides.terms[edge.term]);
}

}  // namespace rangeguard::detail
