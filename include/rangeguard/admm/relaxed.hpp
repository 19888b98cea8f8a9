// One robot's ADMM, for neighbours that are heard late or not at all.
//
// `dual_step` has every holder of a row add the same violation to the same dual, so one lost message parts
// them for good. Here each holder keeps a dual of its own, the one that its last x-step implies, and tells it
// to the others. On news of them it takes
//
//   dual = mean of the holders' duals + gain · violation
//
// and without news its dual stands. This is relaxed ADMM with its state on the edges (Bastianello, Carli,
// Schenato and Todescato), at a relaxation of ½. While every message arrives in time, the mean is the paper's
// dual and the iterates are the paper's.
#pragma once

#include <array>
#include <cstddef>

#include "rangeguard/linearize/system.hpp"

namespace rangeguard::detail {

/// A row of the paper's equalities, as one of its robots holds it.
template <int Dim, std::size_t Width>
class RelaxedRow {
 public:
  using Term = WideTerm<Dim, Width>;

  /// Takes a term that `Equalities` has weighed. The duals carry over.
  void linearize(const Term& term, std::size_t role) {
    term_ = term;
    role_ = role;
    // A holder counts in the mean as much as it yields to the row. The floor keeps 1 / share finite.
    constexpr double floor = 0.1;
    double sum = 0;
    for (std::size_t k = 0; k < term.arity; ++k) {
      const double squared = term.gradients[k].squaredNorm() + floor;
      sum += shares_[k] = squared / (squared + double(term.arity - 1));
    }
    for (std::size_t k = 0; k < term.arity; ++k) shares_[k] /= sum;
  }

  const Term& term() const { return term_; }
  double own_dual() const { return duals_[role_]; }

  double mean_dual() const {
    double mean = 0;
    for (std::size_t k = 0; k < term_.arity; ++k) mean += shares_[k] * duals_[k];
    return mean;
  }

  void hear(std::size_t role, double dual) {
    duals_[role] = dual;
    heard_ |= 1U << role;
  }

  /// For a holder that takes no steps: it would answer with the dual that it was given.
  void hear_echo(std::size_t role) { hear(role, given_); }

  /// Whether every other holder has been heard since the last dual step.
  bool has_news() const { return (heard_ | 1U << role_) == (1U << term_.arity) - 1; }

  /// `step_of(robot)` is how far a robot was last heard to be from where the row was linearized.
  template <class StepOf>
  void dual_step(const StepOf& step_of) {
    double violation = -term_.residual;
    for (std::size_t k = 0; k < term_.arity; ++k)
      violation += term_.gradients[k].dot(step_of(term_.robots[k]));
    given_ = duals_[role_] = mean_dual() + term_.gain * violation;
    heard_ = 0;
  }

  void set_duals(double dual) {
    duals_.fill(dual);
    given_ = dual;
    heard_ = 0;
  }

  /// This row's parts of the x-step's H and force.
  Matrix<Dim> curvature() const {
    const Vector<Dim>& gradient = term_.gradients[role_];
    return term_.curvature *
           (gradient * gradient.transpose() + double(term_.arity - 1) * Matrix<Dim>::Identity());
  }
  Vector<Dim> force() const { return duals_[role_] * term_.gradients[role_]; }

  /// What a step's first x-step adds to that force, since the paper starts its copies from zero. A pair has
  /// none.
  Vector<Dim> opening_force() const {
    return (term_.gain - term_.curvature) * term_.residual * term_.gradients[role_];
  }

  /// After the robot's x-step.
  void follow(const Vector<Dim>& move) {
    duals_[role_] += term_.gain / shares_[role_] * term_.gradients[role_].dot(move);
  }

 private:
  Term term_;
  std::size_t role_ = 0;
  std::array<double, Width> shares_{};
  std::array<double, Width> duals_{};  ///< each holder's latest
  double given_ = 0;
  unsigned heard_ = 0;  ///< a bit for each role
};

}  // namespace rangeguard::detail
