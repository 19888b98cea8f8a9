// The noise model: the one place where a link's variance is added up.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>

#include "rangeguard/core/options.hpp"
#include "rangeguard/linearize/system.hpp"
#include "rangeguard/methods/robust/model/fit.hpp"
#include "rangeguard/methods/robust/model/peer.hpp"

namespace rangeguard::detail {

/// Of a sound claim by the options alone, or of an anchor's survey.
inline Spread usual_variance(const Options& options, bool is_anchor) {
  const double survey = square((std::min)(options.position_sigma, options.range_sigma / 2));
  if (is_anchor) return {survey, survey};
  return {square(options.position_sigma),
          square(options.vertical_sigma == 0 ? options.position_sigma : options.vertical_sigma)};
}

/// How a link sees one of its robots.
struct Sight {
  double level = 1;    ///< the square of its gradient's horizontal part
  double upright = 0;  ///< and of its vertical part
  double bend = 0;     ///< 1/m², of a range: half the inverse of its length squared
  double age = 0;      ///< s
  double overdue = 0;  ///< s of that age beyond the usual wait for a reading
};

/// m² that a position with this variance adds to a link. A wrong height also lengthens a level range.
inline double blur(const Spread& variance, const Sight& sight) {
  return sight.level * variance.horizontal +
         (sight.upright + (std::min)(sight.bend * variance.vertical, 1.0)) * variance.vertical;
}

/// m² by which a robot's error may have changed since a reading. A verdict on a believed robot is as of the
/// usual wait for one, so only the rest of the age counts.
inline double ageing(double drift, bool believed, const Sight& sight) {
  return (sight.level + sight.upright) * drift * square(believed ? sight.overdue : sight.age);
}

/// The variance of a link's residual, in its parts.
template <std::size_t Width>
struct LinkNoise {
  template <int Dim>
  void add_end(std::size_t role, const Peer<Dim>& peer, const Sight& seen) {
    sights[role] = seen;
    ageings[role] = ageing(peer.drift, peer.is_believed(), seen);
    blurs[role] = blur(peer.variance, seen);
    own += ageings[role];
    positions += blurs[role];
  }

  double total() const { return own + positions; }
  /// Of all but one robot's position, which may be so vague that rounding has lost the rest.
  double without(std::size_t role) const { return (std::max)(total() - blurs[role], own); }
  /// Likewise, were that robot's error to drift like this. Its links share their lasting errors, so between
  /// its positions those count twice.
  double as_witness(std::size_t role, double drift, bool believed) const {
    return (std::max)(without(role) - ageings[role], reading) + lasting +
           ageing(drift, believed, sights[role]);
  }
  /// Were that robot's claim sound.
  double as_claimed(std::size_t role, const Spread& variance, double drift) const {
    return blur(variance, sights[role]) + ageing(drift, true, sights[role]);
  }
  double as_held(std::size_t role) const { return blurs[role] + ageings[role]; }
  /// For a solver, which moves the positions themselves. Much sharper links would leave the swarm's rigid
  /// motions unsettled. A height that no link sees must not loosen their hold on the rest.
  double tempered(double alert_limit) const {
    return own + assume::tempering * (std::min)(positions, square(assume::unclaimed_height * alert_limit));
  }

  double reading = 0;    ///< of the sensor, and of pairing it with the claims
  double lasting = 0;    ///< the part of that which was learned
  double own = reading;  ///< and of its age
  double positions = 0;
  std::array<Sight, Width> sights{};
  std::array<double, Width> ageings{};
  std::array<double, Width> blurs{};
};

/// Of a linearized range.
template <class Scene>
LinkNoise<2> noise_of(const Scene& scene, const typename Scene::Swarm::RangeLink& link,
                      const RangeTerm<Scene::dim>& term) {
  const auto& track = link.state;
  const auto upright = double(term.gradient.vertical_squared());
  const Sight sight{
      1 - upright, upright,
      Scene::dim == 3 ? 1 / (2 * square(double(term.fit.length)) + square(coincident<double>)) : 0,
      track.mean.age(scene.now()), track.mean.overdue(scene.now())};
  LinkNoise<2> noise{track.mean.variance() + scene.calibration.extra_variance,
                     scene.calibration.extra_variance};
  for (std::size_t role = 0; role < 2; ++role) noise.add_end(role, scene.peers[link.robots[role]], sight);
  return noise;
}

/// Of a range's residual, were both robots' claims sound.
template <class Scene>
double variance_between_claims(const Scene& scene, const typename Scene::Swarm::RangeLink& link,
                               const RangeTerm<Scene::dim>& term) {
  const LinkNoise<2> noise = noise_of(scene, link, term);
  return noise.reading +
         noise.as_claimed(0, scene.claims[link.robots[0]].stated, scene.steady_drift(link.robots[0])) +
         noise.as_claimed(1, scene.claims[link.robots[1]].stated, scene.steady_drift(link.robots[1]));
}

/// Of a linearized measurement of any other model.
template <class Scene, std::size_t Width>
LinkNoise<Width> noise_of(const Scene& scene, const typename Scene::Swarm::OtherLink& link,
                          const WideTerm<Scene::dim, Width>& term) {
  const auto& mean = link.state.mean;
  // A robot's several rows share its neighbours' errors, so those count twice, and averaging is given no
  // credit.
  LinkNoise<Width> noise{(std::max)(mean.variance(), scene.swarm.sensors[link.model()].variance)};
  for (std::size_t role = 0; role < link.arity(); ++role) {
    const auto gradient = Scene::Point::of(term.gradients[role]);
    noise.add_end(role, scene.peers[link.robots[role]],
                  {gradient.horizontal_squared(), gradient.vertical_squared(), 0, mean.age(scene.now()),
                   mean.overdue(scene.now())});
  }
  noise.positions *= assume::shared_error;
  for (double& each : noise.blurs) each *= assume::shared_error;
  return noise;
}

/// m of a robot's ranges that were learned as bias, and could as well be an error of its position: a skew,
/// and any bias beyond the usual. It has a `share` in what was learned of all ranges.
template <class Scene>
double odd_bias(const Scene& scene, const Peer<Scene::dim>& peer, double share = 0) {
  const double learned = std::abs(peer.bias + share * scene.calibration.bias);
  return (std::max)(learned - assume::bias_spread * scene.options().range_sigma, 0.0) + std::abs(peer.skew);
}

/// m² that remain of the bias which all of a robot's ranges share. All of an odd one counts against clearing
/// it.
template <class Scene>
double bias_variance(const Scene& scene, Index robot, double length) {
  const double share = double(scene.swarm.system.pairs.of(robot).size()) /
                       (std::max)(double(scene.swarm.ranges.links.size()), 1.0);
  return square(assume::learned_bias_error * scene.options().range_sigma) +
         scene.calibration.variance_at(length) +
         square(odd_bias(scene, scene.peers[robot], share) / scene.clearance);
}

// The joint test has the robots' errors as unknowns, with the ranges' scale and common bias.

/// An excluded robot's position is all but free. No claim counts as so sharp that floats would lose the
/// links.
template <class Scene>
Spread prior_variance(const Scene& scene, Index robot) {
  const auto& peer = scene.peers[robot];
  const double free = square(assume::unclaimed_height * scene.limit());
  if (!peer.is_believed()) return {free, free};
  return {(std::max)(peer.variance.horizontal, square(scene.options().range_sigma / 4)),
          peer.variance.vertical};
}

/// What was learned of those two may have absorbed a fault, so they are as unknown as before the flight.
inline std::array<double, 2> nuisance_variances(const Options& options) {
  return {square(assume::scale_spread), square(assume::bias_spread * options.range_sigma)};
}

/// Of a link there. A range, of this `length`, adds what remains of its two radios' biases, and its
/// curvature: a shift s across it lengthens it by s² / 2 length, which can hide a shift along it. Beyond half
/// a sigma, that shows a shift more than it hides one.
template <class Scene, std::size_t Width>
double joint_variance(const Scene& scene, const Fit<Width>& fit, double length, Index first, Index second) {
  if (length == 0) return 1 / double(fit.weight);
  const Options& options = scene.options();
  const double curvature = assume::squared_shift_across * square(options.alert_limit) / (2 * length);
  const double noise = (square(options.range_sigma) + square(options.position_sigma)) / 4;
  return 1 / double(fit.weight) + 2 * square(assume::learned_bias_error * options.range_sigma) +
         square(odd_bias(scene, scene.peers[first])) + square(odd_bias(scene, scene.peers[second])) +
         (std::min)(square(curvature), noise);
}

/// What a robot that is no unknown adds to it.
template <int Dim>
double outsider_variance(const Peer<Dim>& peer, const Axes<Dim>& gradient) {
  return assume::shared_error *
         blur(peer.variance, {gradient.horizontal_squared(), gradient.vertical_squared()});
}

/// Weighs a linearized term, once its `worthless` is known. Returns its weight in ADMM.
template <class Scene, class Loss, class Link, std::size_t Width>
double weigh(const Scene& scene, const Loss& loss, const Link& link, double residual,
             const LinkNoise<Width>& noise, Fit<Width>& fit) {
  const auto peer = [&](std::size_t role) -> const auto& {
    return scene.peers[link.robots[role]];
  };
  const double squared_sigmas = (std::min)(square(residual) / noise.total(), cost::impossible);
  fit.squared_sigmas = float(squared_sigmas);
  const auto belief = double(loss.weight(squared_sigmas));
  const double counts = fit.agrees() ? 1 : belief;
  fit.muted = false;
  for (std::size_t role = 0; role < link.arity(); ++role) {
    bool vouched = true;
    bool muted = fit.worthless;
    for (std::size_t k = 0; k < link.arity(); ++k) {
      vouched = vouched && (k == role || peer(k).may_vouch_for(peer(role)));
      muted = muted || (k != role && peer(k).is_unlocated());
    }
    fit.information[role] = float(vouched && !muted ? counts / noise.without(role) : 0);
    fit.muted_for[role] = muted;
    fit.muted = fit.muted || muted;
  }
  const double weight = fit.muted ? 0 : 1 / noise.tempered(scene.limit());
  fit.weight = float(counts * weight);
  return belief * weight;
}

}  // namespace rangeguard::detail
