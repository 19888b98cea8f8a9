// A range holds a position to a sphere. The searches for a robot and for a cluster both fit a point to many.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>

#include "rangeguard/core/doubles.hpp"
#include "rangeguard/core/symmetric.hpp"
#include "rangeguard/methods/robust/sensors/outlier_cost.hpp"
#include "rangeguard/models/range.hpp"
#include "rangeguard/scp/weights.hpp"

namespace rangeguard::detail {

template <int Dim>
struct Sphere {
  Axes<Dim> centre;
  double radius;
  double variance;
  OutlierCost price;

  double cost(const Axes<Dim>& point) const { return price(radius - (point - centre).norm(), 1 / variance); }
};

/// A sphere in each lane.
template <int Dim>
struct Spheres {
  static constexpr std::size_t lanes = lane_count<float>;
  using Points = Axes<Dim, Doubles>;

  static constexpr std::size_t needed_for(std::size_t count) { return (count + lanes - 1) / lanes; }

  /// Of the first of `count` spheres, as many as it has lanes for.
  template <class AnySphere>
  static Spheres of(const AnySphere* first, std::size_t count) {
    const auto at = [&](std::size_t k) -> const Sphere<Dim>& { return first[(std::min)(k, count - 1)]; };
    const auto each = [&](auto value) {
      return collect<Floats>([&](std::size_t k) { return value(at(k)); });
    };
    return {collect_points<Dim>([&](std::size_t k) -> const auto& { return at(k).centre; }),
            collect_doubles([&](std::size_t k) { return at(k).radius; }),
            each([](const auto& sphere) { return sphere.variance; }),
            {each([](const auto& sphere) { return sphere.price.reads_long; }),
             each([](const auto& sphere) { return sphere.price.per_metre; }),
             each([](const auto& sphere) { return sphere.price.reads_short; })},
            lane_numbers() < float(count) ? splat(1) : Floats{}};
  }

  Floats residual(const Points& point) const {
    const Points apart = point - centre;
    return narrow(radius - apart.norm());
  }

  /// `slack` is a variance to add.
  Floats cost(Floats residual, double slack = 0) const {
    return present * price(residual, 1 / (variance + float(slack)));
  }

  Points centre;
  Doubles radius;
  Floats variance;
  OutlierCostOf<Floats> price;
  Floats present;  ///< 1, or 0 in a lane that is left over
};

/// Of a reweighted Gauss-Newton step. The point may be off by `slack`, in m², which shrinks from step to step
/// as in graduated non-convexity.
template <int Dim>
class NormalEquations {
 public:
  explicit NormalEquations(double slack) : slack_(float(slack)) {}

  void add(Floats residual, const Axes<Dim, Floats>& gradient, Floats variance) {
    const Floats loose = variance + slack_ * gradient.squared();
    const Floats weight = RedescendingLoss{sigmas::agreement}.weight(square(residual) / loose) / variance;
    information_.add(gradient, weight);
    pull_ += (weight * residual) * gradient;
  }

  /// Each sphere holds `side` times the point, where that is 1 or -1. Those with a side of 0 are left out.
  void add(const Spheres<Dim>& spheres, const Axes<Dim, Doubles>& point, Floats side) {
    const auto apart = widen(side) * point - spheres.centre;
    const Doubles length = apart.norm();
    add(narrow(spheres.radius - length), side * direction_of(narrow(apart), narrow(length)),
        spheres.variance);
  }

  Axes<Dim> pull() const { return {sum(pull_.x), sum(pull_.y), sum(pull_.z)}; }

  /// With as much more on its diagonal as floats could have lost.
  Symmetric<Dim> information() const {
    const Floats guard = 1e-6F * information_.trace();
    const auto all = information_.plus_diagonal(guard, guard, guard);
    return {sum(all.xx), sum(all.yy), sum(all.xy), sum(all.zz), sum(all.xz), sum(all.yz)};
  }

 private:
  float slack_;
  Symmetric<Dim, Floats> information_;
  Axes<Dim, Floats> pull_;
};

/// The stiffness of a prior on an offset. As the robot penalty does, it hardly shrinks a large one, yet
/// settles what the links cannot see.
template <int Dim>
Axes<Dim> offset_prior(const Axes<Dim>& offset, double alert_limit) {
  return Axes<Dim>::each(1 / (offset.squared() + square(alert_limit)),
                         1 / (offset.vertical_squared() + square(assume::height_error * alert_limit)));
}

}  // namespace rangeguard::detail
