#pragma once

#include <Eigen/Core>
#include <array>
#include <cstddef>

// Bad samples are told by NaN, and unknown bounds are infinite. A compiler that assumes neither drops the
// checks.
#if defined(__FINITE_MATH_ONLY__) && __FINITE_MATH_ONLY__ || defined(_M_FP_FAST)
#error \
    "rangeguard must see NaN and infinity to set bad samples aside. Compile this file without -ffast-math, -Ofast or /fp:fast, or add -fno-finite-math-only after them."
#endif

namespace rangeguard {

template <int Dim, class Scalar = double>
using Vector = Eigen::Matrix<Scalar, Dim, 1>;

template <int Dim, class Scalar = double>
using Matrix = Eigen::Matrix<Scalar, Dim, Dim>;

/// The positions of the robots that one measurement names, in its order.
template <int Dim, class Scalar, std::size_t Arity>
using Points = std::array<Vector<Dim, Scalar>, Arity>;

namespace detail {

template <class Scalar>
constexpr Scalar square(Scalar value) {
  return value * value;
}

/// Metres. Nothing real lies farther out, and squares of such values stay finite in float.
inline constexpr double max_coordinate = 1e9;

/// Of Eigen's vectors or `Axes`. Eigen's own needs its Geometry module, which is slow to compile.
template <class Point>
Point cross(const Point& a, const Point& b) {
  return {a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]};
}

}  // namespace detail
}  // namespace rangeguard
