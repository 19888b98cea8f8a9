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
  static constexpr std::size_t most_links = 768;

  /// One robot's part in an explanation.
  struct Place {
    Point offset;
    Point rate;
    Belief belief = Belief::believed;
  };
  using Explanation = std::array<Place, most_members + 1>;  ///< the last is for all robots beyond the patch

  /// A range, as a sphere of the first end's offset less the second's. An end beyond the patch has none.
  struct Link : Sphere<dim> {
    std::array<Index, 2> ends;
    double age;  ///< s
  };

  void reserve(std::size_t robots) {
    places_.reserve(robots);
    members.reserve(most_members);
    links.reserve(most_links);
    spheres.reserve(Spheres<dim>::needed_for(most_links));
    links_of.reserve(most_members + 1, 2 * most_links);
  }

  /// Breadth first. A robot without a fix has no claim to explain, and stays outside.
  void gather(const Scene& scene, Index seed) {
    while (places_.size() < scene.swarm.size()) places_.append(most_members);
    members.clear();
    links.clear();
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
      for (const Edge& edge : scene.swarm.system.pairs.of(members[next++])) reach(edge.other);
    }
    for (const Index robot : members) {
      for (const Edge& edge : scene.swarm.system.pairs.of(robot)) add_link(scene, edge);
    }
    for (const Index robot : members) places_[robot] = most_members;
    spheres.clear();
    for (std::size_t k = 0; k < links.size(); k += Spheres<dim>::lanes)
      spheres.append(Spheres<dim>::of(&links[k], links.size() - k));
    links_of.fill(most_members + 1, [&](const auto& put) {
      for (Index k = 0; k < links.size(); ++k) {
        for (const Index end : links[k].ends) put(end, k);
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

  /// The link in a lane of `spheres[block]`.
  const Link& link_in(std::size_t block, std::size_t k) const {
    return links[(std::min)(block * Spheres<dim>::lanes + k, links.size() - 1)];
  }

  [[gnu::noinline, gnu::flatten]] double link_cost(const Explanation& places) const {
    Floats total{};
    for (std::size_t block = 0; block < spheres.size(); ++block) {
      std::array<Point, Spheres<dim>::lanes> apart;
      const Floats unlocated = collect<Floats>([&](std::size_t k) {
        apart[k] = separation(link_in(block, k), places);
        return is_unlocated(link_in(block, k), places);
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
    for (const Index k : links_of[member])
      total += is_unlocated(links[k], places) ? cost::unexplained_link
                                              : links[k].cost(separation(links[k], places));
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
  FlatArray<Link> links;
  FlatArray<Spheres<dim>> spheres;  ///< the links again
  Buckets<Index> links_of;

 private:
  static Point separation(const Link& link, const Explanation& places) {
    const Place& first = places[link.ends[0]];
    const Place& second = places[link.ends[1]];
    return first.offset - second.offset - link.age * (first.rate - second.rate);
  }

  static bool is_unlocated(const Link& link, const Explanation& places) {
    return places[link.ends[0]].belief == Belief::unlocated ||
           places[link.ends[1]].belief == Belief::unlocated;
  }

  void add_link(const Scene& scene, const Edge& edge) {
    const bool outside = places_[edge.other] == most_members;
    const auto& term = scene.swarm.system.pairs.terms[edge.term];
    if (term.fit.is(FitIs::worthless) || links.size() == most_links ||
        (outside ? term.fit.is_muted_for(edge.role) : edge.role != 0))
      return;
    const auto& range = scene.swarm.ranges.links[edge.term];
    const auto age = double(range.state.age());
    const double noise = double(range.state.stated_noise()) + scene.calibration.extra_variance;
    Link& link = links.append(
        {{-range.state.baseline, scene.distance(range), noise + square(assume::drift * scene.limit() * age),
          range.state.dissent.outlier_cost(scene.limit())},
         {places_[range.robots[0]], places_[range.robots[1]]},
         age});
    if (outside) link.centre += edge.sign() * scene.peers[edge.other].offset_at(age);
    for (std::size_t role = 0; role < 2; ++role) {
      const Index robot = range.robots[role];
      const float slope = term.gradient.vertical_squared();
      link.variance += link.ends[role] == most_members ? double(scene.peers[robot].variance.along(slope))
                                                       : scene.claim_variance(robot).along(double(slope));
    }
  }

  FlatArray<Index> places_;  ///< of each robot among the members
};

}  // namespace rangeguard::detail
