#pragma once

#include "rangeguard/admm/row.hpp"
#include "rangeguard/core/axes.hpp"
#include "rangeguard/core/slice.hpp"

namespace rangeguard {
namespace detail {

/// `dual_step` for the rows of one robot, or of one in each lane.
template <int Dim, class Number, class Rows, class Own, class Steps, class Scalar>
Axes<Dim, Number> relax_rows(const Rows& rows, const Own& own, const Steps* x, Scalar keep) {
  Axes<Dim, Number> force;
  for (auto& row : rows) {
    const Number dual = keep * row.dual + row.gain * row.violation(own, x);
    force += (2 * dual - row.dual) * Axes<Dim, Number>::of(row.gradient);
    row.dual = dual;
  }
  return force;
}

}  // namespace detail

/// One robot's w-step and dual step, in one pass. The copies w follow in closed form from x and the change in
/// the duals, so they are never stored.
///
///   λ⁺ = keep · λ + gain · violation
///
/// `keep` is 1 for the paper's equalities; less than 1 makes each row a weighted square instead. `x` holds
/// the neighbours' steps. Returns the force on this robot for its next x-step: Σ gradient · (2λ⁺ − λ).
template <int Dim, class Scalar, std::size_t Arity>
Vector<Dim, Scalar> dual_step(Slice<Row<Dim, Scalar, Arity>> rows, Vector<Dim, Scalar> own,
                              const Vector<Dim, Scalar>* x, Scalar keep) {
  return detail::relax_rows<Dim, Scalar>(rows, own, x, keep).vector();
}

}  // namespace rangeguard
