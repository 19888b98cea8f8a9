#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>

#include "rangeguard/methods/robust/protection/conclusion.hpp"
#include "rangeguard/methods/robust/protection/suspect_links.hpp"

namespace rangeguard::detail {

/// The last stage of an epoch: it concludes every robot's, and fills in the report.
class Reporter {
 public:
  void reserve(std::size_t robots) { subtotals_.reserve(robots / run + 1); }

  /// The `explainer` gives each robot's survey and finding.
  template <class Execution, class Scene, class Explainer, class Scalar>
  void write(Scene& scene, const Explainer& explainer, const Majority& majority,
             Report<Scene::dim, Scalar>& report) {
    scene.swarm.shape(report);
    const auto centre = centre_of_stretch(scene);
    subtotals_.resize((scene.swarm.size() + run - 1) / run);
    Execution::for_each(static_cast<Index>(subtotals_.size()), [&](Index part) {
      subtotals_[part] = conclude_run(scene, explainer, majority, centre, part * run, report);
    });
    summarize(scene, report);
  }

 private:
  static constexpr Index run = 8;  ///< robots

  struct Subtotal {
    double integrity = 0;
    Index without_majority = 0;
    bool alarm = false;
    std::uint8_t dissenters = 0;  ///< a bit for each robot that may have suspect links
  };

  template <class Scene, class Explainer, class Scalar>
  [[gnu::flatten]] static Subtotal conclude_run(Scene& scene, const Explainer& explainer,
                                                const Majority& majority, const typename Scene::Point& centre,
                                                Index first, Report<Scene::dim, Scalar>& report) {
    Subtotal total;
    for (Index robot = first; robot < (std::min)(first + run, scene.swarm.size()); ++robot) {
      const auto& survey = explainer.survey_of(robot);
      const Judge<Scene> judge(scene, robot, survey, explainer.finding_of(scene, robot),
                               stretch_of(scene, robot, centre));
      const auto& verdict = scene.swarm.row_of(robot, report) = conclude<Scalar>(scene, judge, majority);
      total.alarm = total.alarm || scene.swarm.states[robot].history.is_alarming();
      if (survey.disagree > 0 && majority.holds(robot))
        total.dissenters |= std::uint8_t(1U << (robot - first));
      if (scene.is_anchor(robot)) continue;
      total.integrity += verdict.reason == Reason::no_fix ? 0 : double(verdict.integrity);
      total.without_majority += Index{verdict.reason == Reason::no_majority};
    }
    return total;
  }

  template <class Scene, class Scalar>
  void summarize(const Scene& scene, Report<Scene::dim, Scalar>& report) const {
    const RangeCalibration& calibration = scene.calibration;
    report.range_bias = Scalar(calibration.bias);
    report.range_scale = Scalar(calibration.scale);
    report.range_sigma = Scalar(std::sqrt(square(scene.options().range_sigma) + calibration.extra_variance));
    report.suspect_links.clear();
    Subtotal total;
    for (Index part = 0; part < subtotals_.size(); ++part) {
      const Subtotal& each = subtotals_[part];
      total = {total.integrity + each.integrity, total.without_majority + each.without_majority,
               total.alarm || each.alarm};
      for (Index robot = part * run, left = each.dissenters; left != 0; ++robot, left /= 2) {
        if (left % 2 == 1) list_suspect_links(scene, robot, report.suspect_links);
      }
    }
    report.integrity = Scalar(total.integrity);
    report.majority = !is_misfit(scene) && 2 * total.without_majority <= report.robots.size();
    report.alarm = total.alarm;
  }

  FlatArray<Subtotal> subtotals_;
};

}  // namespace rangeguard::detail
