#pragma once

#include "rangeguard/core/axes.hpp"
#include "rangeguard/core/options.hpp"
#include "rangeguard/models/model.hpp"

namespace rangeguard {
namespace detail {

/// The gradient of a distance, or of one in each lane. Robots that claim one spot still contradict their
/// range, and any direction will part them.
template <int Dim, class Number>
Axes<Dim, Number> direction_of(const Axes<Dim, Number>& apart, Number distance) {
  const auto parted = distance > splat<Number>(coincident<double>);
  Axes<Dim, Number> unit = (parted ? 1 / distance : Number{}) * apart;
  unit.x = parted ? unit.x : splat<Number>(1);
  return unit;
}

}  // namespace detail

/// The distance between two robots, in metres. Robots: from, to.
template <int Dim, class Scalar = double>
struct Range {
  using Value = Scalar;
  using Linear = Linearization<Dim, Scalar, 2>;
  static constexpr const char* name = "range";

  static double sigma(const Options& options) { return options.range_sigma; }
  static bool plausible(Value metres) { return metres > 0 && metres < Scalar(detail::max_coordinate); }
  static Value measure(const typename Linear::At& at) { return (at[0] - at[1]).norm(); }

  static Linear linearize(Value metres, const typename Linear::At& at) {
    using Point = detail::Axes<Dim, Scalar>;
    const Point apart = Point::of(at[0]) - Point::of(at[1]);
    const Scalar distance = apart.norm();
    const Point unit = detail::direction_of(apart, distance);
    return {{metres - distance}, {{{unit.vector(), (-unit).vector()}}}};
  }
};

namespace detail {

/// Ranges alone are the same from both ends, carry a radio's bias, and read long when blocked.
template <class Model>
inline constexpr bool is_range = false;

template <int Dim, class Scalar>
inline constexpr bool is_range<Range<Dim, Scalar>> = true;

}  // namespace detail
}  // namespace rangeguard
