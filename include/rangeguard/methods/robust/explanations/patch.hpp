#pragma once

#include <algorithm>

#include "rangeguard/methods/robust/sensors/range_view.hpp"

namespace rangeguard::detail {

/// The robots around one, and their ranges. It prices any explanation of them all together.
template <class Scene>
class Patch {
 public:
  static constexpr int dim = Scene::dim;
  using Point = typename Scene::Point;
  static constexpr Index most_members = 48;
  static constexpr std::size_t most_edges = 768;

  /// One robot's part in an explanation.
  struct Place {
    Point offset = Point::Zero();
    Point rate = Point::Zero();
    Belief belief = Belief::believed;
  };
  using Explanation = std::array<Place, most_members + 1>;  ///< the last is for all robots beyond the patch

  struct Edge {
    std::array<Index, 2> ends{};
    Point baseline = Point::Zero();  ///< with the offset of an end beyond the patch
    double distance = 0;
    double variance = 0;
    double age = 0;
    OutlierCost price;

    double cost(const Point& shift, double slack = 0) const {
      return price(distance - (baseline + shift).norm(), 1 / (variance + slack));
    }
    double cost(const Place& first, const Place& second) const {
      if (first.belief == Belief::unlocated || second.belief == Belief::unlocated)
        return cost::unexplained_link;
      return cost(first.offset - second.offset - age * (first.rate - second.rate));
    }
  };

  void reserve(std::size_t robots) {
    places_.reserve(robots);
    members.reserve(most_members);
    edges.reserve(most_edges);
    edges_of.reserve(most_members + 1, 2 * most_edges);
  }

  /// Breadth first. A robot without a fix has no claim to explain, and stays outside.
  void gather(const Scene& scene, Index seed) {
    while (places_.size() < scene.swarm.size()) places_.append(most_members);
    members.clear();
    edges.clear();
    const auto reach = [&](Index robot) {
      if (places_[robot] != most_members || members.size() == most_members ||
          !scene.standing(robot).has_fix())
        return;
      places_[robot] = static_cast<Index>(members.size());
      members.append(robot);
    };
    reach(seed);
    Index next = 0;
    while (next < members.size()) {  // which grows meanwhile
      for (const Tie& tie : scene.swarm.system.pairs.of(members[next++])) reach(tie.other);
    }
    for (const Index robot : members) {
      for (const Tie& tie : scene.swarm.system.pairs.of(robot)) add_edge(scene, tie);
    }
    for (const Index robot : members) places_[robot] = most_members;
    edges_of.fill(most_members + 1, [&](const auto& put) {
      for (Index k = 0; k < edges.size(); ++k) {
        for (const Index end : edges[k].ends) put(end, k);
      }
    });
  }

  Explanation present(const Scene& scene) const {
    Explanation places{};
    for (Index k = 0; k < members.size(); ++k) {
      const auto& peer = scene.peers[members[k]];
      places[k] = {peer.offset, peer.rate, peer.belief};
    }
    return places;
  }

  double link_cost(const Explanation& places) const {
    double sum = 0;
    for (const Edge& edge : edges) sum += edge.cost(places[edge.ends[0]], places[edge.ends[1]]);
    return sum;
  }

  /// Of one member's links.
  double link_cost(const Explanation& places, Index member) const {
    double sum = 0;
    for (const Index k : edges_of[member])
      sum += edges[k].cost(places[edges[k].ends[0]], places[edges[k].ends[1]]);
    return sum;
  }

  double prior_cost(const Scene& scene, const Explanation& places) const {
    double sum = 0;
    int anchors = 0;
    for (Index k = 0; k < members.size(); ++k) {
      const bool excluded = places[k].belief != Belief::believed;
      if (scene.standing(members[k]).has_fix()) sum += height_cost(places[k].offset, scene.limit()) / 2;
      if (scene.is_self_evident(members[k])) {
        sum += excluded ? 0 : cost::fault;
      } else if (excluded && scene.is_anchor(members[k])) {
        sum += scene.anchor_fault_cost(anchors++);
      } else if (excluded) {
        const bool shared = std::any_of(places.begin(), places.begin() + k, [&](const Place& other) {
          return other.belief == Belief::located &&
                 (other.offset - places[k].offset).squaredNorm() < square(scene.harmless());
        });
        sum += shared ? cost::shared_fault : cost::fault;
      }
    }
    return sum;
  }

  FlatArray<Index> members;
  FlatArray<Edge> edges;
  Buckets<Index> edges_of;

 private:
  void add_edge(const Scene& scene, const Tie& tie) {
    const bool outside = places_[tie.other] == most_members;
    const auto& term = scene.swarm.system.pairs.terms[tie.term];
    if (term.fit.is_void || edges.size() == most_edges ||
        (outside ? term.fit.is_muted_for(tie.role) : tie.role != 0))
      return;
    const auto& link = scene.swarm.ranges.links[tie.term];
    const RangeView<Scene> view(scene, link);
    Edge& edge = edges.append({{places_[link.robots[0]], places_[link.robots[1]]},
                               link.state.held.baseline,
                               view.distance(),
                               view.noise() + square(assume::drift * scene.limit() * view.age()),
                               view.age(),
                               link.state.dissent.outlier_cost(scene.limit())});
    if (outside) edge.baseline -= (1 - 2 * int{tie.role}) * scene.peers[tie.other].offset_at(edge.age);
    for (std::size_t role = 0; role < 2; ++role) {
      const Spread variance = edge.ends[role] == most_members ? view.peer(role).variance
                                                              : scene.claim_variance(link.robots[role]);
      edge.variance +=
          variance.horizontal + vertical_squared(term.gradient) * (variance.vertical - variance.horizontal);
    }
  }

  FlatArray<Index> places_;  ///< of each robot among the members
};

}  // namespace rangeguard::detail
