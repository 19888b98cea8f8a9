// From one robot's survey and finding to its bounds, its status and the reason for it.
#pragma once

#include <algorithm>
#include <cmath>
#include <limits>

#include "rangeguard/integrity/report.hpp"
#include "rangeguard/methods/robust/scene.hpp"
#include "rangeguard/methods/robust/verdict/protection.hpp"

namespace rangeguard::detail {

/// What one epoch shows of a robot. It has yet to last.
struct Assessment {
  Reason reason = Reason::none;
  Spread bounds;
  Spread variance;  ///< of its position, as its neighbours should take it
};

/// The ranges scatter so much more than stated that no verdict would mean anything.
template <class Scene>
bool is_misfit(const Scene& scene) {
  return scene.calibration.extra_variance > square(scene.harmless());
}

/// The first thing that stands between a robot and `healthy`.
template <class Scene>
Reason reason_for(const Scene& scene, Index robot, const Survey<Scene::dim>& survey,
                  const Finding<Scene::dim>& finding, const LinkFix<Scene::dim>& fix) {
  const auto& state = scene.swarm.states[robot];
  const double limit = scene.limit();
  const bool disputed = scene.now() < state.docket.disputed_until;
  if (!state.standing.has_fix()) return Reason::no_fix;
  if (finding.accused && (!disputed || state.history.is_named())) return Reason::position_error;
  if (2 * survey.stuck > survey.links) return Reason::stuck_radio;
  if (finding.contradicted || disputed || state.standing.belief() == Belief::unlocated)
    return Reason::contradiction;
  if (survey.agree + survey.disagree < 2 || survey.fresh == 0) return Reason::too_few_links;
  // A false claim that wanders may pass where the links can hardly tell it from the truth, as at its mirror
  // image. So one that was lately named needs a spare link, and a wider margin.
  const bool lately_named = state.history.was_lately_named(scene.now());
  if (survey.agree <= Scene::dim && lately_named) return Reason::too_few_links;
  const bool doubted =
      finding.doubted || state.history.was_lately_doubted(scene.now(), scene.options().persistence);
  if (doubted || survey.agree < 2 || survey.agree <= survey.disagree) {
    return state.standing.is_excluded() ? Reason::near_limit : Reason::contradiction;
  }
  if (fix.largest_error(lately_named ? sigmas::protection : sigmas::clearance, scene.has_height(robot)) <
      limit)
    return Reason::none;
  if (scene.swarm.nodes[robot].claim.accuracy.horizontal > assume::trusted_sigma * limit)
    return Reason::low_accuracy;
  if (square(sigmas::clearance) * fix.variance().horizontal < square(scene.harmless()))
    return Reason::near_limit;
  if (scene.calibration.extra_variance > square(2 * scene.options().range_sigma)) return Reason::misfit;
  return survey.agree <= Scene::dim ? Reason::too_few_links : Reason::geometry;
}

template <class Scene>
Assessment assess(const Scene& scene, Index robot, const Survey<Scene::dim>& survey,
                  const Finding<Scene::dim>& finding) {
  constexpr double unknown = std::numeric_limits<double>::infinity();
  const auto& peer = scene.peers[robot];
  const auto& standing = scene.standing(robot);
  const double limit = scene.limit();
  const double height = square(assume::height_error * limit) + scene.claim_variance(robot).vertical +
                        (standing.has_fix() ? peer.offset.squaredNorm() : square(survey.length));
  const double bias =
      square(scene.options().range_sigma *
             (peer.is_believed() ? assume::learned_bias_error : assume::unlearned_bias_error)) +
      scene.calibration.variance_at(survey.length);
  const LinkFix<Scene::dim> fix(survey, peer.offset, height, bias, limit);

  Assessment result{reason_for(scene, robot, survey, finding, fix), {unknown, unknown}, {}};
  result.variance = {assume::shared_error * fix.variance().horizontal + square(finding.reach.horizontal),
                     fix.variance().vertical + square(finding.reach.vertical)};
  const bool pinned =
      peer.belief != Belief::unlocated && survey.agree >= 2 && survey.agree > survey.disagree &&
      scene.now() >= scene.swarm.states[robot].docket.disputed_until &&
      square(sigmas::protection) * fix.variance().horizontal < square(2 * survey.length + limit);
  if (pinned) {
    const double speed = (std::max)(assume::fast_drift * limit, 2 * std::sqrt(peer.drift_variance));
    // Against anchors, an error that the believed robots share is an error too, and more witnesses do not
    // lessen it.
    const bool independent = peer.is_believed() && scene.swarm.size() == scene.swarm.robot_count();
    result.bounds = protection_levels(fix, independent ? 1 : assume::shared_error, survey,
                                      standing.correction(), finding.reach, peer.carry_variance(0),
                                      scene.is_anchor(robot) ? 0 : speed * survey.age);
  }
  return result;
}

}  // namespace rangeguard::detail
