// From a system's terms to the rows that ADMM iterates on.
#pragma once

#include <cstddef>

#include "rangeguard/admm/lane_row.hpp"
#include "rangeguard/admm/row.hpp"
#include "rangeguard/core/symmetric.hpp"
#include "rangeguard/linearize/system.hpp"

namespace rangeguard::detail {

/// Puts a robot's pairs in lane `k` of a block's rows. The rows that it has no use for get no gain.
template <int Dim, class Scalar, class Term>
void fill_lane(Slice<LaneRow<Dim, Scalar>> rows, Index k, Index robot, Slice<const Tie> ties,
               const FlatArray<Term>& terms) {
  const auto fill = [k](LaneRow<Dim, Scalar>& row, const PairTerm<Dim>& term, const Tie& tie) {
    row.gradient.set(k, term.gradient, 1 - 2 * int{tie.role});
    set_lane(row.target, k, term.residual);
    set_lane(row.dual, k, term.dual);
    set_lane(row.gain, k, term.gain);
    row.other[k] = tie.other;
  };
  for (const Tie& tie : ties) fill(*rows.first++, terms[tie.term], tie);
  for (auto& row : rows) fill(row, {}, {0, robot, 0});
}

/// A term of several robots, as the one in this role holds it.
template <class WideRow, class Term>
void fill_row(WideRow& row, const Term& term, std::size_t role) {
  using Scalar = decltype(row.target);
  row.gradient = term.gradients[role].template cast<Scalar>();
  row.target = Scalar(term.residual);
  row.dual = Scalar(term.dual);
  row.gain = Scalar(term.gain);
  for (std::size_t k = 1; k <= row.others.size(); ++k) {
    const std::size_t member = (role + k) % term.arity;
    row.others[k - 1] = term.robots[member];
    row.other_gradients[k - 1] =
        Scalar(k < term.arity ? 1 : 0) * term.gradients[member].template cast<Scalar>();
  }
}

/// What a block's rows give its first x-step. The paper's starts from copies of zero.
template <int Dim, class Scalar, bool HasCopies>
struct Opening {
  using Number = Lanes<Scalar>;

  void add(const Axes<Dim, Number>& gradient, Number weight, Number target, Number dual, std::size_t others) {
    curvature.add(gradient, weight);
    if constexpr (HasCopies) {
      copies += weight * Scalar(others);
      force += (dual - weight * target) * gradient;
    }
  }

  Symmetric<Dim, Number> curvature;
  Number copies{};  ///< curvature on every axis, from the neighbours' copies of the robot
  Axes<Dim, Number> force;
};

}  // namespace rangeguard::detail
