#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

#include "rangeguard/core/flat_array.hpp"
#include "rangeguard/core/id.hpp"
#include "rangeguard/core/slice.hpp"

namespace rangeguard::detail {

/// Of a robot's gradient in a pair's term, by its role there. A third role has no part in it.
template <class Scalar>
inline constexpr std::array<Scalar, 3> sign_of = {1, -1, 0};

/// One robot's part in a term, as an entry of its adjacency list.
struct Edge {
  Index term = 0;
  Index other = 0;        ///< the next of its robots
  std::uint8_t role = 0;  ///< this robot's place among them

  double sign() const { return sign_of<double>[role]; }
};

/// Each robot's edges, in one flat array. Few change from epoch to epoch, so the lists have room between
/// them, and are mended in place.
class Adjacency {
 public:
  void reserve(std::size_t robots, std::size_t edges) {
    lists_.reserve(robots + 1);
    edges_.reserve(edges + room * robots + ahead);
  }

  /// A counting sort. `each(put)` is called twice, and calls put(robot, edge) for the same edges both times.
  template <class Each>
  void fill(Index robots, const Each& each) {
    lists_.assign(robots + 1, {});
    each([&](Index robot, const Edge& /*edge*/) { ++lists_[robot].last; });
    Index start = 0;
    for (List& list : lists_) {
      const Index length = list.last;
      list = {start, start};
      start += length + room;
    }
    edges_.resize(lists_.back().first + ahead);
    count_ = lists_.back().first - std::size_t{room} * robots;
    each([&](Index robot, const Edge& edge) { edges_[lists_[robot].last++] = edge; });
  }

  bool empty() const { return count_ == 0; }
  Index robots() const { return lists_.empty() ? 0 : static_cast<Index>(lists_.size() - 1); }

  /// Empty for every robot while there are no edges, at no cost.
  Slice<const Edge> of(Index robot) const {
    if (empty()) return {};
    return {edges_.begin() + lists_[robot].first, edges_.begin() + lists_[robot].last};
  }

  /// One that belongs to a robot some way on, or once did.
  static const Edge& well_after(const Edge& edge) { return (&edge)[ahead]; }

  /// A full list borrows room from one of the next. False if they have none, and then `fill` is due.
  bool insert(Index robot, const Edge& edge) {
    Index lender = robot;
    while (lists_[lender].last == lists_[lender + 1].first) {
      if (++lender == robots() || lender > robot + farthest_lender) return false;
    }
    for (; lender > robot; --lender) edges_[lists_[lender].last++] = edges_[lists_[lender].first++];
    edges_[lists_[robot].last++] = edge;
    ++count_;
    return true;
  }

  /// The robot must have an edge to the term.
  Edge& find(Index robot, Index term) {
    Index at = lists_[robot].first;
    while (edges_[at].term != term) ++at;
    return edges_[at];
  }

  void erase(Index robot, Index term) {
    find(robot, term) = edges_[lists_[robot].last - 1];
    --lists_[robot].last;
    --count_;
  }

 private:
  static constexpr Index room = 2;     ///< after each list
  static constexpr Index ahead = 160;  ///< edges, and so many are spare at the end
  static constexpr Index farthest_lender = 32;

  struct List {
    Index first = 0;
    Index last = 0;
  };

  FlatArray<List> lists_;  ///< and an empty one, which marks the end
  FlatArray<Edge> edges_;
  std::size_t count_ = 0;
};

}  // namespace rangeguard::detail
