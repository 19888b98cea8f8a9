#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <vector>

#include "rangeguard/integrity/status.hpp"
#include "rangeguard/methods/robust/protection/conclusion.hpp"
#include "rangeguard/methods/robust/scene.hpp"

namespace rangeguard::detail {

/// Adds the fresh links that a robot measured and that disagree with where their robots are taken to be.
template <class Scene>
void list_suspect_links(const Scene& scene, Index robot, std::vector<SuspectLink>& list) {
  const auto& swarm = scene.swarm;
  const auto first = std::ptrdiff_t(list.size());
  for_each_link(swarm, robot, [&](const auto& link, const auto& term, const Edge& edge) {
    if (term.fit.muted || !term.fit.fresh || term.fit.agrees() || link.state.way != edge.role) return;
    const SuspectLink suspect{swarm.sensors[link.model()].name, swarm.nodes[robot].id,
                              swarm.nodes[edge.other].id, double(term.residual)};
    const auto is_another_row = [&](const SuspectLink& other) {
      return other.to == suspect.to && other.sensor == suspect.sensor;
    };
    if (std::none_of(list.begin() + first, list.end(), is_another_row)) list.push_back(suspect);
  });
}

/// A change of the ranges' scale in flight is the claims': they have closed in or spread out, all together.
/// This is the point about which they have: the middle of the anchors, or else of the robots. About any
/// other, the whole swarm would have moved as well.
template <class Scene>
typename Scene::Point centre_of_stretch(const Scene& scene) {
  typename Scene::Point sum;
  double count = 0;
  for (Index robot = 0; scene.calibration.is_stretched && robot < scene.swarm.size(); ++robot) {
    if (scene.peers[robot].is_unlocated() || scene.is_anchor(robot) != (scene.swarm.anchor_count() > 0))
      continue;
    sum += scene.position(robot);
    ++count;
  }
  return sum / (std::max)(count, 1.0);
}

/// What that adds to a robot's correction.
template <class Scene>
typename Scene::Point stretch_of(const Scene& scene, Index robot, const typename Scene::Point& centre) {
  if (!scene.calibration.is_stretched || scene.is_anchor(robot)) return {};
  return scene.calibration.stretch * (scene.position(robot) - centre);
}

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
