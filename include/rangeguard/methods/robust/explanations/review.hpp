// The competing explanations of one robot's links: its claim is right, its radio is biased, it is somewhere
// else, or it could be anywhere. Under each, any link may be bad.
#pragma once

#include <algorithm>
#include <cmath>
#include <limits>

#include "rangeguard/methods/robust/explanations/accusation.hpp"
#include "rangeguard/methods/robust/explanations/biased_radio.hpp"

namespace rangeguard::detail {

/// Of a robot that is excluded. A position counts if more measurements than it takes agree on it, two to one.
/// Among anchors, its claimed height is one of them, unless a link has lately leapt: three at one height are
/// the commonest rig.
template <class Scene>
Belief belief_in_best(const Hypotheses<Scene>& hypotheses) {
  const Scene& scene = hypotheses.scene;
  const auto& best = hypotheses.best();
  const bool height_agrees =
      scene.has_height(hypotheses.robot) && scene.swarm.anchor_count() >= assume::frame_points &&
      std::abs(best.offset.z - hypotheses.standing.expected().z) < scene.limit() &&
      hypotheses.count_ranges([&](const auto& each) { return each.leapt > scene.harmless(); }) == 0;
  const bool located = best.cost <= hypotheses.anywhere() &&
                       best.has_redundancy(redundancy::detects - int{height_agrees}) &&
                       best.agree >= 2 * best.disagree;
  return located ? Belief::located : Belief::unlocated;
}

/// Finds how far the alternatives to the explanation reach, and whether any withholds `healthy`. Against a
/// believed claim an alternative need not pay for its fault: integrity must hold however rare faults are.
template <class Scene>
void weigh_alternatives(const Hypotheses<Scene>& hypotheses, Finding<Scene::dim>& finding) {
  const bool believed = finding.belief == Belief::believed;
  const auto& held = believed ? hypotheses.claim : hypotheses.best();
  const double bar = held.cost + (believed ? -odds::plausible : odds::negligible);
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
  if (standing.is_excluded() && survey.links > survey.stuck && !scene.is_self_evident(robot) &&
      !scene.swarm.states[robot].history.is_named()) {
    return {Belief::believed, standing.correction(), 0, odds::noise};
  }
  return {standing.belief(), standing.correction()};
}

template <class Scene>
Finding<Scene::dim> review(const Scene& scene, Index robot, const Survey<Scene::dim>& survey,
                           bool may_search) {
  Hypotheses<Scene> hypotheses(scene, robot);
  if (hypotheses.free.count() == 0) return without_witnesses(scene, robot, survey);
  const auto& standing = hypotheses.standing;
  const bool excluded = standing.is_excluded();
  Finding<Scene::dim> finding;
  finding.searched = hypotheses.evaluate(may_search);
  finding.offset = hypotheses.best().offset;

  const bool harmful =
      hypotheses.anywhere() < hypotheses.best().cost || hypotheses.length(finding.offset) > scene.harmless();
  const int others = scene.is_anchor(robot) ? scene.moved_anchors - int{excluded} : 0;
  const double claim = hypotheses.claim.cost;
  const double fault = hypotheses.elsewhere() + fault_cost(scene, robot, harmful, others);
  if (const BiasedRadio radio = blame_radio(hypotheses); radio.cost < (std::min)(claim, fault)) {
    finding.bias = radio.bias;
    finding.gain = (excluded ? fault : claim) - radio.cost;
    return finding;
  }

  const bool persists = harmful && standing.was_lately_refuted() && hypotheses.deficit() > -odds::noise;
  const bool is_wrong = fault < claim || persists;
  if (is_wrong) finding.belief = belief_in_best(hypotheses);
  if (is_wrong != excluded) {
    finding.gain = (std::min)(std::abs(claim - fault), cost::impossible);
  } else if (excluded && (finding.belief != standing.belief() || hypotheses.search.has_moved())) {
    finding.gain = odds::noise;
  }
  finding.refuted = hypotheses.deficit() > odds::decisive;
  finding.doubted = !may_search && !hypotheses.search.is_conclusive();
  weigh_alternatives(hypotheses, finding);
  finding.contradicted = is_contradicted(hypotheses, finding.belief);
  finding.accused = is_wrong && is_accused(hypotheses);
  return finding;
}

}  // namespace rangeguard::detail
