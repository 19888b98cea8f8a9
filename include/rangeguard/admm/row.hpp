// One scalar constraint, as one of its robots holds it. Every robot of a constraint holds such a row and
// computes the same dual from the same numbers, so only x ever travels between robots.
#pragma once

#include <array>
#include <cstddef>

#include "rangeguard/core/id.hpp"
#include "rangeguard/core/vector.hpp"

namespace rangeguard {

/// gradient · x_own + Σₖ other_gradients[k] · x_others[k] = target
template <int Dim, class Scalar, std::size_t Arity = 2>
struct Row {
  Vector<Dim, Scalar> gradient;
  Scalar target;
  Scalar dual;
  Scalar gain;  ///< the dual's step per unit of violation
  std::array<Index, Arity - 1> others;
  Points<Dim, Scalar, Arity - 1> other_gradients;

  Scalar violation(const Vector<Dim, Scalar>& own, const Vector<Dim, Scalar>* x) const {
    Scalar sum = gradient.dot(own) - target;
    for (std::size_t k = 0; k + 1 < Arity; ++k) sum += other_gradients[k].dot(x[others[k]]);
    return sum;
  }
};

/// Between two robots only their difference counts: gradient · (x_own − x_other) = target
template <int Dim, class Scalar>
struct Row<Dim, Scalar, 2> {
  Vector<Dim, Scalar> gradient;
  Scalar target;
  Scalar dual;
  Scalar gain;
  Index other;

  Scalar violation(const Vector<Dim, Scalar>& own, const Vector<Dim, Scalar>* x) const {
    return gradient.dot(own - x[other]) - target;
  }
};

}  // namespace rangeguard
