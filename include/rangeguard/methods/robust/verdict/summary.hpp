#pragma once

#include <cmath>

#include "rangeguard/methods/robust/verdict/judge.hpp"
#include "rangeguard/methods/robust/verdict/majority.hpp"
#include "rangeguard/methods/robust/verdict/suspect_links.hpp"

namespace rangeguard::detail {

/// Fills in a report around the verdicts that it holds. `survey_of(robot)` gives a `Survey`.
template <class Scene, class SurveyOf, class Scalar>
void summarize(const Scene& scene, const SurveyOf& survey_of, const Majority& majority,
               Report<Scene::dim, Scalar>& report) {
  const Calibration& calibration = scene.calibration;
  report.range_bias = Scalar(calibration.bias);
  report.range_scale = Scalar(calibration.scale());
  report.range_sigma = Scalar(std::sqrt(square(scene.options().range_sigma) + calibration.extra_variance));
  report.integrity = 0;
  std::size_t outvoted = 0;
  for (const auto& verdict : report.robots) {
    report.integrity += verdict.reason == Reason::no_fix ? 0 : verdict.integrity;
    outvoted += verdict.reason == Reason::no_majority ? 1U : 0U;
  }
  report.majority = !is_misfit(scene) && 2 * outvoted <= report.robots.size();
  report.alarm = false;
  report.suspect_links.clear();
  for (Index robot = 0; robot < scene.swarm.size(); ++robot) {
    report.alarm = report.alarm || scene.swarm.states[robot].history.is_alarming();
    if (survey_of(robot).disagree > 0 && majority.holds(robot))
      list_suspect_links(scene, robot, report.suspect_links);
  }
}

}  // namespace rangeguard::detail
