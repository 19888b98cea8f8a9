#pragma once

#include "rangeguard/core/accuracy.hpp"
#include "rangeguard/core/axes.hpp"
#include "rangeguard/swarm/lifetime.hpp"

namespace rangeguard::detail {

/// What a robot claimed at some moment.
template <int Dim>
struct Moment {
  Axes<Dim> position;
  Axes<Dim> velocity;
  double variance = 0;  ///< m² per axis, from carrying its claims there
};

/// Where a robot last said it was, with what it takes to carry that to another time.
template <int Dim>
struct Claim : Moment<Dim> {
  using Moment<Dim>::position;
  using Moment<Dim>::velocity;

  double time = never;
  Axes<Dim> acceleration;
  double velocity_variance = 0;  ///< m²/s² per axis
  double interval = 0;           ///< s between samples
  Accuracy accuracy;

  Axes<Dim> position_at(double then) const {
    const double span = then - time;
    return position + span * (velocity + span / 2 * acceleration);
  }
  Axes<Dim> velocity_at(double then) const { return velocity + (then - time) * acceleration; }

  /// Dead reckoning, for a robot whose claims have stopped. Heights seldom run on.
  Axes<Dim> level_velocity() const { return {velocity.x, velocity.y}; }
  Axes<Dim> coasted_to(double then) const { return position + (then - time) * level_velocity(); }
};

}  // namespace rangeguard::detail
