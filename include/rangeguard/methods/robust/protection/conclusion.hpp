// What has lasted of the judgements on a robot becomes its verdict.
#pragma once

#include "rangeguard/methods/robust/model/links.hpp"
#include "rangeguard/methods/robust/protection/judge.hpp"
#include "rangeguard/methods/robust/protection/majority.hpp"

namespace rangeguard::detail {

/// Why nothing at all can be said of the robot, or `none`.
template <class Scene>
Reason reason_to_withhold(const Scene& scene, Index robot, const Majority& majority) {
  if (is_misfit(scene)) return Reason::misfit;
  return majority.holds(robot) ? Reason::none : Reason::no_majority;
}

/// `status` is what has lasted of the `reason`.
template <class Scalar, class Scene>
Verdict<Scene::dim, Scalar> verdict_of(const Judge<Scene>& judge, Reason reason, Status status,
                                       const Majority& majority) {
  const Scene& scene = judge.scene;
  const auto& node = scene.swarm.nodes[judge.robot];
  const auto& claimed = scene.claims[judge.robot].position;
  const auto& reported = node.has_fix() ? claimed : node.claim.position;
  const bool has_yet_to_last = reason == Reason::none || reason == Reason::position_error;
  Verdict<Scene::dim, Scalar> verdict;
  verdict.id = node.id;
  verdict.reported = reported.vector();
  verdict.clock_offset = node.clock.offset();
  verdict.range_bias = Scalar(judge.state.radio.bias() + scene.calibration.bias);
  verdict.status = status;
  verdict.reason = status == Status::faulty                          ? Reason::position_error
                   : status == Status::unverified && has_yet_to_last ? Reason::near_limit
                                                                     : reason;
  if (reason_to_withhold(scene, judge.robot, majority) != Reason::none) return verdict;

  const auto correction = judge.state.standing.correction() + judge.stretch + (claimed - reported);
  verdict.correction = correction.template vector<Scalar>();
  verdict.integrity = Scalar(correction.norm());
  if (majority.fixes_frame(judge.robot) || !judge.state.standing.is_excluded()) {
    const Spread bounds = judge.bounds();
    verdict.bound_horizontal = Scalar(bounds.horizontal);
    verdict.bound_vertical = Scene::dim == 3 ? Scalar(bounds.vertical) : 0;
  }
  return verdict;
}

/// No blockage reads short for long. If a robot that other links clear does so to an anchor, that leaves the
/// anchor.
template <class Scene>
bool is_outranged(const Scene& scene, Index anchor) {
  const auto edges = scene.swarm.system.pairs.of(anchor);
  return std::any_of(edges.begin(), edges.end(), [&](const Edge& edge) {
    const auto& track = scene.swarm.ranges.links[edge.term].state;
    return track.length - track.metres > scene.limit() + scene.harmless() && track.dissent.is_lasting() &&
           scene.standing(edge.other).was_cleared();
  });
}

/// Ends a robot's epoch: it is judged, and then its history, its standing and its radio each take note.
template <class Scalar, class Scene>
Verdict<Scene::dim, Scalar> conclude(Scene& scene, const Judge<Scene>& judge, const Majority& majority) {
  const Index robot = judge.robot;
  const auto& survey = judge.survey;
  const auto& finding = judge.finding;
  auto& [standing, radio, history, clusters, fix, reviews] = scene.swarm.states[robot];
  auto& node = scene.swarm.nodes[robot];
  const Clock& clock = scene.swarm.clock;
  const Reason withheld = reason_to_withhold(scene, robot, majority);
  const bool is_withheld = withheld != Reason::none;
  const bool is_adrift = standing.has_fix() && majority.is_adrift(robot);

  Showing shown;
  shown.reason = is_withheld && standing.has_fix() ? withheld : judge.reason();
  shown.untested = !standing.has_fix() || majority.is_paused(robot) ||
                   (standing.is_excluded() && survey.agree + survey.disagree == 0);
  shown.unknowable = (is_withheld && !majority.is_paused(robot)) || is_adrift;
  shown.contradicted = is_withheld || judge.is_contradicted();
  shown.doubted = finding.doubted && finding.refuted;
  shown.sample_span = node.is_anchor ? clock.step() : node.claim.interval;
  const Status status = history.follow(shown, clock.now(), clock.step(), scene.options());
  auto verdict = verdict_of<Scalar>(judge, shown.reason, status, majority);
  fix = {robot, verdict.bound_horizontal < Scalar(unbounded), finding.reach, judge.stretch};

  const bool counts = !is_withheld && !scene.calibration.is_stretched;
  const bool consistent =
      counts && survey.agree > survey.disagree && !finding.doubted && !standing.is_excluded();
  standing.conclude(counts && status == Status::healthy ? Record::cleared
                    : consistent                        ? Record::consistent
                                                        : Record::none,
                    finding.refuted, judge.variance(), double(verdict.bound_horizontal));
  if (consistent && survey.disagree == 0) standing.bear_out(clock.step());
  if (is_adrift) standing.start_afresh();
  if (node.is_anchor && (survey.disagree > 0 || standing.is_excluded()))
    standing.hear(is_outranged(scene, robot));
  if (survey.disputed > 0 || radio.skew() != 0) learn_skew(scene, robot);
  radio.follow(survey, consistent, clock.step(), clock.ticks() + node.row, scene.options());
  if (survey.fresh > 0) node.heard = clock.now();
  return verdict;
}

}  // namespace rangeguard::detail
