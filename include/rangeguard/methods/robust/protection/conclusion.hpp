// What has lasted of the judgements on a robot becomes its verdict.
#pragma once

#include "rangeguard/integrity/report.hpp"
#include "rangeguard/methods/robust/model/links.hpp"
#include "rangeguard/methods/robust/protection/judge.hpp"

namespace rangeguard::detail {

/// `status` is what has lasted of the `reason`.
template <class Scene, class Scalar>
void write_verdict(const Judge<Scene>& judge, Reason reason, Status status,
                   Verdict<Scene::dim, Scalar>& verdict) {
  using Point = typename Scene::Point;
  const auto& node = judge.scene.swarm.nodes[judge.robot];
  const Point& claimed = judge.scene.claims[judge.robot].position;
  const Point& reported = node.has_fix() ? claimed : node.claim.position;
  const bool has_yet_to_last = reason == Reason::none || reason == Reason::position_error;
  const Point correction = judge.withheld == Reason::none
                               ? judge.state.standing.correction() + judge.stretch + (claimed - reported)
                               : Point{};
  const Spread bounds = judge.bounds();
  verdict.id = node.id;
  verdict.status = status;
  verdict.reason = status == Status::faulty                          ? Reason::position_error
                   : status == Status::unverified && has_yet_to_last ? Reason::near_limit
                                                                     : reason;
  verdict.reported = reported.vector();
  verdict.correction = correction.template vector<Scalar>();
  verdict.integrity = Scalar(correction.norm());
  verdict.bound_horizontal = Scalar(bounds.horizontal);
  verdict.bound_vertical = Scene::dim == 3 ? Scalar(bounds.vertical) : 0;
  verdict.range_bias = Scalar(judge.state.radio.bias() + judge.scene.calibration.bias);
  verdict.clock_offset = node.clock.offset();
}

/// No blockage reads short for long. If a robot that other links clear does so to an anchor, that leaves the
/// anchor.
template <class Scene>
bool is_outranged(const Scene& scene, Index anchor) {
  const auto edges = scene.swarm.system.pairs.of(anchor);
  return std::any_of(edges.begin(), edges.end(), [&](const Edge& edge) {
    const auto& track = scene.swarm.ranges.links[edge.term].state;
    return track.length - track.metres > scene.limit() + scene.harmless() && track.dissent.is_lasting() &&
           scene.peers[edge.other].was_cleared;
  });
}

/// Ends a robot's epoch: it is judged, and then its history, its standing and its radio each take note.
template <class Scene, class Scalar>
void conclude(Scene& scene, const Judge<Scene>& judge, Verdict<Scene::dim, Scalar>& verdict) {
  const Index robot = judge.robot;
  const auto& survey = judge.survey;
  const auto& finding = judge.finding;
  auto& [standing, radio, history, clusters, fix, reviews] = scene.swarm.states[robot];
  auto& node = scene.swarm.nodes[robot];
  const Clock& clock = scene.swarm.clock;
  const bool is_withheld = judge.withheld != Reason::none;
  const bool is_adrift = standing.has_fix() && judge.footing.is_adrift;

  Showing shown;
  shown.reason = judge.reason();
  shown.untested = !standing.has_fix() || judge.footing.is_paused ||
                   (standing.is_excluded() && survey.agree + survey.disagree == 0);
  shown.unknowable = (is_withheld && !judge.footing.is_paused) || is_adrift;
  shown.contradicted = is_withheld || judge.is_contradicted();
  shown.doubted = finding.doubted && finding.refuted;
  shown.near_mirror = judge.solo.mirror > 0 && survey.agree == Scene::dim;
  shown.sample_span = node.is_anchor ? clock.step() : node.claim.interval;
  const Status status = history.follow(shown, clock.now(), clock.step(), scene.options());
  write_verdict(judge, shown.reason, status, verdict);
  fix = {robot, verdict.bound_horizontal < Scalar(unbounded), finding.reach, judge.stretch};

  const bool counts = !is_withheld && !scene.calibration.is_stretched;
  const bool consistent =
      counts && survey.agree > survey.disagree && !finding.doubted && !standing.is_excluded();
  standing.conclude(counts && status == Status::healthy ? Record::cleared
                    : consistent                        ? Record::consistent
                                                        : Record::none,
                    finding.refuted, judge.variance(), double(verdict.bound_horizontal));
  // Claims that broke off together agree with each other, so they must also be tied to the rest.
  if (consistent && survey.disagree == 0 && clusters.reach < 2 * scene.limit())
    standing.bear_out(clock.step());
  if (is_adrift) standing.start_afresh();
  if (node.is_anchor && (survey.disagree > 0 || standing.is_excluded()))
    standing.hear(is_outranged(scene, robot));
  if (survey.disputed > 0 || radio.skew() != 0) learn_skew(scene, robot);
  radio.follow(survey, consistent, clock.step(), clock.ticks() + node.row, scene.options());
  if (survey.fresh > 0) node.heard = clock.now();
}

}  // namespace rangeguard::detail
