// An objective tells the solver what to minimize. It weighs each term, and gives each robot its penalty:
//
//   template <int Dim, class Number> using Kernel;   the x-step
//   static constexpr bool has_copies;                each robot of a term holds it as a constraint of its own
//   double keep() const;                             see dual_step.hpp
//   double curvature_per_gain() const;               of a pair's term
//   double copy_weight() const;                      the copies' curvature, where 1 is the paper's
#pragma once

#include <algorithm>
#include <cmath>

#include "rangeguard/admm/x_step.hpp"
#include "rangeguard/linearize/system.hpp"

namespace rangeguard::detail {

/// One robot's part of the objective, in steps from where it was linearized.
template <int Dim>
struct Penalty {
  Axes<Dim> rest{};                             ///< where the penalty is least
  Axes<Dim> stiffness = Axes<Dim>::each(1, 1);  ///< 1/m² per axis; squares only
  Axes<Dim> start{};                            ///< of the iterations
};

/// The paper's: Σ ‖x̄ᵢ + xᵢ‖ subject to R x = z. Each robot of a term holds its own constraint, on its own x
/// and on copies of the others'. Their duals move together, so a term stores their sum. Rows are scaled to
/// metres, as a range's is, so that one ρ suits every sensor.
///
/// The copies give the x-step more curvature than convergence needs, most of all across a flat formation. The
/// `light` form keeps just enough, and so takes longer steps to the same solution.
struct Equalities {
  template <int Dim, class Number>
  using Kernel = NormKernel<Dim, Number>;
  static constexpr bool has_copies = true;
  static double keep() { return 1; }
  double curvature_per_gain() const { return light ? 2 * light_curvature : 1; }
  double copy_weight() const { return light ? light_copies : 1; }

  template <int Dim>
  void weigh(PairTerm<Dim>& term) const {
    const double scale = to_metres(2 * term.gradient.squaredNorm());
    term.gradient *= scale;
    term.residual *= scale;
    term.gain = scale > 0 ? rho : 0;
  }

  template <int Dim, std::size_t Width>
  void weigh(WideTerm<Dim, Width>& term) const {
    double squared = 0;
    for (std::size_t k = 0; k < term.arity; ++k) squared += term.gradients[k].squaredNorm();
    const double scale = to_metres(squared);
    term.residual *= scale;
    term.curvature = scale > 0 ? rho : 0;
    term.gain = 0;
    for (std::size_t k = 0; k < term.arity; ++k) {
      term.gradients[k] *= scale;
      term.gain += term.curvature / (3 - term.gradients[k].squaredNorm());  // 1 + the other blocks' squares
    }
    if (light) {
      term.gain = term.curvature;
      term.curvature *= light_curvature * double(term.arity);
    }
  }

  /// Makes the squares of a row's gradients sum to 2. Zero for a row of zeros.
  static double to_metres(double squared) { return squared > 0 ? std::sqrt(2 / squared) : 0; }

  /// For each robot of a row. Convergence needs H ≻ ¾ ρ RᵀR, which anything over ¾ gives.
  static constexpr double light_curvature = 0.8;
  static constexpr double light_copies = 1e-3;  ///< keeps H invertible

  double rho;  ///< 1/m
  bool light = false;
};

/// The reweighted problem: Σ weight · (R x − z)² and a quadratic penalty on each robot. Its ADMM penalty is
/// `relative_rho` times each term's weight, so it has no unit.
struct Squares {
  template <int Dim, class Number>
  using Kernel = QuadraticKernel<Dim, Number>;
  static constexpr bool has_copies = false;
  explicit Squares(double relative_rho) : relative_rho_(relative_rho), keep_(1 / (1 + relative_rho)) {}

  double keep() const { return keep_; }
  double curvature_per_gain() const { return 2 * (1 + relative_rho_); }
  static double copy_weight() { return 0; }

  /// Of a term with this weight.
  template <class Number>
  Number gain(Number weight) const {
    return weight * splat<Number>(1 - keep());
  }

  template <int Dim, std::size_t Width>
  void weigh(WideTerm<Dim, Width>& term, double weight) const {
    term.gain = gain(weight);
    term.curvature = weight * relative_rho_ * double(term.arity);
  }

 private:
  double relative_rho_;
  double keep_;
};

}  // namespace rangeguard::detail
