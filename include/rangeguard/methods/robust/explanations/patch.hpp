#pragma once

#include <algorithm>

#include "rangeguard/core/buckets.hpp"
#include "rangeguard/methods/robust/explanations/spheres.hpp"
#include "rangeguard/methods/robust/scene.hpp"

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
    Point offset;
    Point rate;
    Belief belief = Belief::believed;
  };
  using Explanation = std::array<Place, most_members + 1>;  ///< the last is for all robots beyond the patch

  /// A range, as a sphere of the first end's offset less the second's. An end beyond the patch has none.
  struct Edge : Sphere<dim> {
    std::array<Index, 2> ends;
    double age;  ///< s
  };

  void reserve(std::size_t robots) {
    places_.reserve(robots);
    members.reserve(most_members);
    edges.reserve(most_edges);
    spheres.reserve(Spheres<dim>::needed_for(most_edges));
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
    spheres.clear();
    for (std::size_t k = 0; k < edges.size(); k += Spheres<dim>::lanes)
      spheres.append(Spheres<dim>::of(&edges[k], edges.size() - k));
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
      places[k] = {peer.offset, Point::of(peer.rate), scene.standing(members[k]).belief()};
    }
    return places;
  }

  /// The edge in a lane of `spheres[block]`.
  const Edge& edge_in(std::size_t block, std::size_t k) const {
    return edges[(std::min)(block * Spheres<dim>::lanes + k, edges.size() - 1)];
  }

  [[gnu::noinline, gnu::flatten]] double link_cost(const Explanation& places) const {
    Floats total{};
    for (std::size_t block = 0; block < spheres.size(); ++block) {
      std::array<Point, Spheres<dim>::lanes> apart;
      const Floats unlocated = collect<Floats>([&](std::size_t k) {
        apart[k] = separation(edge_in(block, k), places);
        return is_unlocated(edge_in(block, k), places);
      });
      const Spheres<dim>& some = spheres[block];
      const Floats residual =
          some.residual(collect_points<dim>([&](std::size_t k) -> const auto& { return apart[k]; }));
      total += unlocated > 0 ? some.present * float(cost::unexplained_link) : some.cost(residual);
    }
    return sum(total);
  }

  /// Of one member's links.
  double link_cost(const Explanation& places, Index member) const {
    double total = 0;
    for (const Index k : edges_of[member])
      total += is_unlocated(edges[k], places) ? cost::unexplained_link
                                              : edges[k].cost(separation(edges[k], places));
    return total;
  }

  double prior_cost(const Scene& scene, const Explanation& places) const {
    double sum = 0;
    int anchors = 0;
    for (Index k = 0; k < members.size(); ++k) {
      const bool excluded = places[k].belief != Belief::believed;
      sum += height_cost(places[k].offset, scene.limit()) / 2;
      if (scene.is_self_evident(members[k])) {
        sum += excluded ? 0 : cost::fault;
      } else if (excluded && scene.is_anchor(members[k])) {
        sum += scene.anchor_fault_cost(anchors++);
      } else if (excluded) {
        const bool shared = std::any_of(places.begin(), places.begin() + k, [&](const Place& other) {
          return other.belief == Belief::located &&
                 (other.offset - places[k].offset).squared() < square(scene.harmless());
        });
        sum += shared ? cost::shared_fault : cost::fault;
      }
    }
    return sum;
  }

  FlatArray<Index> members;
  FlatArray<Edge> edges;
  FlatArray<Spheres<dim>> spheres;  ///< the edges again
  Buckets<Index> edges_of;

 private:
  static Point separation(const Edge& edge, const Explanation& places) {
    const Place& first = places[edge.ends[0]];
    const Place& second = places[edge.ends[1]];
    return first.offset - second.offset - edge.age * (first.rate - second.rate);
  }

  static bool is_unlocated(const Edge& edge, const Explanation& places) {
    return places[edge.ends[0]].belief == Belief::unlocated ||
           places[edge.ends[1]].belief == Belief::unlocated;
  }

  void add_edge(const Scene& scene, const Tie& tie) {
    const bool outside = places_[tie.other] == most_members;
    const auto& term = scene.swarm.system.pairs.terms[tie.term];
    if (term.fit.is(FitIs::worthless) || edges.size() == most_edges ||
        (outside ? term.fit.is_muted_for(tie.role) : tie.role != 0))
      return;
    const auto& link = scene.swarm.ranges.links[tie.term];
    const auto age = double(link.state.age());
    const double noise = double(link.state.stated_noise()) + scene.calibration.extra_variance;
    Edge& edge = edges.append(
        {{-link.state.baseline, scene.distance(link), noise + square(assume::drift * scene.limit() * age),
          link.state.dissent.outlier_cost(scene.limit())},
         {places_[link.robots[0]], places_[link.robots[1]]},
         age});
    if (outside) edge.centre += tie.sign() * scene.peers[tie.other].offset_at(age);
    for (std::size_t role = 0; role < 2; ++role) {
      const Index robot = link.robots[role];
      const float slope = term.gradient.vertical_squared();
      edge.variance += edge.ends[role] == most_members ? double(scene.peers[robot].variance.along(slope))
                                                       : scene.claim_variance(robot).along(double(slope));
    }
  }

  FlatArray<Index> places_;  ///< of each robot among the members
};

}  // namespace rangeguard::detail
