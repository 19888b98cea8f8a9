#pragma once

#include <algorithm>
#include <utility>

#include "rangeguard/core/sequential.hpp"
#include "rangeguard/methods/robust/protection/cluster_test.hpp"

namespace rangeguard::detail {

/// Keeps every robot's `ClusterLevels` up to date, whether or not anything looks wrong. A team is tested
/// whole, and a large swarm by neighbourhoods.
template <class Scene>
class ClusterProtection {
 public:
  void reserve(std::size_t robots) { seeds_.reserve(robots); }

  /// is_strained(robot) brings a test forward.
  template <class Execution, class IsStrained>
  void update(Scene& scene, const IsStrained& is_strained) {
    const bool is_team = scene.swarm.robot_count() <= whole;
    const double now = scene.now();
    seeds_.clear();
    for (Index robot = 0; robot < scene.swarm.size(); ++robot) {
      const ClusterLevels& levels = scene.swarm.states[robot].clusters;
      const double due =
          is_strained(robot) ? (std::min)(levels.due, levels.tested_at + shortest_period) : levels.due;
      if (now + instant < due || levels.tested_at == now || !takes_part(scene, robot)) continue;
      const Neighbourhood around = gather(scene, robot, is_team ? whole : served);
      for (const Index member : around.members()) {
        ClusterLevels& theirs = scene.swarm.states[member].clusters;
        if (std::exchange(theirs.tested_at, now) != now) theirs.tested_by = robot;
      }
      seeds_.append(robot);
    }
    for_each_task<Execution>(Index(seeds_.size()), [&](Index k) {
      test(scene, gather(scene, seeds_[k], is_team ? whole : surrounding), is_team);
    });
  }

 private:
  static constexpr Index whole = Separation<Scene::dim>::most;
  static constexpr Index surrounding = 20;        ///< robots of a large swarm that one test takes in
  static constexpr Index served = 12;             ///< and gives levels to
  static constexpr double shortest_period = 0.3;  ///< s

  /// An anchor that stands where it was surveyed is a fixed point.
  static bool takes_part(const Scene& scene, Index robot) {
    return !scene.is_anchor(robot) || !scene.peers[robot].is_believed();
  }

  static Neighbourhood gather(const Scene& scene, Index seed, Index count) {
    return {scene.swarm.system, seed, count, [&](Index robot) { return takes_part(scene, robot); }};
  }

  [[gnu::noinline, gnu::flatten]] static void test(Scene& scene, const Neighbourhood& around, bool is_team) {
    const ClusterTest<Scene> found(scene, around, is_team ? whole : served,
                                   is_team ? scene.swarm.anchor_count() : 0);
    for (Index k = 0; k < around.size(); ++k) {
      ClusterLevels& levels = scene.swarm.states[around[k]].clusters;
      if (levels.tested_by != around[0] || levels.tested_at != scene.now()) continue;
      static_cast<ClusterReach&>(levels) = found[k];
      // The next test comes before a fast drift could use up the margin.
      const double margin = 1 - levels.reach / scene.limit();
      levels.due =
          scene.now() + (around.size() > 1 ? (std::max)(margin / assume::fast_drift, shortest_period) : 0);
    }
  }

  FlatArray<Index> seeds_;
};

}  // namespace rangeguard::detail
