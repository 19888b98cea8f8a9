// The last stage of an epoch: assessments that have lasted become verdicts, and each robot's state takes
// note.
#pragma once

#include <algorithm>

#include "rangeguard/methods/robust/sensors/radio_bias.hpp"
#include "rangeguard/methods/robust/verdict/judge.hpp"
#include "rangeguard/methods/robust/verdict/majority.hpp"
#include "rangeguard/methods/robust/verdict/suspect_links.hpp"

namespace rangeguard::detail {

template <class Scalar, class Scene>
Verdict<Scene::dim, Scalar> conclude(Scene& scene, Index robot, const Survey<Scene::dim>& survey,
                                     const Finding<Scene::dim>& finding, const Majority& majority) {
  constexpr int dim = Scene::dim;
  constexpr unsigned bias_period = 5;  // epochs; a bias that is known changes slowly
  auto& state = scene.swarm.states[robot];
  auto& node = scene.swarm.nodes[robot];
  const double step = scene.swarm.clock.step();
  const Reason withheld = is_misfit(scene)        ? Reason::misfit
                          : majority.holds(robot) ? Reason::none
                                                  : Reason::no_majority;
  const Assessment seen = assess(scene, robot, survey, finding);
  const Reason reason = withheld == Reason::none || seen.reason == Reason::no_fix ? seen.reason : withheld;

  if (withheld != Reason::none || reason == Reason::no_fix) state.fault = {};
  const bool named = state.fault.update(reason == Reason::position_error, step, scene.options().persistence);
  state.contradiction.update(withheld != Reason::none || (finding.contradicted && !named), step,
                             scene.options().persistence);

  Verdict<dim, Scalar> verdict;
  verdict.id = node.id;
  verdict.reported = scene.peers[robot].claim;
  verdict.range_bias = Scalar(state.bias + scene.calibration.bias);
  verdict.status = named                                           ? Status::faulty
                   : reason == Reason::none && state.fault.quiet() ? Status::healthy
                                                                   : Status::unverified;
  verdict.reason = named ? Reason::position_error : reason;
  if (verdict.status == Status::unverified && (reason == Reason::none || reason == Reason::position_error)) {
    verdict.reason = Reason::near_limit;
  }
  if (withheld == Reason::none) {
    verdict.correction = state.standing.correction().template cast<Scalar>();
    verdict.integrity = verdict.correction.norm();
  }
  if (withheld == Reason::none && (majority.fixes_frame(robot) || !state.standing.is_excluded())) {
    verdict.bound_horizontal = Scalar(seen.bounds.horizontal);
    verdict.bound_vertical = dim == 3 ? Scalar(seen.bounds.vertical) : 0;
  }

  const bool consistent = withheld == Reason::none && survey.agree > survey.disagree && !finding.doubted;
  const bool sure =
      node.claim.accuracy.horizontal <= assume::trusted_sigma * scene.limit();  // or a jump may mend it
  state.standing.conclude(verdict.status == Status::healthy ? Record::cleared
                          : consistent && sure              ? Record::consistent
                                                            : Record::none,
                          finding.refuted, seen.variance);
  if (reason == Reason::position_error && named) state.named_at = scene.now();
  if (finding.doubted && finding.refuted) state.doubted_at = scene.now();
  state.reading_age = survey.age;
  state.stuck = survey.is_stuck();
  state.forgery.update(survey.self_serving > 0, step, scene.options().persistence);
  state.sparse = survey.fresh < 2 * dim;
  if (survey.fresh > 0) node.heard = scene.now();
  const bool due =
      state.bias_age < assume::settling || (scene.swarm.clock.ticks() + node.id) % bias_period == 0;
  if (due && consistent && !state.standing.is_excluded() &&
      (state.bias_age < assume::settling || !survey.is_strained(survey.disagree * cost::wild_reading)) &&
      survey.range_weight > 0) {
    const double span = (std::min)(step * (state.bias_age < assume::settling ? 1 : bias_period), 1.0);
    state.bias = learn_radio_bias(state.bias, state.bias_age, span, survey, scene.options());
    state.bias_age = (std::min)(state.bias_age + span, assume::calibration_memory);
  }
  if (majority.is_adrift(robot) && state.standing.has_fix()) {
    state.standing.forget();
    state.fault = {};
  }
  return verdict;
}

}  // namespace rangeguard::detail
