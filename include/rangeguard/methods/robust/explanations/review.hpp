// The competing explanations of one robot's links: its claim is right, its radio is biased, it is somewhere
// else, or it could be anywhere. Under each, any link may be bad.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>

#include "rangeguard/methods/robust/explanations/accusation.hpp"
#include "rangeguard/methods/robust/explanations/hypotheses.hpp"

namespace rangeguard::detail {

struct BiasedRadio {
  double bias = 0;  ///< m to add to the radio's
  double cost = cost::impossible;
};

/// A radio met for the first time may well be odd, and an odd one may turn out typical. But a known bias only
/// drifts, so what changes within seconds is a position.
template <class Scene>
BiasedRadio blame_radio(Hypotheses<Scene>& hypotheses) {
  const auto spheres = hypotheses.sound.ranges();
  const Radio& radio = hypotheses.state.radio;
  const double limit = hypotheses.scene.limit();
  if (spheres.size() <= Scene::dim || hypotheses.claim.cost < cost::fault ||
      hypotheses.scene.is_self_evident(hypotheses.robot))
    return {};

  std::array<double, Witnesses<Scene>::most> excess{};
  for (std::size_t k = 0; k < spheres.size(); ++k) excess[k] = spheres.first[k].excess();
  const auto median = excess.begin() + spheres.size() / 2;
  std::nth_element(excess.begin(), median, excess.begin() + spheres.size());
  const double total =
      std::clamp(radio.bias() + *median, -assume::largest_bias * limit, assume::largest_bias * limit);
  if (!radio.is_new() && 2 * std::abs(total) >= std::abs(radio.bias())) return {};

  const double change = total - radio.bias();
  hypotheses.sound.add_bias(change);
  const double links = hypotheses.near_claim().cost;
  hypotheses.sound.add_bias(-change);
  return {change, links + odd_bias_cost(total, limit)};
}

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
  const auto reach_to = [&](const typename Scene::Point& offset) {
    finding.reach.horizontal =
        (std::max)(finding.reach.horizontal, std::sqrt((offset - held.offset).horizontal_squared()));
    finding.reach.vertical =
        (std::max)(finding.reach.vertical, std::sqrt((offset - held.offset).vertical_squared()));
  };
  for (const auto& alternative : hypotheses.search.found()) {
    if (alternative.cost > bar) continue;
    reach_to(alternative.offset);
    finding.doubted = finding.doubted || hypotheses.length(alternative.offset) > harmful;
  }
  if (finding.belief != Belief::located ||
      hypotheses.count_ranges([](const auto& each) { return !each.vouches; }) == 0)
    return;

  // Located robots may be mirrored together, so only those that vouch for it can rule that out.
  const auto image = mirror_image(held.offset, hypotheses.free.ranges(), true);
  double worse_by = 0;
  for (const auto& each : hypotheses.free.ranges())
    worse_by += each.vouches ? each.cost(image) - each.cost(held.offset) : 0;
  if (worse_by < odds::negligible) reach_to(image);
}

template <class Scene>
Finding<Scene::dim> review(const Scene& scene, Index robot, bool may_search) {
  Hypotheses<Scene> hypotheses(scene, robot);
  const auto& standing = hypotheses.standing;
  if (hypotheses.free.count() == 0) return {standing.belief(), standing.correction()};
  const bool excluded = standing.is_excluded();
  Finding<Scene::dim> finding;
  finding.searched = hypotheses.evaluate(may_search);
  finding.offset = hypotheses.best().offset;

  const double error =
      hypotheses.anywhere() < hypotheses.best().cost ? unbounded : hypotheses.length(finding.offset);
  const int others = scene.is_anchor(robot) ? scene.moved_anchors - int{excluded} : 0;
  const double claim = hypotheses.claim.cost;
  const double fault = hypotheses.elsewhere() + fault_cost(scene, robot, error, others);
  if (const BiasedRadio radio = blame_radio(hypotheses); radio.cost < (std::min)(claim, fault)) {
    finding.bias = radio.bias;
    finding.gain = (excluded ? fault : claim) - radio.cost;
    return finding;
  }

  const bool persists =
      error > scene.harmless() && standing.bears_burden_of_proof() && hypotheses.deficit() > -odds::noise;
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
