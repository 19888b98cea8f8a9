// A vector register's worth of numbers, one for each of several robots. Arithmetic, comparisons and `?:` work
// on it as on one number, so a formula is written once for both.
#pragma once

#include <Eigen/Core>
#include <cmath>
#include <cstddef>
#include <cstring>
#include <type_traits>
#include <utility>

namespace rangeguard::detail {

template <class Scalar>
struct LanesOf {
  using Type = Scalar;
};

#if defined(__GNUC__) && (defined(__SSE2__) || defined(__aarch64__))
#ifdef __AVX__
inline constexpr std::size_t register_bytes = 32;
#else
inline constexpr std::size_t register_bytes = 16;
#endif

template <>
struct LanesOf<float> {
  using Type [[gnu::vector_size(register_bytes)]] = float;
};
template <>
struct LanesOf<double> {
  using Type [[gnu::vector_size(register_bytes)]] = double;
};
#endif

template <class Scalar>
using Lanes = typename LanesOf<Scalar>::Type;

template <class Scalar>
inline constexpr std::size_t lane_count = sizeof(Lanes<Scalar>) / sizeof(Scalar);

template <class Number>
auto lane(const Number& number, [[maybe_unused]] std::size_t k) {
  if constexpr (std::is_arithmetic_v<Number>) {
    return number;
  } else {
    return number[k];
  }
}

/// The type of one lane.
template <class Number>
using ScalarIn = decltype(lane(std::declval<Number>(), 0));

template <class Number>
void set_lane(Number& number, [[maybe_unused]] std::size_t k, double value) {
  if constexpr (std::is_arithmetic_v<Number>) {
    number = Number(value);
  } else {
    number[k] = ScalarIn<Number>(value);
  }
}

/// The same value in every lane.
template <class Number>
Number splat(double value) {
  return Number{} + ScalarIn<Number>(value);
}

/// Whether a comparison holds in any lane.
template <class Mask>
bool any(const Mask& mask) {
  ScalarIn<Mask> either{};
  for (std::size_t k = 0; k * sizeof either < sizeof mask; ++k) either |= lane(mask, k);
  return either != 0;
}

/// Through Eigen, since a loop over std::sqrt must set errno and so stays scalar.
template <class Number>
Number square_root(Number number) {
  if constexpr (std::is_arithmetic_v<Number>) {
    return std::sqrt(number);
  } else {
    Eigen::Array<ScalarIn<Number>, int{lane_count<ScalarIn<Number>>}, 1> array;
    std::memcpy(array.data(), &number, sizeof number);
    array = array.sqrt();
    std::memcpy(&number, array.data(), sizeof number);
    return number;
  }
}

/// A point whose coordinates may be lanes, which Eigen's cannot. In 2D, z stays zero and is never read.
template <int Dim, class Number>
struct Axes {
  Number x{};
  Number y{};
  Number z{};

  template <class Point>
  static Axes of(const Point& point) {
    return {Number(point[0]), Number(point[1]), Dim == 3 ? Number(point[Dim - 1]) : Number{}};
  }

  const Number& operator[](int axis) const { return axis == 0 ? x : axis == 1 ? y : z; }

  /// Applies `combine` axis by axis.
  template <class Combine>
  Axes with(const Axes& other, const Combine& combine) const {
    if constexpr (Dim == 3) return {combine(x, other.x), combine(y, other.y), combine(z, other.z)};
    return {combine(x, other.x), combine(y, other.y), Number{}};
  }

  Axes operator+(const Axes& other) const {
    return with(other, [](Number a, Number b) { return a + b; });
  }
  Axes operator-(const Axes& other) const {
    return with(other, [](Number a, Number b) { return a - b; });
  }
  Axes cwiseProduct(const Axes& other) const {
    return with(other, [](Number a, Number b) { return a * b; });
  }
  friend Axes operator*(Number factor, const Axes& axes) {
    return axes.cwiseProduct({factor, factor, factor});
  }
  Axes& operator+=(const Axes& other) { return *this = *this + other; }

  Number dot(const Axes& other) const {
    if constexpr (Dim == 3) return x * other.x + y * other.y + z * other.z;
    return x * other.x + y * other.y;
  }

  template <class Point>
  Point at(std::size_t k = 0) const {
    if constexpr (Dim == 3) {
      return {lane(x, k), lane(y, k), lane(z, k)};
    } else {
      return {lane(x, k), lane(y, k)};
    }
  }

  template <class Point>
  void set(std::size_t k, const Point& point, double factor = 1) {
    set_lane(x, k, factor * double(point[0]));
    set_lane(y, k, factor * double(point[1]));
    if constexpr (Dim == 3) set_lane(z, k, factor * double(point[2]));
  }
};

}  // namespace rangeguard::detail
