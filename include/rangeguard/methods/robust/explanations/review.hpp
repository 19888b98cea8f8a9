// The competing explanations of one robot's links: its claim is right, its radio is biased, it is somewhere
// else, or it could be anywhere. Under each, any link may be bad.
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
double fault_cost(const Hypotheses<Scene>& hypotheses) {
  const Scene& scene = hypotheses.scene;
  const auto& standing = hypotheses.standing;
  if (!standing.has_fix()) return -std::numeric_limits<double>::infinity();
  if (scene.is_anchor(hypotheses.robot)) {
    return scene.anchor_fault_cost(scene.moved_anchors - int{standing.is_excluded()}) -
           (standing.is_excluded() ? cost::decisive : 0);
  }
  if (!standing.is_excluded()) return scene.is_self_evident(hypotheses.robot) ? cost::decisive : cost::fault;

  const bool pinned = !standing.has_jumped() || standing.variance().horizontal < square(scene.limit());
  const bool is_back = hypotheses.best().cost <= hypotheses.anywhere() &&
                       hypotheses.length(hypotheses.best().offset) < scene.harmless();
  if (pinned && is_back) return cost::fault / 2;
  const double suspicion = standing.has_jumped() ? cost::fault : cost::noise;
  return (cost::fault + suspicion) * standing.recovery() - suspicion;
}

/// Of a robot that is excluded. A position counts if more links than it takes agree on it, two to one.
template <class Scene>
Belief belief_in_best(const Hypotheses<Scene>& hypotheses) {
  const auto& best = hypotheses.best();
  const double lead = hypotheses.standing.belief() == Belief::located ? cost::noise : 0;
  const bool located = best.cost <= hypotheses.anywhere() + lead &&
                       best.has_redundancy(redundancy::detects) && best.agree >= 2 * best.disagree;
  return located ? Belief::located : Belief::unlocated;
}

/// Finds how far the alternatives to the explanation reach, and whether any withholds `healthy`. Against a
/// believed claim an alternative need not pay for its fault: integrity must hold however rare faults are.
template <class Scene>
void weigh_alternatives(const Hypotheses<Scene>& hypotheses, Finding<Scene::dim>& finding) {
  const bool believed = finding.belief == Belief::believed;
  const auto& held = believed ? hypotheses.claim : hypotheses.best();
  const double bar = held.cost + (believed ? -cost::plausible : cost::negligible);
  const double harmful =
      (believed && finding.refuted ? assume::harmless : assume::release) * hypotheses.scene.limit();
  for (const auto& alternative : hypotheses.search.found()) {
    if (alternative.cost > bar) continue;
    const typename Scene::Point apart = alternative.offset - held.offset;
    finding.reach.horizontal = (std::max)(finding.reach.horizontal, std::sqrt(apart.horizontal_squared()));
    finding.reach.vertical = (std::max)(finding.reach.vertical, std::sqrt(apart.vertical_squared()));
    finding.doubted = finding.doubted || hypotheses.length(alternative.offset) > harmful;
  }
  if (believed && hypotheses.anywhere() < (std::min)(hypotheses.best().cost, bar)) {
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
  Hypotheses<Scene> hypotheses(scene, robot);
  if (hypotheses.free.count() == 0) return without_witnesses(scene, robot, survey);
  const bool excluded = hypotheses.standing.is_excluded();
  Finding<Scene::dim> finding;
  finding.searched = hypotheses.evaluate(may_search);
  finding.offset = hypotheses.best().offset;

  const double claim = hypotheses.claim.cost;
  const double fault = hypotheses.elsewhere() + fault_cost(hypotheses);
  const double new_fault = (std::max)(fault, hypotheses.elsewhere() + cost::fault);
  if (const BiasedRadio radio = blame_radio(hypotheses); radio.cost < (std::min)(claim, new_fault)) {
    finding.bias = radio.bias;
    finding.gain = (excluded ? new_fault : claim) - radio.cost;
    return finding;
  }

  if (fault < claim) finding.belief = belief_in_best(hypotheses);
  if ((fault < claim) != excluded) {
    finding.gain = (std::min)(std::abs(claim - fault), cost::impossible);
  } else if (excluded && (finding.belief != hypotheses.standing.belief() || hypotheses.search.has_moved())) {
    finding.gain = cost::noise;
  }
  finding.refuted = hypotheses.deficit() > cost::decisive;
  finding.doubted = !may_search && !hypotheses.search.is_conclusive();
  weigh_alternatives(hypotheses, finding);
  finding.contradicted = is_contradicted(hypotheses, finding.belief);
  finding.accused = fault < claim && is_accused(hypotheses);
  return finding;
}

}  // namespace rangeguard::detail
