// Assessments that have lasted become verdicts.
#pragma once

#include "rangeguard/methods/robust/verdict/judge.hpp"
#include "rangeguard/methods/robust/verdict/majority.hpp"

namespace rangeguard::detail {

/// Why nothing at all can be said of the robot, or `none`.
template <class Scene>
Reason reason_to_withhold(const Scene& scene, Index robot, const Majority& majority) {
  if (is_misfit(scene)) return Reason::misfit;
  return majority.holds(robot) ? Reason::none : Reason::no_majority;
}

/// `status` is what has lasted of the assessment.
template <class Scalar, class Scene>
Verdict<Scene::dim, Scalar> verdict_on(const Scene& scene, Index robot, const Assessment& seen, Status status,
                                       const Majority& majority) {
  const auto& state = scene.swarm.states[robot];
  Verdict<Scene::dim, Scalar> verdict;
  verdict.id = scene.swarm.nodes[robot].id;
  verdict.reported = scene.peers[robot].claim.vector();
  verdict.range_bias = Scalar(state.radio.bias() + scene.calibration.bias);
  verdict.status = status;
  const bool has_yet_to_last = seen.reason == Reason::none || seen.reason == Reason::position_error;
  verdict.reason = status == Status::faulty                          ? Reason::position_error
                   : status == Status::unverified && has_yet_to_last ? Reason::near_limit
                                                                     : seen.reason;
  if (reason_to_withhold(scene, robot, majority) != Reason::none) return verdict;

  verdict.correction = state.standing.correction().template vector<Scalar>();
  verdict.integrity = Scalar(state.standing.correction().norm());
  if (majority.fixes_frame(robot) || !state.standing.is_excluded()) {
    verdict.bound_horizontal = Scalar(seen.bounds.horizontal);
    verdict.bound_vertical = Scene::dim == 3 ? Scalar(seen.bounds.vertical) : 0;
  }
  return verdict;
}

/// Ends a robot's epoch: it is assessed, and then its history, its standing and its radio each take note.
template <class Scalar, class Scene>
Verdict<Scene::dim, Scalar> conclude(Scene& scene, Index robot, const Survey<Scene::dim>& survey,
                                     const Finding<Scene::dim>& finding, const Protection& protection,
                                     const Majority& majority) {
  auto& [standing, radio, reviews, history] = scene.swarm.states[robot];
  auto& node = scene.swarm.nodes[robot];
  const Clock& clock = scene.swarm.clock;
  const Reason withheld = reason_to_withhold(scene, robot, majority);
  const bool is_withheld = withheld != Reason::none;
  const bool is_adrift = majority.is_adrift(robot) && standing.has_fix();
  Assessment seen = assess(scene, robot, survey, finding, protection);
  if (is_withheld && standing.has_fix()) seen.reason = withheld;

  const Status status = history.follow(
      seen.reason, is_withheld || is_adrift || !standing.has_fix(), is_withheld || finding.contradicted,
      finding.doubted && finding.refuted, clock, scene.options().persistence);
  auto verdict = verdict_on<Scalar>(scene, robot, seen, status, majority);

  // A receiver that states a poor accuracy may jump to mend its error, so its claim earns no record by
  // agreeing.
  const bool consistent = !is_withheld && survey.agree > survey.disagree && !finding.doubted;
  const bool sure = node.claim.accuracy.horizontal <= assume::trusted_sigma * scene.limit();
  standing.conclude(status == Status::healthy ? Record::cleared
                    : consistent && sure      ? Record::consistent
                                              : Record::none,
                    finding.refuted, seen.variance);
  radio.follow(survey, consistent && !standing.is_excluded(), clock.step(), clock.ticks() + node.row,
               scene.options());
  if (is_adrift) standing.forget();
  if (survey.fresh > 0) node.heard = clock.now();
  return verdict;
}

}  // namespace rangeguard::detail
