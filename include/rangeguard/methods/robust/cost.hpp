// The cost of an explanation, as a negative log-probability in nats:
//
//   Σ links LinkCost + Σ excluded robots (fault_cost + height_cost) + Σ radios bias_cost + calibration_cost
//
// Every search adds up these terms, and nothing else names a price.
#pragma once

#include <algorithm>
#include <cmath>

#include "rangeguard/core/axes.hpp"
#include "rangeguard/core/id.hpp"
#include "rangeguard/core/options.hpp"
#include "rangeguard/core/spread.hpp"
#include "rangeguard/methods/robust/model/calibration.hpp"
#include "rangeguard/methods/robust/model/dissent.hpp"

namespace rangeguard::detail {

/// Of a link's residual: as noise, or as the link's own fault, whichever is less.
struct LinkCost {
  double reads_long = cost::wild_reading;
  double per_metre = 0;  ///< that it reads long
  double reads_short = cost::wild_reading;

  /// A range may be blocked. That costs more once its disagreement does not look like a blocked path's.
  static LinkCost of_range(const Dissent& dissent, double alert_limit) {
    const bool unlike_blockage = dissent.reads_long() && (!dissent.began_with_step() || dissent.is_lasting());
    return {unlike_blockage ? cost::wild_reading : cost::blocked_link,
            1 / (assume::blocked_excess * (std::min)(alert_limit, 1.0)),
            dissent.reads_short() && dissent.is_repeated() ? cost::wild_reading + cost::gross_reading
                                                           : cost::wild_reading};
  }

  double operator()(double residual, double inverse_variance) const {
    const double as_outlier =
        residual > 0 ? reads_long + (std::min)(per_metre * residual, cost::gross_reading) : reads_short;
    return (std::min)(residual * residual * inverse_variance / 2, as_outlier);
  }
};

/// Of each robot after the first that is off by the same shift.
template <class Scene>
double shared_cost(const Scene& scene) {
  return scene.swarm.anchor_count() >= assume::frame_points ? cost::shared_by_any : cost::shared_fault;
}

/// That a robot's claim is false by an `error`, in m. `others` robots share it, as under one spoofer; for an
/// anchor, so many others have moved too. A jump speaks only for an error of its own size.
template <class Scene>
double fault_cost(const Scene& scene, Index robot, double error, int others = 0) {
  const auto& standing = scene.standing(robot);
  if (!standing.has_fix()) return -cost::impossible;
  const bool is_anchor = scene.is_anchor(robot);
  if (is_anchor && others > 0 && assume::anchors_per_fault * (others + 1) > int(scene.swarm.anchor_count()))
    return cost::impossible;

  const double evidence = error <= scene.harmless() ? 0
                          : standing.has_jumped() && 2 * error > standing.expected().norm()
                              ? cost::seen_to_jump
                          : scene.is_self_evident(robot) ? cost::suspected
                                                         : 0;
  return (others > 0 && !is_anchor ? shared_cost(scene) : cost::fault) - evidence;
}

/// Spoofs and drift are mostly horizontal, so a wrong height is a further thing to explain. A `shared` one
/// counts half.
template <int Dim>
double height_cost(const Axes<Dim>& offset, double alert_limit, bool shared = false) {
  const double alone = (std::min)(offset.vertical_squared() / square(assume::height_error * alert_limit) / 2,
                                  cost::false_height);
  return shared ? alone / 2 : alone;
}

/// Both, for a robot that is off by this much, or that is `lost` and could be anywhere.
template <class Scene>
double offset_cost(const Scene& scene, Index robot, const typename Scene::Point& offset, int others,
                   bool lost = false) {
  return fault_cost(scene, robot, lost ? unbounded : offset.norm(), others) +
         height_cost(offset, scene.limit(), others > 0);
}

/// Of a bias of so many metres, beyond what it costs to have any.
inline double bias_size_cost(double bias, double alert_limit) {
  return cost::fault * square(bias / (std::min)(alert_limit, assume::wild_bias));
}

/// That one radio has this bias, unlike the others.
inline double odd_bias_cost(double bias, double alert_limit) {
  return cost::odd_radio + bias_size_cost(bias, alert_limit);
}

/// Likewise, or as one of the usual spread.
inline double bias_cost(double bias, const Options& options) {
  return (std::min)(square(bias / (assume::bias_spread * options.range_sigma)) / 2,
                    odd_bias_cost(bias, options.alert_limit));
}

/// That all ranges have this scale, bias and noise, and not the nominal ones.
inline double calibration_cost(const RangeCalibration& calibration, const Options& options) {
  const double stated = square(options.range_sigma) + square(options.position_sigma);
  return (std::min)(square((calibration.scale - 1) / assume::scale_spread) / 2, cost::odd_scale) +
         bias_size_cost(calibration.bias, options.alert_limit) +
         cost::odd_noise * std::log(1 + calibration.extra_variance / stated);
}

}  // namespace rangeguard::detail
