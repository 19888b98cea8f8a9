// How far a robot could be off on its own: its links' fix, held against its claim and its corrected position.
#pragma once

#include <algorithm>
#include <cmath>

#include "rangeguard/integrity/fix.hpp"
#include "rangeguard/methods/robust/model/noise.hpp"
#include "rangeguard/methods/robust/scene.hpp"

namespace rangeguard::detail {

/// Where a robot's links put it, as an offset from its claim.
template <int Dim>
struct LinkFix {
  /// From a survey made at the offset `from`. In any direction, links hold it within twice their length.
  /// `bias` is the variance of what remains of its radio's bias.
  LinkFix(const Survey<Dim>& survey, const Axes<Dim>& from, double alert_limit, double bias) {
    const double ridge = 1 / square(2 * survey.length + alert_limit);
    covariance = survey.information.plus_diagonal(ridge, ridge, ridge).inverse();
    offset = from + covariance.times(survey.pull);
    swing = covariance.times(survey.lever);
    covariance.add(swing, bias);
  }

  /// A height that the links cannot see is taken as claimed, with this variance.
  void take_claimed_height(double variance) {
    if constexpr (Dim == 2) return;
    const Axes<Dim> column{covariance.xz, covariance.yz, covariance.zz};
    const double gain = 1 / (covariance.zz + variance);
    covariance.add(column, -gain);
    offset -= (gain * offset.z) * column;
    swing -= (gain * swing.z) * column;
  }

  /// A shift s across its ranges lengthens them by s² / 2 length. That swings the fix back, and all the way
  /// at the mirror image. Returns the level distance to that, if the way there is within so many sigmas.
  double mirror_within(double by, double length) const {
    const Axes<Dim> level{swing.x, swing.y};
    return square(2 * by) * level.dot(covariance.times(level)) > square(length) ? 2 * length / level.norm()
                                                                                : 0;
  }

  Symmetric<Dim> covariance;
  Axes<Dim> offset;
  Axes<Dim> swing;  ///< of the offset, for each metre that all its ranges read longer
};

struct SoloProtection {
  Ellipse level;               ///< of its links' fix
  double height_variance = 0;  ///< likewise
  double reach = 0;            ///< m of level error that they cannot rule out
  double mirror = 0;           ///< m to its mirror image, if it may have reached that
  Spread bounds;               ///< under the explanation held, and under each alternative
};

template <class Scene>
SoloProtection protect_solo(const Scene& scene, Index robot, const Survey<Scene::dim>& survey,
                            const Finding<Scene::dim>& finding) {
  const auto& peer = scene.peers[robot];
  const auto& claim = scene.claims[robot];

  const double limit = scene.limit();
  LinkFix<Scene::dim> fix(survey, peer.offset, limit, bias_variance(scene, robot, survey.length));
  fix.covariance = fix.covariance.plus_diagonal(claim.scatter, claim.scatter, claim.scatter);
  SoloProtection solo;
  LinkFix<Scene::dim> level = fix;
  level.take_claimed_height(square(assume::height_error * limit) + claim.stated.variance.vertical);
  solo.level = {level.offset, level.covariance};
  solo.height_variance = fix.covariance.zz;

  const double by = scene.clearance;
  // What was learned as its radio's bias may have been its error, so the fix without that counts too.
  const Ellipse unbiased(level.offset + doubtful_bias(scene, robot) * level.swing, level.covariance);
  solo.reach = square_root((std::max)(solo.level.centre().squared(), unbiased.centre().squared())) +
               by * square_root(solo.level.major());
  if (solo.reach > scene.harmless())  // then the exact figure, which is less, is worth its cost
    solo.reach = std::sqrt((std::max)(solo.level.squared_reach(by), unbiased.squared_reach(by)));
  solo.mirror = level.mirror_within(by, survey.length);
  solo.reach = (std::max)(solo.reach, solo.mirror);

  const double inflation = peer.is_believed() ? 1 : assume::shared_error;
  const auto noise = [&](double variance) {
    // The readings may be of the claim before, so no bound is tighter than the claims' scatter.
    return sigmas::protection *
           square_root((std::max)(inflation * variance, peer.jitter / 2) + claim.variance);
  };
  const double drift = scene.is_anchor(robot) ? 0 : assume::fast_drift * limit * (std::max)(survey.age, 0.0);
  const auto& correction = scene.standing(robot).correction();
  const Axes<2> reported{correction.x, correction.y};
  const double apart = square_root(
      (std::max)((solo.level.centre() - reported).squared(), (unbiased.centre() - reported).squared()));
  solo.bounds.horizontal = (std::max)(apart, finding.reach.horizontal) + drift + noise(solo.level.major());
  if constexpr (Scene::dim == 3) {
    // Ranges to a flat formation bend back beyond its plane, so from near it they reach the mirror image too.
    const double above =
        survey.range_weight > 0 ? survey.length * std::abs(survey.lever.z) / survey.range_weight : 0;
    const double scatter = noise(fix.covariance.zz);
    solo.bounds.vertical = (std::max)(std::abs(fix.offset.z - correction.z), finding.reach.vertical) + drift +
                           scatter + (2 * scatter > above ? 2 * above : 0);
  }
  return solo;
}

/// By the robot's links alone. Its radio's bias was learned with the help of its claim, so here it is solved
/// for afresh, with the position.
template <class Scene>
Fix<Scene::dim> fix_of(const Scene& scene, const FixBasis<Scene::dim>& basis, Survey<Scene::dim> survey) {
  const auto& peer = scene.peers[basis.slot];
  const auto& claim = scene.claims[basis.slot];
  const double bias = peer.bias;
  const double prior = bias_stiffness(bias, scene.options());
  const double unknown_bias = 1 / (survey.range_weight + prior);
  survey.information.add(survey.lever, -unknown_bias);
  survey.pull -= unknown_bias * (survey.range_pull - prior * bias) * survey.lever;
  const LinkFix<Scene::dim> fix(survey, peer.offset, scene.limit(), 0);

  // Since the readings, it has been carried along by its claims.
  const double carried = claim.variance + claim.scatter + peer.drift * square(survey.age);
  const double level = carried + square(basis.reach.horizontal);
  return {(claim.position + fix.offset + basis.stretch).vector(),
          fix.covariance.plus_diagonal(level, level, carried + square(basis.reach.vertical)).matrix()};
}

}  // namespace rangeguard::detail
