// The rival explanations of one robot's links: its claim is right, its radio is biased, it is somewhere else,
// or it could be anywhere. Under each, any link may be bad.
#pragma once

#include <algorithm>
#include <cmath>
#include <limits>

#include "rangeguard/methods/robust/explanations/accusation.hpp"
#include "rangeguard/methods/robust/explanations/biased_radio.hpp"

namespace rangeguard::detail {

/// What it costs beforehand that a robot's claim is false. Robots cannot leap, so a claim that was just
/// refuted gets no credit.
template <class Scene>
double fault_cost(const Contest<Scene>& contest) {
  const Scene& scene = contest.scene;
  const auto& standing = contest.standing;
  if (!standing.has_fix()) return -std::numeric_limits<double>::infinity();
  if (scene.is_anchor(contest.robot)) {
    return scene.anchor_fault_cost(scene.moved_anchors - int{standing.is_excluded()}) -
           (standing.is_excluded() ? cost::decisive : 0);
  }
  if (!standing.is_excluded()) return scene.is_self_evident(contest.robot) ? cost::decisive : cost::fault;

  const bool pinned = !standing.has_leapt() || standing.variance().horizontal < square(scene.limit());
  const bool is_back =
      contest.best().cost <= contest.anywhere() && contest.length(contest.best().offset) < scene.harmless();
  if (pinned && is_back) return cost::fault / 2;
  const double grudge = standing.has_leapt() ? cost::fault : cost::noise;
  return (cost::fault + grudge) * standing.forgiveness() - grudge;
}

/// Of a robot that is excluded. A position counts if more links than it takes agree on it, two to one.
template <class Scene>
Belief belief_in_best(const Contest<Scene>& contest) {
  const auto& best = contest.best();
  const double lead = contest.standing.belief() == Belief::located ? cost::noise : 0;
  const bool located =
      best.cost <= contest.anywhere() + lead && best.agree > Scene::dim && best.agree >= 2 * best.disagree;
  return located ? Belief::located : Belief::unlocated;
}

/// Finds how far the rivals of the explanation reach, and whether any withholds `healthy`. Against a believed
/// claim a rival need not pay for its fault: integrity must hold however rare faults are.
template <class Scene>
void weigh_rivals(const Contest<Scene>& contest, Finding<Scene::dim>& finding) {
  const bool believed = finding.belief == Belief::believed;
  const auto& held = believed ? contest.claim : contest.best();
  const double bar = held.cost + (believed ? -cost::plausible : cost::negligible);
  const double harmful =
      (believed && finding.refuted ? assume::harmless : assume::release) * contest.scene.limit();
  for (const auto& rival : contest.search.found()) {
    if (rival.cost > bar) continue;
    const typename Scene::Point apart = rival.offset - held.offset;
    finding.reach.horizontal = (std::max)(finding.reach.horizontal, std::sqrt(apart.horizontal_squared()));
    finding.reach.vertical = (std::max)(finding.reach.vertical, std::sqrt(apart.vertical_squared()));
    finding.doubted = finding.doubted || contest.length(rival.offset) > harmful;
  }
  if (believed && contest.anywhere() < (std::min)(contest.best().cost, bar)) {
    finding.doubted = true;
    finding.reach.horizontal = finding.reach.vertical = std::numeric_limits<double>::infinity();
  }
}

/// If all its neighbours are unlocated, someone has to be believed first.
template <class Scene>
Finding<Scene::dim> without_witnesses(const Scene& scene, Index robot, const Survey<Scene::dim>& survey) {
  const auto& standing = scene.standing(robot);
  if (standing.is_excluded() && survey.links > survey.stuck && !scene.is_self_evident(robot)) {
    return {Belief::believed, standing.correction(), 0, cost::noise};
  }
  return {standing.belief(), standing.correction()};
}

template <class Scene>
Finding<Scene::dim> review(const Scene& scene, Index robot, const Survey<Scene::dim>& survey,
                           bool may_search) {
  Contest<Scene> contest(scene, robot);
  if (contest.free.count() == 0) return without_witnesses(scene, robot, survey);
  const bool excluded = contest.standing.is_excluded();
  Finding<Scene::dim> finding;
  finding.searched = contest.hold(may_search);
  finding.offset = contest.best().offset;

  const double claim = contest.claim.cost;
  const double fault = contest.elsewhere() + fault_cost(contest);
  const double new_fault = (std::max)(fault, contest.elsewhere() + cost::fault);
  if (const BiasedRadio radio = blame_radio(contest); radio.cost < (std::min)(claim, new_fault)) {
    finding.bias = radio.bias;
    finding.gain = (excluded ? new_fault : claim) - radio.cost;
    return finding;
  }

  if (fault < claim) finding.belief = belief_in_best(contest);
  if ((fault < claim) != excluded) {
    finding.gain = (std::min)(std::abs(claim - fault), cost::impossible);
  } else if (excluded && (finding.belief != contest.standing.belief() || contest.search.has_moved())) {
    finding.gain = cost::noise;
  }
  finding.refuted = contest.deficit() > cost::decisive;
  finding.doubted = !may_search && !contest.search.is_conclusive();
  weigh_rivals(contest, finding);
  finding.contradicted = is_contradicted(contest, finding.belief);
  finding.accused = fault < claim && is_accused(contest);
  return finding;
}

}  // namespace rangeguard::detail
