#pragma once

#include <limits>

#include "rangeguard/core/axes.hpp"

namespace rangeguard::detail {

inline constexpr double unbounded = std::numeric_limits<double>::infinity();

/// A pair of variances in m², or of lengths in m.
struct Spread {
  double horizontal = 0;
  double vertical = 0;
};

/// The inverse of a variance, on each axis.
template <int Dim>
Axes<Dim> stiffness_of(const Spread& variance) {
  return Axes<Dim>::each(1 / variance.horizontal, Dim == 3 ? 1 / variance.vertical : 0);
}

}  // namespace rangeguard::detail
