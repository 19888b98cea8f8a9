// One robot's x-step. From its last step x and the force of its rows, it finds the x⁺ that minimizes
//
//   penalty(x̄ + x⁺) + force · x⁺ + ½ (x⁺ − x)ᵀ H (x⁺ − x)
//
// where x̄ is the correction so far and H the curvature that the rows give. The kernels do it for one robot,
// or for one in each lane.
#pragma once

#include "rangeguard/core/symmetric.hpp"

namespace rangeguard {
namespace detail {

template <int Dim, class Number>
class NormKernel {
 public:
  using Point = Axes<Dim, Number>;

  NormKernel() = default;
  NormKernel(const Symmetric<Dim, Number>& curvature, const Point& /*stiffness*/, const Point& rest)
      : trace_(curvature.trace()), rest_(rest) {
    // A robot without rows gets a round shape, which keeps its lane finite.
    const Number round = trace_ > 0 ? Number{} : splat<Number>(1.0 / Dim);
    shape_ = curvature.scaled(1 / (trace_ + round)).plus_diagonal(round, round, round);
    adjugate_ = shape_.adjugate();
    determinant_ = adjugate_.xx * shape_.xx + adjugate_.xy * shape_.xy + adjugate_.xz * shape_.xz;
  }

  Point operator()(const Point& x, const Point& force) const {
    return minimizer(trace_ * shape_.times(x - rest_) - force) + rest_;
  }

  /// The v that minimizes ‖v‖ + ½ vᵀHv − gᵀv: zero if ‖g‖ ≤ 1, else (H + I/‖v‖)⁻¹ g.
  Point minimizer(Point g) const {
    const auto moves = g.dot(g) > 1;
    if (!any(moves)) return {};
    g.x = moves ? g.x : splat<Number>(2);  // the other lanes solve a harmless problem
    const Number squared = g.dot(g);

    // With S = H / tr H, e = 1/‖g‖ and t = e ‖v‖ tr H, the vector (e I + t S)⁻¹ e g has unit length. It is
    // n(t) / d(t), the adjugate over the determinant, and all of these stay near 1 whatever the scale.
    const Number e = 1 / square_root(squared);
    const Point shaped = shape_.times(g);
    const Number d1 = Dim == 3 ? e * e : e;
    const Number d0 = e * d1;
    const Number d2 = Dim == 3 ? e * adjugate_.trace() : determinant_;
    const Number d3 = Dim == 3 ? determinant_ : Number{};
    const Point n0 = d0 * g;
    const Point n1 = d1 * (g - shaped);
    const Point n2 = Dim == 3 ? e * adjugate_.times(g) : Point{};

    // Newton's method on d / ‖n‖ = 1, from the root for an S that is round. A lane stops when it has settled,
    // so that it does not depend on the others.
    Number t = (1 - e) * (squared / g.dot(shaped));
    auto unsettled = moves;
    for (int attempt = 0; attempt < most_attempts && any(unsettled); ++attempt) {
      const Point n = n0 + t * (n1 + t * n2);
      const Number length_squared = n.dot(n);
      const Number d = d0 + t * (d1 + t * (d2 + t * d3));
      const Number slope = (d1 + t * (2 * d2 + 3 * t * d3)) * length_squared - d * n.dot(n1 + (2 * t) * n2);
      const Number change = unsettled ? (square_root(length_squared) - d) * length_squared / slope : Number{};
      t += change;
      unsettled = change * change > settled * settled * t * t;
    }
    const Number scale = t / (e * trace_ * (d0 + t * (d1 + t * (d2 + t * d3))));
    return (moves ? scale : Number{}) * (n0 + t * (n1 + t * n2));
  }

  /// H · step
  Point force_of(const Point& step) const { return trace_ * shape_.times(step); }
  /// H⁻¹ · force, or zero for a robot without rows.
  Point yield_to(const Point& force) const {
    return (trace_ > 0 ? 1 / (trace_ * determinant_) : Number{}) * adjugate_.times(force);
  }
  /// Multiplies H.
  void stiffen(ScalarIn<Number> factor) { trace_ *= factor; }

 private:
  /// The error left after a relative step this small is about its square.
  static constexpr auto settled = ScalarIn<Number>(sizeof(ScalarIn<Number>) < sizeof(double) ? 3e-3 : 1e-4);
  static constexpr int most_attempts = 30;

  Number trace_{};
  Point rest_;
  Symmetric<Dim, Number> shape_;
  Symmetric<Dim, Number> adjugate_;
  Number determinant_{};
};

template <int Dim, class Number>
class QuadraticKernel {
 public:
  using Point = Axes<Dim, Number>;

  QuadraticKernel() = default;
  QuadraticKernel(const Symmetric<Dim, Number>& curvature, const Point& stiffness, const Point& rest)
      : compliance_(curvature.plus_diagonal(stiffness.x, stiffness.y, stiffness.z).inverse()),
        stiffness_(stiffness),
        rest_(rest) {}

  Point operator()(const Point& x, const Point& force) const {
    return x - compliance_.times(force + stiffness_.scaled(x - rest_));
  }

 private:
  Symmetric<Dim, Number> compliance_;
  Point stiffness_;
  Point rest_;
};

}  // namespace detail

/// The paper's penalty ‖x̄ + x⁺‖, which holds an honest robot's correction at exactly zero.
template <int Dim, class Scalar = double>
class NormStep {
  using Axes = detail::Axes<Dim, Scalar>;

 public:
  using Point = Vector<Dim, Scalar>;

  NormStep() = default;

  /// `curvature` is positive definite, or zero for a robot without rows.
  NormStep(const Matrix<Dim, Scalar>& curvature, const Point& correction)
      : kernel_(detail::Symmetric<Dim, Scalar>::of(curvature), {}, Axes{} - Axes::of(correction)) {}

  Point operator()(const Point& x, const Point& force) const {
    return kernel_(Axes::of(x), Axes::of(force)).vector();
  }

  /// The v that minimizes ‖v‖ + ½ vᵀHv − gᵀv.
  Point minimizer(const Point& g) const { return kernel_.minimizer(Axes::of(g)).vector(); }

 private:
  detail::NormKernel<Dim, Scalar> kernel_;
};

/// The reweighted penalty ½ Σ stiffness · (x⁺ − rest)², per axis.
template <int Dim, class Scalar = double>
class QuadraticStep {
  using Axes = detail::Axes<Dim, Scalar>;

 public:
  using Point = Vector<Dim, Scalar>;

  QuadraticStep() = default;

  /// `stiffness` is positive. `rest` is the step that the penalty would take alone: −x̄ to trust the claim.
  QuadraticStep(const Matrix<Dim, Scalar>& curvature, const Point& stiffness, const Point& rest)
      : kernel_(detail::Symmetric<Dim, Scalar>::of(curvature), Axes::of(stiffness), Axes::of(rest)) {}

  Point operator()(const Point& x, const Point& force) const {
    return kernel_(Axes::of(x), Axes::of(force)).vector();
  }

 private:
  detail::QuadraticKernel<Dim, Scalar> kernel_;
};

}  // namespace rangeguard
