// A range holds a position to a sphere. The searches for a robot and for a cluster both fit a point to many.
#pragma once

#include "rangeguard/core/symmetric.hpp"
#include "rangeguard/methods/robust/cost.hpp"
#include "rangeguard/models/range.hpp"
#include "rangeguard/scp/weights.hpp"

namespace rangeguard::detail {

template <int Dim>
struct Sphere {
  Axes<Dim> centre;
  double radius;
  double variance;
  LinkCost price;

  double residual(const Axes<Dim>& point) const { return radius - (point - centre).norm(); }
  /// `slack` is a variance to add.
  double cost(const Axes<Dim>& point, double slack = 0) const {
    return price(residual(point), 1 / (variance + slack));
  }
};

/// Of a reweighted Gauss-Newton step. The point may be off by `slack`, in m², which shrinks from step to step
/// as in graduated non-convexity.
template <int Dim>
struct NormalEquations {
  void add(double residual, const Axes<Dim>& gradient, double variance) {
    const double loose = variance + slack * gradient.squared();
    const double weight = RedescendingLoss{sigmas::agreement}.weight(square(residual) / loose) / variance;
    information.add(gradient, weight);
    pull += (weight * residual) * gradient;
  }

  /// The sphere holds `side` times the point, where that is 1 or -1.
  void add(const Sphere<Dim>& sphere, const Axes<Dim>& point, double side = 1) {
    const Axes<Dim> apart = side * point - sphere.centre;
    const double length = apart.norm();
    add(sphere.radius - length, side * direction_of(apart, length), sphere.variance);
  }

  /// With a prior of this stiffness, whose rest lies at `to_rest` from the point.
  Axes<Dim> step(const Axes<Dim>& stiffness, const Axes<Dim>& to_rest, double damping = 0) {
    pull += stiffness.scaled(to_rest);
    return information.plus_diagonal(stiffness.x + damping, stiffness.y + damping, stiffness.z + damping)
        .inverse()
        .times(pull);
  }

  double slack = 0;
  Symmetric<Dim> information{};
  Axes<Dim> pull{};
};

/// The stiffness of a prior on an offset. As the robot penalty does, it hardly shrinks a large one, yet
/// settles what the links cannot see.
template <int Dim>
Axes<Dim> offset_prior(const Axes<Dim>& offset, double alert_limit) {
  return Axes<Dim>::each(1 / (offset.squared() + square(alert_limit)),
                         1 / (offset.vertical_squared() + square(assume::height_error * alert_limit)));
}

}  // namespace rangeguard::detail
