// The last stage of an epoch: it concludes every robot's, and fills in the report.
#pragma once

#include <algorithm>
#include <cmath>
#include <vector>

#include "rangeguard/methods/robust/protection/conclusion.hpp"

namespace rangeguard::detail {

/// Adds the fresh links that a robot measured and that disagree with where their robots are taken to be.
template <class Swarm>
void list_suspect_links(const Swarm& swarm, Index robot, std::vector<SuspectLink>& list) {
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

class Reporter {
 public:
  void reserve(std::size_t robots) { shares_.reserve(robots); }

  /// The `explainer` gives each robot's survey and finding.
  template <class Execution, class Scene, class Explainer, class Scalar>
  void write(Scene& scene, const Explainer& explainer, const Majority& majority,
             Report<Scene::dim, Scalar>& report) {
    scene.swarm.shape(report);
    shares_.resize(scene.swarm.size());
    const auto centre = centre_of_stretch(scene);
    for_each_inlined<Execution>(scene.swarm.size(), [&](Index robot) {
      auto& verdict = scene.swarm.row_of(robot, report);
      prefetch(verdict);
      const Judge<Scene> judge(scene, robot, explainer.survey_of(robot), explainer.finding_of(scene, robot),
                               majority.footing_of(robot), centre);
      conclude(scene, judge, verdict);
      const bool counts = !scene.is_anchor(robot) && verdict.reason != Reason::no_fix;
      shares_[robot] = {counts ? double(verdict.integrity) : 0,
                        counts && verdict.reason == Reason::no_majority, judge.state.history.is_alarming(),
                        judge.survey.disagree > 0 && judge.footing.is_held};
    });

    const RangeCalibration& calibration = scene.calibration;
    report.range_bias = Scalar(calibration.bias);
    report.range_scale = Scalar(calibration.scale);
    report.range_sigma = Scalar(std::sqrt(square(scene.options().range_sigma) + calibration.extra_variance));
    report.suspect_links.clear();
    report.alarm = false;
    double integrity = 0;
    std::size_t without_majority = 0;
    for (Index robot = 0; robot < shares_.size(); ++robot) {
      integrity += shares_[robot].integrity;
      without_majority += std::size_t{shares_[robot].lacks_majority};
      report.alarm = report.alarm || shares_[robot].alarms;
      if (shares_[robot].dissents) list_suspect_links(scene.swarm, robot, report.suspect_links);
    }
    report.integrity = Scalar(integrity);
    report.majority = !is_misfit(scene) && 2 * without_majority <= report.robots.size();
  }

 private:
  /// One robot's, in what is said of the swarm.
  struct Share {
    double integrity = 0;
    bool lacks_majority = false;
    bool alarms = false;
    bool dissents = false;
  };

  FlatArray<Share> shares_;
};

}  // namespace rangeguard::detail
