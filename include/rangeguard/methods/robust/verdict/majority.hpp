#pragma once

#include <cstdint>

#include "rangeguard/methods/robust/scene.hpp"

namespace rangeguard::detail {

/// Ranges give a swarm's shape, and only believed claims and anchors say where it stands. This counts, for
/// each part of the swarm that links connect, whether they are enough to hold that frame.
class Majority {
 public:
  void reserve(std::size_t robots) {
    parents_.reserve(robots);
    votes_.reserve(robots);
  }

  template <class Scene>
  void count(const Scene& scene) {
    const Index robots = scene.swarm.size();
    unanimous_ = true;
    for (Index robot = 0; robot < robots && unanimous_; ++robot)
      unanimous_ = scene.peers[robot].is_believed();
    if (unanimous_) return;

    parents_.resize(robots);
    for (Index robot = 0; robot < robots; ++robot) parents_[robot] = robot;
    const auto join = [&](const auto& members, std::size_t arity) {
      for (std::size_t k = 1; k < arity; ++k) {
        const Index a = root(members[0]);
        const Index b = root(members[k]);
        parents_[(std::max)(a, b)] = (std::min)(a, b);
      }
    };
    scene.swarm.ranges.for_each_outline(join);
    scene.swarm.others.for_each_outline(join);
    votes_.assign(robots, {});
    for (Index robot = 0; robot < robots; ++robot) {
      Votes& votes = votes_[parents_[robot] = root(robot)];
      ++votes.members;
      const auto& peer = scene.peers[robot];
      const bool placed = peer.belief != Belief::unlocated && scene.standing(robot).has_fix();
      if (placed && peer.offset.squaredNorm() < square(scene.harmless())) {
        ++votes.believed;
        if (!scene.standing(robot).is_on_parole())
          ++(scene.is_anchor(robot) ? votes.anchors : votes.supporters);
      } else if (!scene.standing(robot).is_discredited() &&
                 (!placed || peer.offset.squaredNorm() > square(scene.limit()))) {
        ++votes.outvoted;
      }
    }
  }

  /// Three anchors outweigh any number of robots, and one outweighs one. A robot that was seen to jump has no
  /// vote.
  bool holds(Index robot) const {
    if (unanimous_) return true;
    const Votes& votes = votes_[parents_[robot]];
    return votes.anchors >= 3 || votes.supporters + 2 * votes.anchors > votes.outvoted || votes.outvoted == 0;
  }

  /// With fewer than three believed points, the excluded robots could all be turned or mirrored about them.
  bool fixes_frame(Index robot) const {
    return unanimous_ || votes_[parents_[robot]].supporters + votes_[parents_[robot]].anchors >= 3;
  }

  /// Nobody linked to it is believed, as after a change of datum that moves every claim.
  bool is_adrift(Index robot) const {
    if (unanimous_) return false;
    const Votes& votes = votes_[parents_[robot]];
    return votes.believed == 0 && votes.members > 1;
  }

 private:
  struct Votes {
    Index members = 0;
    Index believed = 0;
    Index anchors = 0;  ///< that are believed
    Index outvoted = 0;
    Index supporters = 0;
  };

  Index root(Index robot) {
    while (parents_[robot] != robot) robot = parents_[robot] = parents_[parents_[robot]];
    return robot;
  }

  FlatArray<Index> parents_;
  FlatArray<Votes> votes_;
  bool unanimous_ = true;
};

}  // namespace rangeguard::detail
