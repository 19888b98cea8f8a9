#pragma once

#include <algorithm>
#include <array>

#include "rangeguard/core/sequential.hpp"
#include "rangeguard/methods/robust/model/noise.hpp"
#include "rangeguard/methods/robust/neighbourhood.hpp"
#include "rangeguard/methods/robust/protection/separation.hpp"

namespace rangeguard::detail {

/// Solution separation on one neighbourhood, over every cluster that the rest of it would outvote.
template <class Scene>
class ClusterTest {
 public:
  /// The clusters are those about its first `centres` robots. So many `anchors` hold its frame.
  ClusterTest(const Scene& scene, const Neighbourhood& around, Index centres, Index anchors)
      : scene_(scene), around_(around), anchors_(anchors) {
    std::array<typename Joint::Member, Joint::most> members;
    for (Index k = 0; k < around.size(); ++k) {
      members[k] = {scene.position(around[k]), prior_variance(scene, around[k])};
      votes_[k] = !scene.is_self_evident(around[k]) && !scene.is_anchor(around[k]);
      voters_ += Index{votes_[k]};
      found_[k].reach = found_[k].bound = 0;
    }
    if (around.size() < 2 || !is_outvoted(2)) return;
    Joint joint({members.data(), members.data() + around.size()}, nuisance_variances(scene.options()));
    for (Index k = 0; k < around.size(); ++k)
      joint.add_links(k, [&](const auto& add) { for_each_link(around[k], add); });
    joint.solve();
    for (Index centre = 0; centre < (std::min)(centres, around.size()); ++centre) {
      if (votes_[centre]) test_clusters_about(centre, joint);
    }
  }

  const ClusterReach& operator[](Index member) const { return found_[member]; }

 private:
  using Joint = Separation<Scene::dim>;
  using Gradient = typename Joint::Gradient;

  bool is_outvoted(Index votes) const {
    return anchors_ >= assume::frame_points || 2 * votes < voters_ + 2 * anchors_;
  }

  template <class Add>
  void for_each_link(Index robot, const Add& add) const {
    const auto& system = scene_.swarm.system;
    std::array<typename Joint::End, Scene::Swarm::Sensor::width> others;
    // A robot outside the neighbourhood is no unknown, and counts as noise.
    const auto offer = [&](const auto& term, double range, std::size_t arity, const auto& end_of) {
      if (!(term.fit.weight > 0)) return;
      double variance = joint_variance(scene_, term.fit, range, robot, end_of(1).first);
      std::size_t count = 0;
      for (std::size_t k = 1; k < arity; ++k) {
        const auto [other, gradient] = end_of(k);
        others[count] = {around_.place_of(other), gradient};
        if (others[count].member != Neighbourhood::outside) {
          ++count;
        } else {
          variance += outsider_variance(scene_.peers[other], Scene::Point::of(gradient));
        }
      }
      add({end_of(0).second,
           {others.data(), others.data() + count},
           float(term.residual),
           float(1 / variance),
           float(range),
           term.fit.agrees()});
    };
    for (const Edge& edge : system.pairs.of(robot)) {
      const auto& term = system.pairs.terms[edge.term];
      const Gradient own = float(edge.sign()) * term.gradient;
      offer(term, double(term.fit.length), 2, [&](std::size_t k) {
        return std::pair{edge.other, k == 0 ? own : -own};
      });
    }
    for (const Edge& edge : system.wides.of(robot)) {
      const auto& term = system.wides.terms[edge.term];
      offer(term, 0, term.arity, [&](std::size_t k) {
        const std::size_t role = (edge.role + k) % term.arity;
        return std::pair{term.robots[role], Gradient::of(term.gradients[role])};
      });
    }
  }

  void test_clusters_about(Index centre, Joint& joint) {
    Index inside = 0;
    double most_significant = cost::fault;
    const auto grows = [&](Index member) { return is_outvoted(inside += Index{votes_[member]}); };
    joint.for_each_cluster(centre, grows, [&](Slice<const Index> cluster, const Ellipse& shift) {
      const auto is_believed = [&](Index member) { return scene_.peers[around_[member]].is_believed(); };
      if (std::none_of(cluster.begin(), cluster.end(), is_believed)) return;
      const double length = shift.centre().norm();
      const double reach = length + scene_.clearance * std::sqrt(shift.major());
      const double bound = length + sigmas::protection * std::sqrt(shift.major());
      for (const Index member : cluster) {
        ClusterReach& theirs = found_[member];
        theirs.reach = (std::max)(theirs.reach, reach);
        theirs.bound = (std::max)(theirs.bound, bound);
        if (shift.major() > theirs.vaguest.major()) theirs.vaguest = shift;
      }
      if (length < scene_.harmless() || square(length) < 2 * most_significant * shift.major()) return;
      most_significant = square(length) / shift.major() / 2;
      found_[centre].shift = shift.centre();
    });
  }

  const Scene& scene_;
  const Neighbourhood& around_;
  Index anchors_;
  Index voters_ = 0;
  std::array<bool, Joint::most> votes_{};
  std::array<ClusterReach, Joint::most> found_;
};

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
