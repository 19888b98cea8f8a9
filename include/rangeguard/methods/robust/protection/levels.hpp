// The quantities of protection: how far an estimate with a covariance could reach.
#pragma once

#include <algorithm>
#include <cmath>

#include "rangeguard/core/axes.hpp"
#include "rangeguard/core/id.hpp"
#include "rangeguard/core/spread.hpp"
#include "rangeguard/core/symmetric.hpp"
#include "rangeguard/swarm/lifetime.hpp"

namespace rangeguard::detail {

/// The sigmas that a Gaussian passes, on one side, with this chance.
inline double sigmas_for(double chance) {
  double low = 0;
  double high = 8;
  while (high - low > 1e-6)
    (std::erfc((low + high) / 2 / std::sqrt(2.0)) / 2 > chance ? low : high) = (low + high) / 2;
  return high;
}

/// A level error, and its covariance.
class Ellipse {
 public:
  Ellipse() = default;
  template <int Dim>
  Ellipse(const Axes<Dim>& centre, const Symmetric<Dim>& covariance)
      : centre_{centre.x, centre.y}, covariance_{covariance.xx, covariance.yy, covariance.xy} {
    const double spread = square_root(square((covariance.xx - covariance.yy) / 2) + square(covariance.xy));
    minor_ = (std::max)((covariance.xx + covariance.yy) / 2 - spread, 0.0);
    major_ = minor_ + 2 * spread;
  }

  /// Of an error that nothing shows.
  static Ellipse blind() { return {Axes<2>{}, Symmetric<2>{square(max_coordinate), square(max_coordinate)}}; }

  const Axes<2>& centre() const { return centre_; }
  /// m², in the worst direction.
  double major() const { return major_; }

  /// That direction, as a unit vector.
  Axes<2> major_axis() const {
    const double angle = std::atan2(2 * covariance_.xy, covariance_.xx - covariance_.yy) / 2;
    return {std::cos(angle), std::sin(angle)};
  }

  /// The square of the largest error within this many sigmas. It lies about along the centre, or at the end
  /// of the major axis.
  double squared_reach(double by) const {
    const double squared = centre_.squared();
    const double along = centre_.dot(covariance_.times(centre_));
    const double on_major =
        major_ > minor_ ? (std::min)((std::max)((along - minor_ * squared) / (major_ - minor_), 0.0), squared)
                        : squared;
    const double by_axis = square(std::sqrt(on_major) + by * std::sqrt(major_)) + squared - on_major;
    return squared > 0 ? (std::max)(by_axis, square(squared + by * std::sqrt(std::abs(along))) / squared)
                       : by_axis;
  }

 private:
  Axes<2> centre_;
  Symmetric<2> covariance_;
  double minor_ = 0;
  double major_ = 0;
};

/// What it takes to work out a robot's `Fix` after an epoch.
template <int Dim>
struct FixBasis {
  Index slot = 0;  ///< its number in that epoch
  bool is_known = false;
  Spread reach;       ///< m, of the alternatives
  Axes<Dim> stretch;  ///< m
};

/// How far a robot could be off together with its neighbours.
struct ClusterReach {
  void widen(const ClusterReach& other) {
    reach = (std::max)(reach, other.reach);
    bound = (std::max)(bound, other.bound);
    if (other.vaguest.major() > vaguest.major()) vaguest = other.vaguest;
  }

  double reach = unbounded;  ///< m that no cluster's shift passes, by the sigmas that clear a robot
  double bound = unbounded;  ///< m, likewise by those of its bounds
  Ellipse vaguest{};         ///< of those shifts
};

/// As of the last test.
struct ClusterLevels : ClusterReach {
  double tested_at = never;
  double due = never;
  Index tested_by = 0;  ///< the seed of that test
};

}  // namespace rangeguard::detail
