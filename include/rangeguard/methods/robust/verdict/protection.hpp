// How far each robot could be from its claim and from its corrected position, for one robot in each lane.
#pragma once

#include <algorithm>
#include <cmath>

#include "rangeguard/methods/robust/scene.hpp"

namespace rangeguard::detail {

/// Where a robot's links alone put it, without its claim, and how surely.
template <int Dim, class Number>
struct LinkFix {
  using Point = Axes<Dim, Number>;

  /// From a survey's sums, made at the offset `from`. In any direction, links hold it within their `reach`. A
  /// height that they cannot see is taken as claimed, with the variance `claimed_height`. `bias` is the
  /// variance of what remains of its radio's bias.
  LinkFix(const Symmetric<Dim, Number>& information, const Point& pull, const Point& lever, const Point& from,
          Number reach, Number claimed_height, Number bias) {
    const Number ridge = 1 / square(reach);
    covariance = information.plus_diagonal(ridge, ridge, ridge).inverse();
    offset = from + covariance.times(pull);
    covariance.add(covariance.times(lever), bias);
    if constexpr (Dim == 3) {
      height = offset.z;
      variance.vertical = covariance.zz;
      const Point column{covariance.xz, covariance.yz, covariance.zz};
      const Number gain = 1 / (covariance.zz + claimed_height);
      offset = offset - (gain * height) * column;
      covariance.add(column, -gain);
    }
    const Number spread = square_root(square((covariance.xx - covariance.yy) / 2) + square(covariance.xy));
    minor = greater((covariance.xx + covariance.yy) / 2 - spread, Number{});
    variance.horizontal = minor + 2 * spread;
  }

  /// The square of the error that the links cannot rule out, by this many sigmas. It counts a height only
  /// where they see one.
  Number largest_squared_error(Number by, MaskOf<Number> has_height) const {
    const Number major = variance.horizontal;
    const Number squared = offset.horizontal_squared();
    const Number along = covariance.xx * square(offset.x) + 2 * covariance.xy * offset.x * offset.y +
                         covariance.yy * square(offset.y);
    // The farthest point of the ellipse lies about along the fix, or at the end of its major axis.
    const Number on_major =
        major > minor ? lesser(greater((along - minor * squared) / (major - minor), Number{}), squared)
                      : squared;
    const Number by_axis = square(square_root(on_major) + by * square_root(major)) + squared - on_major;
    const Number by_fix =
        squared > 0 ? square(squared + by * square_root(magnitude(along))) / squared : Number{};
    const auto seen = has_height && square(height) > square(sigmas::step) * variance.vertical;
    return greater(by_axis, by_fix) +
           (seen ? square(magnitude(height) + by * square_root(variance.vertical)) : Number{});
  }

  Symmetric<Dim, Number> covariance;
  Point offset;               ///< from the claim
  Number height{};            ///< from the claim, by the links alone
  SpreadOf<Number> variance;  ///< horizontally, in the worst direction
  Number minor{};             ///< and in the best
};

template <class Number>
struct ProtectionOf {
  SpreadOf<Number> variance;  ///< of its `LinkFix`
  Number largest_squared_error;
  /// Protection levels: the truth lies within these of the corrected position, under the explanation held and
  /// under each alternative.
  SpreadOf<Number> levels;

  ProtectionOf<double> operator[](std::size_t k) const {
    return {{lane(variance.horizontal, k), lane(variance.vertical, k)},
            lane(largest_squared_error, k),
            {lane(levels.horizontal, k), lane(levels.vertical, k)}};
  }
};

using Protection = ProtectionOf<double>;

/// What a robot's bounds allow for, beyond the noise of its links.
struct Allowances {
  double height = 0;     ///< m², of its claimed height
  double bias = 0;       ///< m², of its radio's bias
  double sigmas = 0;     ///< by which it must be within the limit to be cleared
  double inflation = 0;  ///< of its variance, for errors that its witnesses share
  double carry = 0;      ///< m², from carrying its claim to the epoch's time
  double drift = 0;      ///< m/s at which its error may have moved since the readings
};

template <class Scene>
Allowances allowances_for(const Scene& scene, Index robot, double link_length) {
  const auto& peer = scene.peers[robot];
  const auto& state = scene.swarm.states[robot];
  const double limit = scene.limit();
  const double bias_error = peer.is_believed() ? assume::learned_bias_error : assume::unlearned_bias_error;
  // Against anchors, an error that the believed robots share is an error too, and more witnesses do not
  // lessen it.
  const bool independent = peer.is_believed() && scene.swarm.anchor_count() == 0;
  const double speed = (std::max)(assume::fast_drift * limit, 2 * double(std::sqrt(peer.drift_variance)));
  return {square(assume::height_error * limit) + scene.claim_variance(robot).vertical +
              (state.standing.has_fix() ? peer.offset.squared() : square(link_length)),
          square(scene.options().range_sigma * bias_error) + scene.calibration.variance_at(link_length),
          state.history.was_lately_named(scene.now()) ? sigmas::protection : sigmas::clearance,
          independent ? 1 : assume::shared_error,
          double(peer.carry_variance(0)),
          scene.is_anchor(robot) ? 0 : speed};
}

/// Of the robots from `first` on. The `explainer` gives each one's survey and finding.
template <class Scene, class Explainer>
ProtectionOf<Lanes<double>> protect(const Scene& scene, const Explainer& explainer, Index first) {
  using Number = Lanes<double>;
  using Points = Axes<Scene::dim, Number>;
  const auto robot = [&](std::size_t k) { return (std::min)(Index(first + k), scene.swarm.size() - 1); };
  const auto survey = [&](std::size_t k) -> const auto& {
    return explainer.survey_of(robot(k));
  };
  const auto sum = [&](double Survey<Scene::dim>::*field) {
    return collect<Number>([&](std::size_t k) { return survey(k).*field; });
  };
  std::array<Allowances, lane_count<double>> each{};
  for (std::size_t k = 0; k < each.size(); ++k) each[k] = allowances_for(scene, robot(k), survey(k).length);
  const auto allowed = [&](double Allowances::*field) {
    return collect<Number>([&](std::size_t k) { return each[k].*field; });
  };
  const auto reach = [&](double Spread::*field) {
    return collect<Number>([&](std::size_t k) { return explainer.finding_of(scene, robot(k)).reach.*field; });
  };

  const Number length = sum(&Survey<Scene::dim>::length);
  const Points lever = Points::collect([&](std::size_t k) -> const auto& { return survey(k).lever; });
  const LinkFix<Scene::dim, Number> fix(
      Symmetric<Scene::dim, Number>::collect([&](std::size_t k) -> const auto& {
        return survey(k).information;
      }),
      Points::collect([&](std::size_t k) -> const auto& { return survey(k).pull; }), lever,
      Points::collect([&](std::size_t k) -> const auto& { return scene.peers[robot(k)].offset; }),
      2 * length + scene.limit(), allowed(&Allowances::height), allowed(&Allowances::bias));
  const auto has_height = collect<Number>([&](std::size_t k) { return scene.has_height(robot(k)); }) > 0;
  ProtectionOf<Number> result{
      fix.variance, fix.largest_squared_error(allowed(&Allowances::sigmas), has_height), {}};

  const Points correction =
      Points::collect([&](std::size_t k) -> const auto& { return scene.standing(robot(k)).correction(); });
  const Number drift = allowed(&Allowances::drift) * sum(&Survey<Scene::dim>::age);
  const auto noise = [&](Number variance) {
    return sigmas::protection *
           square_root(allowed(&Allowances::inflation) * variance + allowed(&Allowances::carry));
  };
  const Number apart = square_root((fix.offset - correction).horizontal_squared());
  result.levels.horizontal =
      greater(apart, reach(&Spread::horizontal)) + drift + noise(fix.variance.horizontal);
  if constexpr (Scene::dim == 3) {
    // Ranges to a flat formation bend back beyond its plane, so from near it they reach the mirror image too.
    const Number weight = sum(&Survey<Scene::dim>::range_weight);
    const Number above = weight > 0 ? length * magnitude(lever.z) / weight : Number{};
    const Number scatter = noise(fix.variance.vertical);
    result.levels.vertical = greater(magnitude(fix.height - correction.z), reach(&Spread::vertical)) + drift +
                             scatter + (2 * scatter > above ? 2 * above : Number{});
  }
  return result;
}

}  // namespace rangeguard::detail
