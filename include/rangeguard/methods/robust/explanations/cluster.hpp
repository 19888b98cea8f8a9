// The explanation that no single robot's review can find: several are off together, as under one spoofer.
// Their links to each other fit, so each of them looks pinned, and only the links that leave the cluster show
// it.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include "rangeguard/methods/robust/explanations/sphere.hpp"
#include "rangeguard/methods/robust/model/noise.hpp"
#include "rangeguard/methods/robust/neighbourhood.hpp"

namespace rangeguard::detail {

/// These robots of a neighbourhood are off by one shift, and the others are at their claims.
template <int Dim>
struct Cluster {
  Axes<Dim> offset_of(Index member) const { return inside[member] ? shift : Axes<Dim>{}; }

  std::array<bool, Neighbourhood::most + 1> inside{};  ///< the last is for all robots outside
  Axes<Dim> shift;
  double link_cost = 0;
  double cost = 0;  ///< with its faults
};

template <class Scene>
class ClusterSearch {
 public:
  static constexpr int dim = Scene::dim;
  using Point = typename Scene::Point;

  void reserve() {
    links_.reserve(most_links);
    cuts_.reserve(Neighbourhood::most + 1);
  }

  /// Takes in the neighbourhood's ranges, and returns the cost of the explanation held. The clusters will be
  /// priced on `raw` ranges if so asked: as they were read, with their stated noise and no calibration.
  double gather(const Scene& scene, const Neighbourhood& around, bool raw) {
    links_.clear();
    cuts_.assign(Neighbourhood::most + 1, {});
    double held = raw ? calibration_cost(scene.calibration, scene.options()) : 0;
    for (Index k = 0; k < around.size(); ++k) {
      for (const Edge& edge : scene.swarm.system.pairs.of(around[k]))
        held += add_link(scene, around, edge, raw);
      if (!scene.peers[around[k]].is_believed()) held += held_fault_cost(scene, around, k);
    }
    return held;
  }

  /// The links fit about as sound ones do.
  bool fits(const Cluster<dim>& cluster) const {
    return cluster.link_cost < 2 * cost::sound_link * double(links_.size());
  }

  /// Alternates between who is in the cluster and how far it is off.
  Cluster<dim> propose(const Scene& scene, const Neighbourhood& around, const Point& hint) {
    Cluster<dim> cluster{{}, hint};
    double slack = square(hint_error) * hint.squared();
    for (int pass = 0; pass < passes; ++pass, slack *= square(hint_error)) {
      if (std::exchange(cluster.inside, grow(scene, around, cluster.shift, pass == 0 ? 0 : slack)) ==
          cluster.inside)
        break;
      refine(cluster, slack, scene.limit());
    }
    for (const Link& link : links_) {
      const int side = side_of(link, cluster);
      cluster.link_cost += side == 0 ? link.at_rest : link.cost(side * cluster.shift);
    }
    cluster.cost = cluster.link_cost;
    int others = 0;
    for (Index k = 0; k < around.size(); ++k) {
      if (cluster.inside[k]) cluster.cost += fault_cost(scene, around[k], cluster.shift, others++);
    }
    return cluster;
  }

 private:
  static constexpr std::size_t most_links = 768;
  static constexpr int passes = 3;
  static constexpr double hint_error = 0.25;  ///< of its length; each pass shrinks it by as much again
  using Costs = std::array<float, Neighbourhood::most + 1>;

  /// A range, as a sphere of the first end's offset less the second's. An end outside has none.
  struct Link : Sphere<dim> {
    std::array<Index, 2> ends;
    double at_rest;  ///< its cost with both ends at their claims
  };

  static int side_of(const Link& link, const Cluster<dim>& cluster) {
    return int{cluster.inside[link.ends[0]]} - int{cluster.inside[link.ends[1]]};
  }

  /// Returns its cost as its robots stand.
  double add_link(const Scene& scene, const Neighbourhood& around, const Edge& edge, bool raw) {
    const bool outside = around.place_of(edge.other) == Neighbourhood::outside;
    const auto& term = scene.swarm.system.pairs.terms[edge.term];
    if (term.fit.worthless || links_.size() == most_links ||
        (outside ? term.fit.muted_for[edge.role] : edge.role != 0))
      return 0;
    const auto& range = scene.swarm.ranges.links[edge.term];
    const double variance = link_variance(scene, range, term, [&](Index robot) {
      const Uncertainty& held = scene.peers[robot];
      const auto& claim = scene.claims[robot];
      return outside && robot == edge.other ? held : Uncertainty{claim.excused, claim.stated.drift};
    });
    Link& link = links_.append(
        {{-range.state.baseline, raw ? range.state.metres : scene.distance(range, range.state.metres),
          variance - (raw ? scene.calibration.extra_variance : 0),
          LinkCost::of_range(range.state.dissent, scene.limit())},
         {around.place_of(range.robots[0]), around.place_of(range.robots[1])},
         0});
    if (outside) link.centre += edge.sign() * scene.peers[edge.other].offset_at(double(term.fit.age));
    link.at_rest = link.cost({});
    const double vagueness = raw ? std::log(variance / link.variance) / 2 : 0;
    return vagueness +
           (term.fit.muted ? cost::unexplained_link : link.price(double(term.residual), 1 / variance));
  }

  /// Of an excluded member, given those before it.
  static double held_fault_cost(const Scene& scene, const Neighbourhood& around, Index member) {
    const auto& peer = scene.peers[around[member]];
    const auto others =
        std::count_if(around.members().first, around.members().first + member, [&](Index robot) {
          const auto& other = scene.peers[robot];
          const bool is_alike =
              other.is_located() && (other.offset - peer.offset).squared() < square(scene.harmless());
          return !other.is_believed() && other.is_anchor == peer.is_anchor && (is_alike || peer.is_anchor);
        });
    return fault_cost(scene, around[member], peer.offset, int(others), peer.is_unlocated());
  }

  /// From the bare claims, shifts one robot after another, always the cheapest, even while that costs more
  /// than it saves. The best set on the way is the cluster, as in the Kernighan-Lin heuristic. Anchors stay.
  auto grow(const Scene& scene, const Neighbourhood& around, const Point& shift, double slack) {
    constexpr auto barred = float(unbounded);
    Costs change;  // if each robot is shifted next
    change.fill(barred);
    for (Index k = 0; k < around.size(); ++k) {
      if (!scene.is_anchor(around[k])) change[k] = float(fault_cost(scene, around[k], true, 1));
    }
    for (const Link& link : links_) {
      const auto [first, second] = link.ends;
      const auto first_alone = float(link.cost(shift, slack) - link.at_rest);
      const auto second_alone = float(link.cost(-shift, slack) - link.at_rest);
      change[first] += first_alone;
      change[second] += second_alone;
      cuts_[first][second] = cuts_[second][first] = first_alone + second_alone;
    }
    decltype(Cluster<dim>::inside) inside{}, best{};
    for (float total = 0, least = 0;;) {
      Index next = 0;
      float cheapest = barred;
      for (Index k = 0; k < around.size(); ++k) {
        next = change[k] < cheapest ? k : next;
        cheapest = (std::min)(cheapest, change[k]);
      }
      if (cheapest == barred) return best;
      total += std::exchange(change[next], barred);
      inside[next] = true;
      for (Index k = 0; k < Neighbourhood::most; ++k) change[k] -= cuts_[next][k];
      if (total < least) best = inside;
      least = (std::min)(least, total);
    }
  }

  /// Gauss-Newton steps on the links that leave the cluster.
  void refine(Cluster<dim>& cluster, double slack, double limit) const {
    for (int step = 0; step < passes; ++step, slack *= hint_error) {
      NormalEquations<dim> cut{slack};
      for (const Link& link : links_) {
        if (const int side = side_of(link, cluster); side != 0) cut.add(link, cluster.shift, side);
      }
      cluster.shift += cut.step(offset_prior(cluster.shift, limit), -cluster.shift);
    }
  }

  FlatArray<Link> links_;
  FlatArray<Costs> cuts_;  ///< for each pair, what shifting either alone costs on their link, summed
};

}  // namespace rangeguard::detail
