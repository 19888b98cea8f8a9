#pragma once

#include <array>
#include <cstddef>
#include <type_traits>
#include <utility>

#include "rangeguard/core/axes.hpp"
#include "rangeguard/core/id.hpp"
#include "rangeguard/core/transpose.hpp"

namespace rangeguard::detail {

/// The points at some indices, one in each lane. Floats are loaded four at a time, so there must be a point
/// after the last that is named.
template <int Dim, class Scalar, std::size_t... Lane>
Axes<Dim, Lanes<Scalar>> gather(const Vector<Dim, Scalar>* points,
                                const std::array<Index, sizeof...(Lane)>& at,
                                std::index_sequence<Lane...> /*lanes*/) {
  if constexpr (std::is_same_v<Scalar, float> && sizeof...(Lane) > 1) {
    std::array<Floats, 4> axes;
    load_lanes(axes, std::array{points + at[Lane]...});
    return {axes[0], axes[1], Dim == 3 ? axes[2] : Floats{}};
  } else {
    return Axes<Dim, Lanes<Scalar>>::collect([&](std::size_t k) { return points[at[k]].data(); });
  }
}

/// A pair's `Row` for each of several robots. A robot that has run out of rows has zeros in its lane.
template <int Dim, class Scalar>
struct LaneRow {
  using Number = Lanes<Scalar>;

  Axes<Dim, Number> gradient;
  Number target{};
  Number dual{};
  Number gain{};
  std::array<Index, lane_count<Scalar>> other{};

  Number violation(const Axes<Dim, Number>& own, const Vector<Dim, Scalar>* x) const {
    return gradient.dot(own - gather(x, other, std::make_index_sequence<lane_count<Scalar>>{})) - target;
  }
};

}  // namespace rangeguard::detail
