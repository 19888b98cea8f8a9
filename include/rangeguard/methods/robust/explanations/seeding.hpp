#pragma once

#include <algorithm>
#include <array>

#include "rangeguard/core/sequential.hpp"
#include "rangeguard/methods/robust/explanations/cluster.hpp"
#include "rangeguard/methods/robust/explanations/triage.hpp"

namespace rangeguard::detail {

/// Takes the robots that may be beside a cluster in turn, a few in each epoch, and searches around them.
template <class Scene>
class Seeding {
 public:
  void reserve(std::size_t robots) {
    for (std::size_t k = 0; k < wave && k <= robots / robots_per_seed; ++k) searches_[k].reserve(robots);
  }

  /// Only a robot for which is_suspect(robot) holds can be a seed, and adopt(robot, place) makes a change. A
  /// search is outdated if has_changed(robot) holds for one of its robots; its seed is then soon tried again.
  template <class Execution, class IsSuspect, class HasChanged, class Adopt>
  void run(Scene& scene, const FlatArray<Survey<Scene::dim>>& surveys, const IsSuspect& is_suspect,
           const HasChanged& has_changed, const Adopt& adopt) {
    Index unseen = scene.swarm.size();
    for (Index left = 1 + scene.swarm.size() / robots_per_seed; left > 0 && unseen > 0;) {
      std::array<Index, wave> seeds{};
      Index count = 0;
      for (; unseen > 0 && count < (std::min)(left, wave); --unseen) {
        turn_ = turn_ + 1 < scene.swarm.size() ? turn_ + 1 : 0;
        if (is_suspect(turn_) && take_as_seed(scene, turn_, surveys)) seeds[count++] = turn_;
      }
      for_each_task<Execution>(
          count, [&](Index k) { searches_[k].run(scene, seeds[k], cluster_hint(scene, seeds[k])); });
      for (Index k = 0; k < count; ++k) conclude(scene, seeds[k], searches_[k], has_changed, adopt);
      left -= count;
    }
  }

 private:
  static constexpr Index robots_per_seed = 1024;  ///< in an epoch
  static constexpr Index wave = 6;                ///< searches that run side by side

  static bool take_as_seed(Scene& scene, Index robot, const FlatArray<Survey<Scene::dim>>& surveys) {
    auto& state = scene.swarm.states[robot];
    if (scene.is_self_evident(robot) || scene.now() < state.reviews.next_seeding) return false;
    const bool settled = state.standing.belief() == Belief::located && !surveys[robot].is_strained();
    state.reviews.next_seeding = scene.now() + (settled ? assume::settled_period : assume::search_period);
    return may_border_cluster(scene, robot, surveys);
  }

  template <class HasChanged, class Adopt>
  static void conclude(Scene& scene, Index seed, const ClusterSearch<Scene>& search,
                       const HasChanged& has_changed, const Adopt& adopt) {
    const auto& outcomes = search.outcomes();
    const bool outdated = std::any_of(outcomes.begin(), outcomes.end(),
                                      [&](const auto& each) { return has_changed(each.robot); });
    auto& states = scene.swarm.states;
    for (const auto& [robot, place, is_new, disputed] : outcomes) {
      if (is_new && !outdated) adopt(robot, place);
      if (disputed) states[robot].reviews.disputed_until = scene.now() + 2 * assume::search_period;
      if (disputed || outdated) states[seed].reviews.next_seeding = scene.now() + assume::search_period;
    }
  }

  std::array<ClusterSearch<Scene>, wave> searches_;
  Index turn_ = 0;
};

}  // namespace rangeguard::detail
