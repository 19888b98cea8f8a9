#pragma once

#include "rangeguard/core/axes.hpp"
#include "rangeguard/core/vector.hpp"

namespace rangeguard::detail {

/// One triangle of a symmetric 2x2 or 3x3 matrix, in plain numbers that stay in registers. They may be lanes.
/// A point is an Eigen vector or `Axes`.
template <int Dim, class Number = double>
struct Symmetric {
  static_assert(Dim == 2 || Dim == 3, "rangeguard works in 2D and 3D");

  Number xx{}, yy{}, xy{}, zz{}, xz{}, yz{};

  static Symmetric of(const Matrix<Dim, Number>& m) {
    if constexpr (Dim == 3)
      return {m(0, 0), m(1, 1), m(1, 0), m(Dim - 1, Dim - 1), m(Dim - 1, 0), m(Dim - 1, 1)};
    return {m(0, 0), m(1, 1), m(1, 0)};
  }

  Matrix<Dim, Number> matrix() const {
    Matrix<3, Number> whole;
    whole << xx, xy, xz, xy, yy, yz, xz, yz, zz;
    return whole.template topLeftCorner<Dim, Dim>();
  }

  /// Adds weight · v vᵀ.
  template <class Point>
  void add(const Point& v, Number weight) {
    const Number x = weight * v[0];
    const Number y = weight * v[1];
    xx += x * v[0];
    yy += y * v[1];
    xy += x * v[1];
    if constexpr (Dim == 3) {
      zz += weight * v[2] * v[2];
      xz += x * v[2];
      yz += y * v[2];
    }
  }

  Symmetric plus_diagonal(Number x, Number y, Number z) const {
    return {xx + x, yy + y, xy, Dim == 3 ? zz + z : zz, xz, yz};
  }

  Symmetric scaled(Number by) const { return {by * xx, by * yy, by * xy, by * zz, by * xz, by * yz}; }

  template <class Point>
  Point times(const Point& v) const {
    if constexpr (Dim == 3) {
      return {xx * v[0] + xy * v[1] + xz * v[2], xy * v[0] + yy * v[1] + yz * v[2],
              xz * v[0] + yz * v[1] + zz * v[2]};
    } else {
      return {xx * v[0] + xy * v[1], xy * v[0] + yy * v[1]};
    }
  }

  Number trace() const { return Dim == 3 ? xx + yy + zz : xx + yy; }

  Symmetric adjugate() const {
    if constexpr (Dim == 3) {
      return {yy * zz - yz * yz, xx * zz - xz * xz, xz * yz - xy * zz,
              xx * yy - xy * xy, xy * yz - xz * yy, xy * xz - xx * yz};
    }
    return {yy, xx, -xy};
  }

  /// For a positive diagonal and no negative eigenvalue. Always finite: it factors L D Lᵀ, after adding as
  /// much to the diagonal as rounding could have taken away.
  Symmetric inverse() const {
    constexpr auto guard = ScalarIn<Number>(sizeof(ScalarIn<Number>) < sizeof(double) ? 1 + 1e-5 : 1 + 1e-12);
    const Number first = 1 / (guard * xx);
    const Number yx = xy * first;
    const Number second = 1 / (guard * yy - yx * xy);
    if constexpr (Dim == 3) {
      const Number zx = xz * first;
      const Number rest = yz - zx * xy;
      const Number zy = rest * second;
      const Number third = 1 / (guard * zz - zx * xz - zy * rest);
      const Number corner = yx * zy - zx;
      return {first + yx * yx * second + corner * corner * third,
              second + zy * zy * third,
              -yx * second - corner * zy * third,
              third,
              corner * third,
              -zy * third};
    }
    return {first + yx * yx * second, second, -yx * second};
  }
};

}  // namespace rangeguard::detail
