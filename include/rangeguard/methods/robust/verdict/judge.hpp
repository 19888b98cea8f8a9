// From one robot's survey and finding to its bounds, its status and the reason for it.
#pragma once

#include <algorithm>
#include <cmath>
#include <limits>

#include "rangeguard/integrity/report.hpp"
#include "rangeguard/methods/robust/scene.hpp"
#include "rangeguard/methods/robust/verdict/protection.hpp"

namespace rangeguard::detail {

/// What one epoch shows of a robot. It has yet to last.
struct Assessment {
  Reason reason = Reason::none;
  Spread bounds;
  Spread variance;  ///< of its position, as its neighbours should take it
};

/// The ranges scatter so much more than stated that no verdict would mean anything.
template <class Scene>
bool is_misfit(const Scene& scene) {
  return scene.calibration.extra_variance > square(scene.harmless());
}

/// The first thing that stands between a robot and `healthy`.
template <class Scene>
Reason reason_for(const Scene& scene, Index robot, const Survey<Scene::dim>& survey,
                  const Finding<Scene::dim>& finding, const Protection& protection) {
  const auto& state = scene.swarm.states[robot];
  const double limit = scene.limit();
  const bool disputed = scene.now() < state.reviews.disputed_until;
  if (!state.standing.has_fix()) return Reason::no_fix;
  if (finding.accused && (!disputed || state.history.is_named())) return Reason::position_error;
  if (2 * survey.stuck > survey.links) return Reason::stuck_radio;
  if (finding.contradicted || disputed || state.standing.belief() == Belief::unlocated)
    return Reason::contradiction;
  if (survey.agree + survey.disagree < 2 || survey.fresh == 0) return Reason::too_few_links;
  // A false claim that wanders may pass where the links can hardly tell it from the truth, as at its mirror
  // image. So one that was lately named needs a spare link, and a wider margin.
  if (!survey.has_redundancy(redundancy::detects) && state.history.was_lately_named(scene.now()))
    return Reason::too_few_links;
  const bool doubted =
      finding.doubted || state.history.was_lately_doubted(scene.now(), scene.options().persistence);
  if (doubted || survey.agree < 2 || survey.agree <= survey.disagree) {
    return state.standing.is_excluded() ? Reason::near_limit : Reason::contradiction;
  }
  if (protection.largest_squared_error < square(limit)) return Reason::none;
  if (scene.swarm.nodes[robot].claim.accuracy.horizontal > assume::trusted_sigma * limit)
    return Reason::low_accuracy;
  if (square(sigmas::clearance) * protection.variance.horizontal < square(scene.harmless()))
    return Reason::near_limit;
  if (scene.calibration.extra_variance > square(2 * scene.options().range_sigma)) return Reason::misfit;
  return survey.has_redundancy(redundancy::detects) ? Reason::geometry : Reason::too_few_links;
}

template <class Scene>
Assessment assess(const Scene& scene, Index robot, const Survey<Scene::dim>& survey,
                  const Finding<Scene::dim>& finding, const Protection& protection) {
  constexpr double unknown = std::numeric_limits<double>::infinity();
  const Spread& variance = protection.variance;
  const bool pinned =
      !scene.peers[robot].is_unlocated() && survey.agree >= 2 && survey.agree > survey.disagree &&
      scene.now() >= scene.swarm.states[robot].reviews.disputed_until &&
      square(sigmas::protection) * variance.horizontal < square(2 * survey.length + scene.limit());
  return {reason_for(scene, robot, survey, finding, protection),
          pinned ? protection.levels : Spread{unknown, unknown},
          {assume::shared_error * variance.horizontal + square(finding.reach.horizontal),
           variance.vertical + square(finding.reach.vertical)}};
}

}  // namespace rangeguard::detail
