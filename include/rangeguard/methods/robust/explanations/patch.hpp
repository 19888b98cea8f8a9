#pragma once

#include <algorithm>

#include "rangeguard/core/buckets.hpp"
#include "rangeguard/methods/robust/explanations/sphere.hpp"
#include "rangeguard/methods/robust/model/noise.hpp"
#include "rangeguard/methods/robust/neighbourhood.hpp"

namespace rangeguard::detail {

/// The ranges of a neighbourhood. It prices any explanation of all its robots together.
template <class Scene>
class Patch {
 public:
  static constexpr int dim = Scene::dim;
  using Point = typename Scene::Point;
  static constexpr std::size_t most_links = 768;

  /// One robot's part in an explanation.
  struct Place {
    Point offset;
    Point rate;
    Belief belief = Belief::believed;
  };
  using Explanation = std::array<Place, Neighbourhood::most + 1>;  ///< the last is for all robots outside

  /// A range, as a sphere of the first end's offset less the second's. An end outside has none.
  struct Link : Sphere<dim> {
    std::array<Index, 2> ends;
    double age;      ///< s
    double metres;   ///< as it was read
    double at_rest;  ///< its cost with both ends at their claims
  };

  void reserve() {
    links.reserve(most_links);
    links_of.reserve(Neighbourhood::most + 1, 2 * most_links);
  }

  void gather(const Scene& scene, const Neighbourhood& around) {
    links.clear();
    for (const Index robot : around.members()) {
      for (const Edge& edge : scene.swarm.system.pairs.of(robot)) add_link(scene, around, edge);
    }
    links_of.fill(Neighbourhood::most + 1, [&](const auto& put) {
      for (Index k = 0; k < links.size(); ++k) {
        for (const Index end : links[k].ends) put(end, k);
      }
    });
  }

  /// Takes the ranges as they were read, with their stated noise and no calibration. Returns the nats by
  /// which the learned noise made every prediction vaguer.
  double drop_calibration(const Scene& scene) {
    double vagueness = 0;
    for (Link& link : links) {
      const double learned = link.variance;
      link.radius = link.metres;
      link.variance -= scene.calibration.extra_variance;
      link.at_rest = link.cost({});
      vagueness += std::log(learned / link.variance) / 2;
    }
    return vagueness;
  }

  double link_cost(const Explanation& places) const {
    double total = 0;
    for (const Link& link : links) total += cost_of(link, places);
    return total;
  }

  /// Of one member's links.
  double link_cost(const Explanation& places, Index member) const {
    double total = 0;
    for (const Index k : links_of[member]) total += cost_of(links[k], places);
    return total;
  }

  /// Of one member's fault, given those of the first `count`.
  static double fault_cost(const Scene& scene, const Neighbourhood& around, const Explanation& places,
                           Index member, Index count) {
    const Place& place = places[member];
    if (place.belief == Belief::believed) return 0;
    const Index robot = around[member];
    int others = 0;
    for (Index k = 0; k < count; ++k) {
      if (k == member || places[k].belief == Belief::believed ||
          scene.is_anchor(around[k]) != scene.is_anchor(robot))
        continue;
      others += int{scene.is_anchor(robot) ||
                    (places[k].belief == Belief::located &&
                     (places[k].offset - place.offset).squared() < square(scene.harmless()))};
    }
    const bool harmful =
        place.belief == Belief::unlocated || place.offset.squared() > square(scene.harmless());
    return detail::fault_cost(scene, robot, harmful, others) +
           height_cost(place.offset, scene.limit(), others > 0);
  }

  FlatArray<Link> links;
  Buckets<Index> links_of;

 private:
  static double cost_of(const Link& link, const Explanation& places) {
    const Place& first = places[link.ends[0]];
    const Place& second = places[link.ends[1]];
    if (first.belief == Belief::believed && second.belief == Belief::believed) return link.at_rest;
    if (first.belief == Belief::unlocated || second.belief == Belief::unlocated)
      return cost::unexplained_link;
    return link.cost(first.offset - second.offset - link.age * (first.rate - second.rate));
  }

  void add_link(const Scene& scene, const Neighbourhood& around, const Edge& edge) {
    const bool outside = around.place_of(edge.other) == Neighbourhood::outside;
    const auto& term = scene.swarm.system.pairs.terms[edge.term];
    if (term.fit.worthless || links.size() == most_links ||
        (outside ? term.fit.muted_for[edge.role] : edge.role != 0))
      return;
    const auto& range = scene.swarm.ranges.links[edge.term];
    const auto age = double(term.fit.age);
    const double variance = link_variance(scene, range, term, [&](Index robot) -> const Uncertainty& {
      return outside && robot == edge.other ? scene.peers[robot] : scene.claims[robot].stated;
    });
    Link& link = links.append({{-range.state.baseline, scene.distance(range, range.state.metres), variance,
                                LinkCost::of_range(range.state.dissent, scene.limit())},
                               {around.place_of(range.robots[0]), around.place_of(range.robots[1])},
                               age,
                               range.state.metres,
                               0});
    if (outside) link.centre += edge.sign() * scene.peers[edge.other].offset_at(age);
    link.at_rest = link.cost({});
  }
};

}  // namespace rangeguard::detail
