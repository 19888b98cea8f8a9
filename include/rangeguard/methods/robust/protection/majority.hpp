#pragma once

#include <array>
#include <cstdint>

#include "rangeguard/methods/robust/scene.hpp"
#include "rangeguard/swarm/components.hpp"

namespace rangeguard::detail {

/// How a robot's part of the swarm stands.
struct Footing {
  bool is_held = true;     ///< by a majority
  bool is_fixed = true;    ///< enough points are believed to place the excluded robots
  bool is_paused = false;  ///< nobody is believed, since those that were have lost their fixes
  bool is_adrift =
      false;  ///< nobody is, so this robot must be: it is back from a pause, or the datum has changed
};

/// Ranges give a swarm's shape, and only believed claims and anchors say where it stands. This counts, for
/// each part of the swarm that links connect, whether they are enough to hold that frame.
class Majority {
 public:
  void reserve(std::size_t robots) {
    components_.reserve(robots);
    ballots_.reserve(robots);
    counts_.reserve(robots);
  }

  void reset() { components_.forget(); }

  template <class Execution, class Scene>
  void count(const Scene& scene) {
    const Index robots = scene.swarm.size();
    unanimous_ = true;
    for (Index robot = 0; robot < robots && unanimous_; ++robot)
      unanimous_ = scene.peers[robot].is_believed();
    if (unanimous_) return;

    components_.find(scene.swarm);
    ballots_.resize(robots);
    Execution::for_each(robots, [&](Index robot) { ballots_[robot] = vote_of(scene, robot); });
    counts_.assign(components_.count(), {});
    for (Index robot = 0; robot < robots; ++robot) ++counts_[components_.of(robot)][ballots_[robot]];
  }

  Footing footing_of(Index robot) const {
    if (unanimous_) return {};
    const Count& votes = counts_[components_.of(robot)];
    // Claims that lately broke off have a say only where no other has one, or none opposes.
    const Index supporters =
        votes[supports] + (votes[supports] == 0 || votes[opposes] == 0 ? votes[agrees] : 0);
    const bool is_loose = votes[supports] + votes[anchors] + votes[agrees] == 0;
    // Three anchors outweigh any number of robots, and one outweighs one.
    return {
        votes[anchors] >= assume::frame_points || supporters + 2 * votes[anchors] > votes[opposes] ||
            votes[opposes] == 0,
        supporters + votes[anchors] >= assume::frame_points, is_loose && votes[paused] > 0,
        is_loose && (votes[paused] > 0 ? ballots_[robot] == paused : votes[opposes] + votes[abstains] > 1)};
  }

 private:
  /// On the frame that is held.
  enum Vote : std::uint8_t {
    supports,
    anchors,
    agrees,  ///< but has no say, since its claims lately broke off
    opposes,
    paused,  ///< it was believed until it lost its fix
    abstains,
  };
  using Count = std::array<Index, abstains + 1>;

  /// A robot that was seen to jump has no vote.
  template <class Scene>
  static Vote vote_of(const Scene& scene, Index robot) {
    const auto& peer = scene.peers[robot];
    const auto& standing = scene.standing(robot);
    if (standing.was_interrupted() && !standing.has_jumped()) return peer.is_believed() ? agrees : paused;
    const bool has_position = !peer.is_unlocated() && standing.has_fix();
    if (has_position && peer.offset.squared() < square(scene.harmless()))
      return scene.is_anchor(robot) ? anchors : supports;
    const bool is_off = !has_position || peer.offset.squared() > square(scene.limit());
    return is_off && !standing.is_discredited() ? opposes : abstains;
  }

  Components components_;
  FlatArray<Vote> ballots_;
  FlatArray<Count> counts_;  ///< for each component
  bool unanimous_ = true;
};

}  // namespace rangeguard::detail
