// The noise model: the one place where a link's variance is added up.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>

#include "rangeguard/methods/robust/scene.hpp"

namespace rangeguard::detail {

/// How a link sees one of its robots.
struct Sight {
  /// m² that a position with this variance adds to the link. A wrong height also lengthens a level range.
  double blur(const Spread& variance) const {
    return level * variance.horizontal +
           (upright + (std::min)(bend * variance.vertical, 1.0)) * variance.vertical;
  }

  /// m² by which the robot's error may have changed since the readings. A verdict on a believed robot is as
  /// of the usual wait for one, so only the rest of their age counts.
  double ageing(const Uncertainty& robot) const {
    return (level + upright) * robot.drift * square(robot.is_believed() ? overdue : age);
  }

  double level = 1;    ///< the square of its gradient's horizontal part
  double upright = 0;  ///< and of its vertical part
  double bend = 0;     ///< 1/m², of a range: half the inverse of its length squared
  double age = 0;      ///< s
  double overdue = 0;  ///< s of that age beyond the usual wait for a reading
};

/// A robot's several rows of another sensor share its neighbours' errors, so those count twice.
template <class Scene, class Link, class Term>
Sight sight_of(const Scene& scene, const Link& link, const Term& term, std::size_t role) {
  const double age = link.state.mean.age(scene.now());
  const double overdue = link.state.mean.overdue(scene.now());
  if constexpr (Term::is_range) {
    const auto upright = double(term.gradient.vertical_squared());
    return {1 - upright, upright, Scene::dim == 3 ? double(term.bend) : 0, age, overdue};
  } else {
    const auto gradient = std::sqrt(assume::shared_error) * Scene::Point::of(term.gradient_of(role));
    return {gradient.horizontal_squared(), gradient.vertical_squared(), 0, age, overdue};
  }
}

/// Of the sensor, and of pairing its readings with the claims. Only ranges get credit for averaging.
template <class Term, class Scene, class Link>
double reading_variance(const Scene& scene, const Link& link) {
  if constexpr (Term::is_range) {
    return link.state.mean.variance() + scene.calibration.extra_variance;
  } else {
    return (std::max)(link.state.mean.variance(), scene.swarm.sensors[link.model()].variance);
  }
}

/// Of a linearized link's residual, were each of its robots as uncertain as uncertainty_of(robot).
template <class Scene, class Link, class Term, class UncertaintyOf>
double link_variance(const Scene& scene, const Link& link, const Term& term,
                     const UncertaintyOf& uncertainty_of) {
  double sum = reading_variance<Term>(scene, link);
  for (std::size_t role = 0; role < link.arity(); ++role) {
    const Sight sight = sight_of(scene, link, term, role);
    const Uncertainty& robot = uncertainty_of(link.robots[role]);
    sum += sight.blur(robot.variance) + sight.ageing(robot);
  }
  return sum;
}

/// Were all its robots' claims sound.
template <class Scene, class Link, class Term>
double variance_between_claims(const Scene& scene, const Link& link, const Term& term) {
  return link_variance(
      scene, link, term, [&](Index robot) -> auto& { return scene.claims[robot].stated; });
}

/// As a witness of where one robot is, were that robot's error to drift as `subject` does. Its ranges share
/// their lasting errors, so between its positions those count twice.
template <class Scene, class Link, class Term>
double variance_as_witness(const Scene& scene, const Link& link, const Term& term, Index robot,
                           const Uncertainty& subject) {
  const Uncertainty drifting{{}, subject.drift, subject.belief};
  return (Term::is_range ? scene.calibration.extra_variance : 0) +
         link_variance(scene, link, term, [&](Index each) -> const Uncertainty& {
           return each == robot ? drifting : scene.peers[each];
         });
}

/// Weighs a linearized term, with its robots as they stand. Returns the variance of its residual.
template <class Scene, class Loss, class Link, class Term>
double weigh(const Scene& scene, const Loss& loss, const Link& link, Term& term) {
  const auto peer = [&](std::size_t role) -> auto& {
    return scene.peers[link.robots[role]];
  };
  auto& fit = term.fit;
  std::array<double, Term::width> blurs{};
  double own = reading_variance<Term>(scene, link);
  double positions = 0;
  for (std::size_t role = 0; role < link.arity(); ++role) {
    const Sight sight = sight_of(scene, link, term, role);
    own += sight.ageing(peer(role));
    positions += blurs[role] = sight.blur(peer(role).variance);
  }
  const double squared_sigmas =
      (std::min)(square(double(term.residual)) * (1 / (own + positions)), cost::impossible);
  fit.squared_sigmas = float(squared_sigmas);
  const auto belief = double(loss.weight(squared_sigmas));
  const double counts = fit.agrees() ? 1 : belief;
  fit.muted = false;
  for (std::size_t role = 0; role < link.arity(); ++role) {
    double others = own;
    bool vouched = true;
    bool muted = fit.worthless;
    for (std::size_t k = 0; k < link.arity(); ++k) {
      if (k == role) continue;
      others += blurs[k];
      vouched = vouched && peer(k).may_vouch_for(peer(role));
      muted = muted || peer(k).is_unlocated();
    }
    fit.information[role] = float(vouched && !muted ? counts / others : 0);
    fit.muted_for[role] = muted;
    fit.muted = fit.muted || muted;
  }
  fit.is_plain = fit.agrees() && fit.fresh && !fit.muted && !fit.dispute.is_open;
  // A solver moves the positions themselves, but much sharper links would leave the swarm's rigid motions
  // unsettled. A height that no link sees must not loosen their hold on the rest.
  const double tempered = own + assume::tempering * (std::min)(positions, scene.vaguest());
  const double weight = fit.muted ? 0 : 1 / tempered;
  fit.weight = float(counts * weight);
  term.weigh(scene.objective, belief * weight);
  return own + positions;
}

/// m of a robot's ranges that were learned as bias in this flight, and could as well be an error of its
/// position. It has a share in what was learned of all ranges: all of it, if no other links bore that out. A
/// small bias is most likely its radio's.
template <class Scene>
double doubtful_bias(const Scene& scene, Index robot) {
  const auto own = double(scene.swarm.system.pairs.of(robot).size());
  const double share =
      own / (std::max)({scene.calibration.support * double(scene.swarm.ranges.links.size()), own, 1.0});
  const double learned = scene.peers[robot].bias - scene.swarm.states[robot].radio.given_bias() +
                         share * (scene.calibration.bias - scene.calibration.given_bias);
  return learned * shrinkage(square(learned), square(scene.options().range_sigma));
}

/// m² that remain of the bias which all of a robot's ranges share. All of a skew counts against clearing it.
template <class Scene>
double bias_variance(const Scene& scene, Index robot, double length) {
  return square(assume::learned_bias_error * scene.options().range_sigma) +
         scene.calibration.variance_at(length) + square(scene.peers[robot].skew / scene.clearance);
}

/// What the test of clusters adds to the variance of a range: what remains of its two radios' biases, and its
/// curvature. A shift s across it lengthens it by s² / 2 length, which can hide a shift along it. Beyond half
/// a sigma, that shows a shift more than it hides one.
template <class Scene>
double variance_in_cluster(const Scene& scene, double length, Index first, Index second) {
  const Options& options = scene.options();
  const double curvature = assume::squared_shift_across * square(options.alert_limit) / (2 * length);
  const double noise = (square(options.range_sigma) + square(options.position_sigma)) / 4;
  const auto of_radio = [&](Index robot) {
    const double odd =
        (std::max)(std::abs(scene.peers[robot].bias) - assume::bias_spread * options.range_sigma, 0.0);
    return square(assume::learned_bias_error * options.range_sigma) +
           square(odd + std::abs(scene.peers[robot].skew));
  };
  return of_radio(first) + of_radio(second) + (std::min)(square(curvature), noise);
}

/// And to any link, for a robot whose error is not among its unknowns.
template <class Gradient>
double outsider_variance(const Uncertainty& robot, const Gradient& gradient) {
  return assume::shared_error *
         Sight{double(gradient.horizontal_squared()), double(gradient.vertical_squared())}.blur(
             robot.variance);
}

}  // namespace rangeguard::detail
