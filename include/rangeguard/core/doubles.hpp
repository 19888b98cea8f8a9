// Doubles in as many lanes as `Floats` has. Times and coordinates need them; their differences fit in floats.
#pragma once

#include <cstddef>

#include "rangeguard/core/axes.hpp"

namespace rangeguard::detail {

#ifdef RANGEGUARD_REGISTER_BYTES

struct Doubles {
  Lanes<double> low{};
  Lanes<double> high{};

  double operator[](std::size_t k) const { return k < half ? low[k] : high[k - half]; }
  Doubles operator+(const Doubles& other) const { return {low + other.low, high + other.high}; }
  Doubles operator-(const Doubles& other) const { return {low - other.low, high - other.high}; }
  Doubles operator*(const Doubles& other) const { return {low * other.low, high * other.high}; }
  Doubles operator-(double other) const { return {low - other, high - other}; }
  Doubles operator*(double other) const { return {low * other, high * other}; }

  static constexpr std::size_t half = lane_count<double>;
};

inline Doubles widen(Floats floats) {
  return {low_half(floats), high_half(floats)};
}

inline Floats narrow(const Doubles& doubles) {
  return join(doubles.low, doubles.high);
}

inline Doubles square_root(const Doubles& doubles) {
  return {square_root(doubles.low), square_root(doubles.high)};
}

inline Doubles select(Mask holds, const Doubles& chosen, const Doubles& otherwise) {
  const Doubles wide = widen(holds ? splat(1) : Floats{});
  return {wide.low > 0 ? chosen.low : otherwise.low, wide.high > 0 ? chosen.high : otherwise.high};
}

/// Lane k takes value(k).
template <class Value>
Doubles collect_doubles(const Value& value) {
  return {collect<Lanes<double>>(value),
          collect<Lanes<double>>([&](std::size_t k) { return value(k + Doubles::half); })};
}

#else

using Doubles = double;

inline Doubles widen(Floats floats) {
  return floats;
}

inline Floats narrow(Doubles doubles) {
  return float(doubles);
}

inline Doubles select(Mask holds, Doubles chosen, Doubles otherwise) {
  return holds ? chosen : otherwise;
}

template <class Value>
Doubles collect_doubles(const Value& value) {
  return value(0);
}

#endif

template <int Dim>
Axes<Dim, Doubles> widen(const Axes<Dim, Floats>& axes) {
  return {widen(axes.x), widen(axes.y), Dim == 3 ? widen(axes.z) : Doubles{}};
}

template <int Dim>
Axes<Dim, Floats> narrow(const Axes<Dim, Doubles>& axes) {
  return {narrow(axes.x), narrow(axes.y), Dim == 3 ? narrow(axes.z) : Floats{}};
}

template <int Dim>
Axes<Dim, Doubles> select(Mask holds, const Axes<Dim, Doubles>& chosen, const Axes<Dim, Doubles>& otherwise) {
  const auto axis = [&](int along) { return select(holds, chosen[along], otherwise[along]); };
  return {axis(0), axis(1), Dim == 3 ? axis(Dim - 1) : Doubles{}};
}

/// Lane k takes point(k).
template <int Dim, class Point>
Axes<Dim, Doubles> collect_points(const Point& point) {
  const auto axis = [&](int along) {
    return collect_doubles([&](std::size_t k) { return point(k)[along]; });
  };
  return {axis(0), axis(1), Dim == 3 ? axis(Dim - 1) : Doubles{}};
}

/// The same point in every lane.
template <int Dim>
Axes<Dim, Doubles> splat_point(const Axes<Dim>& point) {
  return collect_points<Dim>([&](std::size_t) -> const Axes<Dim>& { return point; });
}

}  // namespace rangeguard::detail
