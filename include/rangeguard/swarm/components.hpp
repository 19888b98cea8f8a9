#pragma once

#include <algorithm>
#include <cstddef>

#include "rangeguard/core/flat_array.hpp"
#include "rangeguard/core/id.hpp"
#include "rangeguard/swarm/lifetime.hpp"

namespace rangeguard::detail {

/// The parts of a swarm that links connect, by union-find. Idle links count too, or robots whose claims have
/// just jumped would be a part of their own.
class Components {
 public:
  void reserve(std::size_t robots) { labels_.reserve(robots); }

  template <class Swarm>
  void find(const Swarm& swarm) {
    const double since = swarm.clock.now() - found_at_;
    if (count_ == 1 && labels_.size() == swarm.size() && since >= 0 && since < stays_whole) return;
    found_at_ = swarm.clock.now();
    labels_.resize(swarm.size());
    for (Index robot = 0; robot < swarm.size(); ++robot) labels_[robot] = robot;
    const auto link = [this](Index a, Index b) {
      if (labels_[a] != labels_[b]) join(a, b);
    };
    swarm.ranges.graph().for_each_pair(link);
    swarm.others.graph().for_each_pair(link);
    count_ = 0;
    for (Index robot = 0; robot < swarm.size(); ++robot)
      labels_[robot] = labels_[robot] == robot ? count_++ : labels_[labels_[robot]];
  }

  void forget() { count_ = 0; }

  Index count() const { return count_; }
  Index of(Index robot) const { return labels_[robot]; }

 private:
  /// Seconds for which a swarm in one piece is taken to stay so. A link outlasts its readings by more.
  static constexpr double stays_whole = 0.45;

  void join(Index a, Index b) {
    const Index first = root(a);
    const Index second = root(b);
    labels_[a] = labels_[b] = labels_[first] = labels_[second] = (std::min)(first, second);
  }

  Index root(Index robot) {
    while (labels_[robot] != robot) robot = labels_[robot] = labels_[labels_[robot]];
    return robot;
  }

  FlatArray<Index> labels_;  ///< while they are being found, each robot's parent, which comes before it
  Index count_ = 0;
  double found_at_ = never;
};

}  // namespace rangeguard::detail
