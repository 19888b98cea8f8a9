#pragma once

#include <array>
#include <cstddef>
#include <utility>

#include "rangeguard/core/id.hpp"
#include "rangeguard/core/lanes.hpp"
#include "rangeguard/core/vector.hpp"

namespace rangeguard::detail {

/// The points at some indices, one in each lane.
template <int Dim, class Scalar, class Indices, std::size_t... Lane>
Axes<Dim, Lanes<Scalar>> gather(const Vector<Dim, Scalar>* points, const Indices& at,
                                std::index_sequence<Lane...> /*lanes*/) {
  return {Lanes<Scalar>{points[at[Lane]].data()[0]...}, Lanes<Scalar>{points[at[Lane]].data()[1]...},
          Lanes<Scalar>{points[at[Lane]].data()[Dim - 1]...}};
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
