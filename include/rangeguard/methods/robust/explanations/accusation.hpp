// Whether a contest is clear enough to name its robot, or to raise an alarm without a name.
#pragma once

#include <algorithm>
#include <cmath>

#include "rangeguard/methods/robust/explanations/contest.hpp"

namespace rangeguard::detail {

/// Of the best position within `radius` of the claim. A prior holds it there, as stiff as that takes.
template <class Scene>
double cost_within(const Contest<Scene>& contest, double radius) {
  using Point = typename Scene::Point;
  constexpr int attempts = 4;
  constexpr double most_change = 10;  // of the stiffness, in one attempt
  Point stiffness =
      Axes<Scene::dim>::each(1.0, contest.scene.has_height(contest.robot) ? 1.0 : 0.0) / square(radius / 2);
  Point offset;
  double excess = 1;
  for (int attempt = 0; attempt < attempts; ++attempt) {
    stiffness *= std::clamp(square(excess), 1 / most_change, most_change);
    offset = contest.sound.refine(offset, square(radius) / (1 + attempts * attempt), 2, stiffness);
    excess = contest.length(offset) / radius;
  }
  return contest.sound.score(offset / (std::max)(excess, 1.0)).cost;
}

/// Links may share an error of their own, which poor geometry would magnify. So unless one of them is itself
/// off by the limit, their word is taken with a margin. A height, though, never shows in any other way.
template <class Scene>
bool rules_out_harmless_error(Contest<Scene>& contest, bool suspected) {
  const Scene& scene = contest.scene;
  const auto& offset = contest.best().offset;
  const bool upright = offset.vertical_squared() > 4 * offset.horizontal_squared();
  const double direct = square(scene.limit()) + square(sigmas::clearance) * scene.calibration.extra_variance;
  // An error within the limit that is level could pass for a large one in height.
  if (upright && cost_within(contest, scene.limit()) - contest.elsewhere() < cost::plausible) return false;
  if (suspected || upright)
    return cost_within(contest, scene.harmless()) - contest.elsewhere() > cost::decisive;
  if (contest.count_ranges([&](const auto& each) { return square(each.excess()) > direct; }) == 0) {
    contest.sound.loosen(square(assume::trusted_sigma * scene.limit()));
  }
  return cost_within(contest, scene.harmless()) - contest.elsewhere() > cost::decisive + cost::plausible;
}

/// Its claim must lose decisively, and no plausible position may lie within the limit. A robot that is
/// already named stays so until a nearer position is the best.
template <class Scene>
bool is_accused(Contest<Scene>& contest) {
  const Scene& scene = contest.scene;
  const bool named = contest.state.history.is_named();
  const bool suspected = named || scene.is_self_evident(contest.robot);
  if (!contest.standing.has_fix() || contest.deficit() < cost::decisive + (suspected ? 0 : cost::fault))
    return false;

  const double limit = (named ? assume::release : 1) * scene.limit();
  const double bar = contest.elsewhere() + (named ? 0 : cost::plausible);
  for (const auto& rival : contest.search.found()) {
    if (rival.cost <= bar && contest.length(rival.offset) < limit) return false;
  }
  if (named) return true;

  const int proofs = contest.count_ranges([&](const auto& each) { return each.proves(limit); });
  const bool whole_claim = Scene::dim == 2 || scene.has_height(contest.robot);
  const bool proven = proofs > Scene::dim || (proofs >= 2 && 2 * proofs > contest.sound.count());
  return (proven && whole_claim) || rules_out_harmless_error(contest, suspected);
}

/// A disagreement has lasted that this robot's error would explain, or its claim leapt and has not come back.
template <class Scene>
bool is_contradicted(const Contest<Scene>& contest, Belief belief) {
  const double limit = contest.scene.limit();
  const bool beyond = contest.length(contest.best().offset) > limit;
  if (!contest.standing.has_fix() || (belief == Belief::located && !beyond)) return false;
  if (contest.standing.has_leapt() && belief != Belief::believed && beyond) return true;

  const bool alone =
      contest.claim.agree == 0 && !contest.scene.is_anchor(contest.robot);  // no link will tell more
  const int lasting = contest.count_ranges([&](const auto& each) {
    return each.lasting && (alone ? std::abs(each.excess()) > assume::alarming * limit : each.proves(limit));
  });
  return lasting > 0 && (contest.claim.cost - contest.best().cost > cost::wild_reading ||
                         contest.claim.agree < contest.claim.disagree);
}

}  // namespace rangeguard::detail
