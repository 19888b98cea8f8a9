// From all that an epoch shows of one robot to its bounds, and the reason why it is not healthy.
#pragma once

#include <algorithm>
#include <cmath>

#include "rangeguard/methods/robust/protection/majority.hpp"
#include "rangeguard/methods/robust/protection/solo.hpp"

namespace rangeguard::detail {

/// The ranges scatter so much more than stated that no verdict would mean anything.
template <class Scene>
bool is_misfit(const Scene& scene) {
  return scene.calibration.extra_variance > square(scene.harmless());
}

template <class Scene>
struct Judge {
  static constexpr int dim = Scene::dim;

  /// The claims may have stretched about the `centre`.
  Judge(const Scene& given, Index subject, const Survey<dim>& sums, const Finding<dim>& found, Footing stands,
        const Axes<dim>& centre)
      : scene(given),
        robot(subject),
        state(given.swarm.states[subject]),
        survey(sums),
        finding(found),
        footing(stands),
        withheld(is_misfit(given) ? Reason::misfit
                 : stands.is_held ? Reason::none
                                  : Reason::no_majority),
        solo(protect_solo(given, subject, sums, found)),
        disputed(given.now() < state.reviews.disputed_until) {
    if (!scene.calibration.is_stretched || scene.is_anchor(robot)) return;
    stretch = scene.calibration.stretch * (scene.position(robot) - centre);
    stretch_length = stretch.norm();
  }

  /// The first thing that stands between it and `healthy`.
  Reason reason() const {
    const double limit = scene.limit();
    if (!state.standing.has_fix()) return Reason::no_fix;
    if (withheld != Reason::none) return withheld;
    if (is_accused()) return Reason::position_error;
    if (2 * survey.stuck > survey.links) return Reason::stuck_radio;
    if (is_contradicted() || disputed || state.standing.belief() == Belief::unlocated)
      return Reason::contradiction;
    if (survey.agree + survey.disagree < 2 || survey.fresh == 0) return Reason::too_few_links;
    // A false claim that wanders may pass where the links can hardly tell it from the truth, as at its mirror
    // image. So one that was lately named, or may have crossed over, needs a spare link.
    if (!survey.has_redundancy(redundancy::detects) &&
        (state.history.was_lately_named(scene.now()) || state.history.was_lately_near_mirror(scene.now())))
      return Reason::too_few_links;
    if (finding.doubted || state.history.was_lately_doubted(scene.now(), scene.options().persistence) ||
        !is_borne_out())
      return state.standing.is_excluded() ? Reason::near_limit : Reason::contradiction;
    if (reach() < limit) return Reason::none;
    if (scene.swarm.nodes[robot].claim.accuracy.horizontal > assume::trusted_sigma * limit)
      return Reason::low_accuracy;
    if (square(scene.clearance) * (std::max)(solo.level.major(), state.clusters.vaguest.major()) <
        square(scene.harmless()))
      return Reason::near_limit;
    if (scene.calibration.extra_variance > square(2 * scene.options().range_sigma)) return Reason::misfit;
    return survey.has_redundancy(redundancy::detects) ? Reason::geometry : Reason::too_few_links;
  }

  bool is_contradicted() const { return finding.contradicted || stretch_length > scene.limit(); }

  Spread bounds() const {
    // As a cluster moves its links turn, and so see it less than the linearization has it.
    const double linear = scene.is_anchor(robot) ? 0 : state.clusters.bound;
    const double together = linear * (1 + square(2 * linear / (survey.length + scene.limit())));
    const double farthest = 2 * survey.length + scene.limit();  // beyond it, no linearization holds
    const bool pinned = !scene.peers[robot].is_unlocated() && is_borne_out() && !disputed &&
                        linear < farthest &&
                        square(sigmas::protection) * solo.level.major() < square(farthest);
    if (!pinned || withheld != Reason::none || (state.standing.is_excluded() && !footing.is_fixed))
      return {unbounded, unbounded};
    return {(std::max)(solo.bounds.horizontal, together) + stretch_length,
            solo.bounds.vertical + stretch_length};
  }

  /// Of its position, as its neighbours should take it while it is excluded.
  Spread variance() const {
    return {assume::shared_error * solo.level.major() + square(finding.reach.horizontal),
            solo.height_variance + square(finding.reach.vertical)};
  }

  const Scene& scene;
  Index robot;
  const typename RobustParts<typename Scene::Swarm::Sensor>::RobotState& state;
  const Survey<dim>& survey;
  const Finding<dim>& finding;
  Footing footing;
  Reason withheld;  ///< why nothing at all can be said of it, if so
  SoloProtection solo;
  bool disputed;
  Axes<dim> stretch;  ///< what a change of scale adds to its correction
  double stretch_length = 0;

 private:
  bool is_borne_out() const { return survey.agree >= 2 && survey.agree > survey.disagree; }

  /// The largest error that is not ruled out, whether it is off alone, in a cluster, or by a change of scale.
  double reach() const {
    const auto& peer = scene.peers[robot];
    const double together =
        state.clusters.reach + (peer.is_believed() ? 0 : std::sqrt(peer.offset.horizontal_squared()));
    const double by_scale =
        scene.calibration.is_stretched ? stretch_length : std::abs(scene.calibration.stretch) * survey.length;
    return (std::max)(solo.reach, together) + by_scale;
  }

  bool is_accused() const {
    const auto& peer = scene.peers[robot];
    if (stretch_length > 0)
      return (finding.accused || peer.is_believed()) &&
             (peer.offset + stretch).norm() > scene.limit() + scene.harmless();
    return finding.accused && (state.history.is_named() || (!disputed && outreaches_witnesses()));
  }

  /// As much of an error as its witnesses could share may as well be theirs, so some must be left over. But
  /// one fault is likelier than several, unless it is that of a survey.
  bool outreaches_witnesses() const {
    double shared = 0;
    scene.swarm.system.for_each_neighbour(robot, [&](Index witness) {
      if (scene.peers[witness].is_believed() && !scene.is_anchor(witness))
        shared = (std::max)(shared, scene.swarm.states[witness].clusters.reach);
    });
    // Level ranges hardly see a height, so a large one may stand for a small shift of witnesses that are
    // loose.
    const Axes<dim>& offset = scene.peers[robot].offset;
    const bool is_loose = shared > scene.limit() + scene.harmless();
    const double error = std::sqrt(is_loose ? offset.horizontal_squared() : offset.squared());
    return scene.is_self_evident(robot) ||
           error > (std::min)(shared + scene.harmless() / 2,
                              scene.is_anchor(robot) ? unbounded : 2 * scene.limit());
  }
};

}  // namespace rangeguard::detail
