// Whether the hypotheses on a robot are clear enough to name it, or to raise an alarm without a name.
#pragma once

#include <algorithm>
#include <cmath>

#include "rangeguard/methods/robust/explanations/hypotheses.hpp"

namespace rangeguard::detail {

/// Of the best position within `radius` of the claim. A prior holds it there, as stiff as that takes.
template <class Scene>
double cost_within(const Hypotheses<Scene>& hypotheses, double radius) {
  using Point = typename Scene::Point;
  constexpr int attempts = 4;
  constexpr double most_change = 10;  // of the stiffness, in one attempt
  Point stiffness = Axes<Scene::dim>::each(1.0, hypotheses.scene.has_height(hypotheses.robot) ? 1.0 : 0.0) /
                    square(radius / 2);
  Point offset;
  double excess = 1;
  for (int attempt = 0; attempt < attempts; ++attempt) {
    stiffness *= std::clamp(square(excess), 1 / most_change, most_change);
    offset = hypotheses.sound.refine(offset, square(radius) / (1 + attempts * attempt), 2, stiffness);
    excess = hypotheses.length(offset) / radius;
  }
  return hypotheses.sound.score(offset / (std::max)(excess, 1.0)).cost;
}

/// Links may share an error of their own, which poor geometry would magnify. So unless one of them is itself
/// off by the limit, their word is taken with a margin. A height, though, never shows in any other way.
template <class Scene>
bool rules_out_harmless_error(Hypotheses<Scene>& hypotheses, bool suspected) {
  const Scene& scene = hypotheses.scene;
  const auto& offset = hypotheses.best().offset;
  const bool upright = offset.vertical_squared() > square(assume::upright) * offset.horizontal_squared();
  const auto is_direct = [&](const auto& link) {
    return square(link.excess()) > square(scene.limit()) + square(scene.clearance) * link.variance;
  };
  // An error within the limit that is level could pass for a large one in height.
  if (upright && cost_within(hypotheses, scene.limit()) - hypotheses.elsewhere() < odds::plausible)
    return false;
  if (suspected || upright)
    return cost_within(hypotheses, scene.harmless()) - hypotheses.elsewhere() > odds::decisive;
  if (hypotheses.count_ranges(is_direct) == 0)
    hypotheses.sound.loosen(square(assume::trusted_sigma * scene.limit()));
  return cost_within(hypotheses, scene.harmless()) - hypotheses.elsewhere() >
         odds::decisive + odds::plausible;
}

/// Its claim must lose decisively, and no plausible position may lie within the limit. A robot that is
/// already named stays so until a nearer position is the best.
template <class Scene>
bool is_accused(Hypotheses<Scene>& hypotheses) {
  const Scene& scene = hypotheses.scene;
  const bool named = hypotheses.state.history.is_named();
  const bool suspected = named || scene.is_self_evident(hypotheses.robot);
  if (!hypotheses.standing.has_fix() || hypotheses.deficit() < odds::decisive + (suspected ? 0 : cost::fault))
    return false;

  const double limit = (named ? assume::release : 1) * scene.limit();
  const double bar = hypotheses.elsewhere() + (named ? 0 : odds::plausible);
  for (const auto& alternative : hypotheses.search.found()) {
    if (alternative.cost <= bar && hypotheses.length(alternative.offset) < limit) return false;
  }
  return named || rules_out_harmless_error(hypotheses, suspected);
}

/// A disagreement has lasted that this robot's error would explain, or its claim jumped and has not come
/// back.
template <class Scene>
bool is_contradicted(const Hypotheses<Scene>& hypotheses, Belief belief) {
  const double limit = hypotheses.scene.limit();
  const bool beyond = hypotheses.length(hypotheses.best().offset) > limit;
  if (!hypotheses.standing.has_fix() || (belief == Belief::located && !beyond)) return false;
  if (hypotheses.standing.has_jumped() && belief != Belief::believed && beyond) return true;

  // Where its claim is pinned by links to spare, one that reads long is blocked, however it behaves.
  const bool pinned = hypotheses.claim.has_redundancy(redundancy::detects);
  // Where no link agrees, none will tell more, and an error is longer than the residual that it causes.
  const int lasting = hypotheses.count_ranges([&](const auto& each) {
    return each.dissent->is_lasting() && !(pinned && each.dissent->reads_long()) &&
           each.proves(hypotheses.claim.agree == 0 ? hypotheses.scene.harmless() : limit);
  });
  return lasting > 0 && (hypotheses.claim.cost - hypotheses.best().cost > cost::wild_reading ||
                         hypotheses.claim.agree < hypotheses.claim.disagree);
}

}  // namespace rangeguard::detail
