#pragma once

#include <cstddef>

#include "rangeguard/core/lanes.hpp"
#include "rangeguard/core/vector.hpp"

namespace rangeguard::detail {

/// The library's own point. Unlike Eigen's, its coordinates may be lanes; and it is far quicker to compile,
/// and to run unoptimized. The z axis is up. In 2D, z stays zero and is never read.
template <int Dim, class Number = double>
struct Axes {
  Number x{};
  Number y{};
  Number z{};

  /// From anything with an operator[].
  template <class Point>
  static Axes of(const Point& point) {
    return {Number(point[0]), Number(point[1]), Dim == 3 ? Number(point[Dim - 1]) : Number{}};
  }

  /// In 2D every axis is horizontal.
  static Axes each(Number horizontal, Number vertical) {
    return {horizontal, horizontal, Dim == 3 ? vertical : Number{}};
  }

  /// Lane k takes point(k).
  template <class Point>
  static Axes collect(const Point& point) {
    const auto axis = [&](int along) {
      return detail::collect<Number>([&](std::size_t k) { return point(k)[along]; });
    };
    return {axis(0), axis(1), Dim == 3 ? axis(Dim - 1) : Number{}};
  }

  const Number& operator[](int axis) const { return axis == 0 ? x : axis == 1 ? y : z; }
  Number& operator[](int axis) { return axis == 0 ? x : axis == 1 ? y : z; }

  Axes operator+(const Axes& other) const { return {x + other.x, y + other.y, Dim == 3 ? z + other.z : z}; }
  Axes operator-(const Axes& other) const { return {x - other.x, y - other.y, Dim == 3 ? z - other.z : z}; }
  Axes operator-() const { return {-x, -y, Dim == 3 ? -z : z}; }
  Axes operator/(Number divisor) const { return (1 / divisor) * *this; }
  friend Axes operator*(Number factor, const Axes& axes) { return axes.scaled({factor, factor, factor}); }
  Axes& operator+=(const Axes& other) { return *this = *this + other; }
  Axes& operator-=(const Axes& other) { return *this = *this - other; }
  Axes& operator*=(Number factor) { return *this = factor * *this; }

  /// Axis by axis.
  Axes scaled(const Axes& by) const { return {x * by.x, y * by.y, Dim == 3 ? z * by.z : z}; }

  Number dot(const Axes& other) const {
    if constexpr (Dim == 3) return x * other.x + y * other.y + z * other.z;
    return x * other.x + y * other.y;
  }
  Number squared() const { return dot(*this); }
  Number horizontal_squared() const { return x * x + y * y; }
  Number vertical_squared() const { return Dim == 3 ? z * z : Number{}; }
  Number norm() const { return square_root(squared()); }

  /// One lane, as an Eigen vector.
  template <class Scalar = ScalarIn<Number>>
  Vector<Dim, Scalar> vector(std::size_t k = 0) const {
    if constexpr (Dim == 3) {
      return {Scalar(lane(x, k)), Scalar(lane(y, k)), Scalar(lane(z, k))};
    } else {
      return {Scalar(lane(x, k)), Scalar(lane(y, k))};
    }
  }

  template <class Point>
  void set(std::size_t k, const Point& point) {
    for (int axis = 0; axis < Dim; ++axis) set_lane((*this)[axis], k, point[axis]);
  }
};

}  // namespace rangeguard::detail
