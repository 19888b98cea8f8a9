// The explanation that no single robot's review can find: several are off together, as under one spoofer.
// Their links to each other fit, so each of them looks pinned, and only the links that leave the cluster show
// it.
#pragma once

#include <algorithm>
#include <array>
#include <bitset>
#include <cmath>
#include <utility>

#include "rangeguard/methods/robust/explanations/sphere.hpp"
#include "rangeguard/methods/robust/model/noise.hpp"
#include "rangeguard/methods/robust/neighbourhood.hpp"

namespace rangeguard::detail {

/// Of a neighbourhood. The last stands for all robots outside it.
using Members = std::bitset<Neighbourhood::most + 1>;

/// The robots `inside` are off by one shift. Those `apart` keep faults of their own, and the rest are at
/// their claims.
template <int Dim>
struct Cluster {
  /// Of a member that is now taken to be off by its `own` offset.
  Axes<Dim> offset_of(Index member, const Axes<Dim>& own) const {
    return inside[member] ? shift : apart[member] ? own : Axes<Dim>{};
  }
  Belief belief_in(Index member) const {
    return inside[member] || apart[member] ? Belief::located : Belief::believed;
  }
  std::size_t faults() const { return (inside | apart).count(); }
  bool operator<(const Cluster& other) const { return cost < other.cost; }

  Members inside;
  Axes<Dim> shift;
  Members apart{};
  double link_cost = 0;
  double cost = cost::impossible;  ///< with its faults
};

/// Of a cluster that disputes an explanation with so many `heads` excluded. One spoofer may reach any
/// minority, so it is little against a rival that it is larger.
template <class Scene>
double rival_cost(const Scene& scene, const Neighbourhood& around, const Cluster<Scene::dim>& rival,
                  std::size_t heads) {
  const std::size_t size = rival.faults();
  const bool is_larger_minority = heads > 0 && size > heads && 2 * size < around.size();
  return rival.cost -
         (is_larger_minority ? double(size - heads) * (shared_cost(scene) - cost::shared_by_any) : 0);
}

template <class Scene>
class ClusterSearch {
 public:
  static constexpr int dim = Scene::dim;
  using Point = typename Scene::Point;

  void reserve() {
    links_.reserve(most_links);
    cuts_.reserve(Neighbourhood::most + 1);
  }

  /// Takes in the neighbourhood's ranges. The clusters will be priced on `raw` ranges if so asked: as they
  /// were read, with their stated noise and no calibration.
  void gather(const Scene& scene, const Neighbourhood& around, bool raw) {
    links_.clear();
    cuts_.assign(Neighbourhood::most + 1, {});
    sharpness_ = held_links_ = 0;
    located_.reset();
    for (Index k = 0; k < around.size(); ++k) {
      located_[k] = scene.peers[around[k]].is_located();
      offsets_[k] = scene.peers[around[k]].offset;
      for (const Edge& edge : scene.swarm.system.pairs.of(around[k])) add_link(scene, around, edge, raw);
    }
  }

  /// Of the explanation that is held. Its excluded robots share a fault only if they are off as this cluster
  /// is.
  double held_cost(const Scene& scene, const Neighbourhood& around, const Cluster<dim>& cluster) const {
    double cost = held_links_;
    int others = 0;
    for (const Index robot : around.members()) {
      const auto& peer = scene.peers[robot];
      if (peer.is_believed()) continue;
      const bool shares = peer.is_located() && (peer.offset - cluster.shift).norm() < scene.harmless();
      cost += offset_cost(scene, robot, peer.offset, shares ? others++ : 0, peer.is_unlocated());
    }
    return cost;
  }

  /// The links fit about as sound ones do.
  bool fits(const Cluster<dim>& cluster) const {
    return cluster.link_cost < 2 * cost::sound_link * double(links_.size());
  }

  /// The cheapest cluster that is off by about `hint`, and that for its opposite; the better one first.
  std::array<Cluster<dim>, 2> rivals(const Scene& scene, const Neighbourhood& around, const Point& hint) {
    const auto [ahead, rest_behind] = propose(scene, around, hint);
    const auto [behind, rest_ahead] = propose(scene, around, -hint);
    std::array<Cluster<dim>, 2> both{(std::min)(ahead, rest_ahead), (std::min)(behind, rest_behind)};
    if (both[1] < both[0]) std::swap(both[0], both[1]);
    return both;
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

  void add_link(const Scene& scene, const Neighbourhood& around, const Edge& edge, bool raw) {
    const bool outside = around.place_of(edge.other) == Neighbourhood::outside;
    const auto& term = scene.swarm.system.pairs.terms[edge.term];
    if (term.fit.worthless || links_.size() == most_links ||
        (outside ? term.fit.muted_for[edge.role] : edge.role != 0))
      return;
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
    if (raw) sharpness_ += std::log(variance / link.variance) / 2;
    held_links_ += term.fit.muted ? cost::unexplained_link : link.price(double(term.residual), 1 / variance);
  }

  /// Alternates between who is in the cluster and how far it is off. The second is the best one that is off
  /// the other way instead, of those that were passed on the way.
  std::array<Cluster<dim>, 2> propose(const Scene& scene, const Neighbourhood& around, const Point& hint) {
    Cluster<dim> cluster{{}, hint};
    Cluster<dim> rest;
    double slack = square(hint_error) * hint.squared();
    for (int pass = 0; pass < passes; ++pass, slack *= square(hint_error)) {
      const Members grown = grow(scene, around, cluster.shift, pass == 0 ? 0 : slack, rest.inside);
      if (std::exchange(cluster.inside, grown) == grown) break;
      refine(cluster, slack, scene.limit());
    }
    price(scene, around, cluster);
    if (around.size() == Neighbourhood::most) return {cluster, {}};  // the rest goes on beyond it
    rest.shift = -cluster.shift;
    refine(rest, square(square(hint_error)) * rest.shift.squared(), scene.limit());
    price(scene, around, rest);
    return {cluster, rest};
  }

  double cost_of(const Link& link, const Cluster<dim>& cluster, const Members& apart) const {
    const auto [first, second] = link.ends;
    if (!apart[first] && !apart[second] && side_of(link, cluster) == 0) return link.at_rest;
    const auto offset_of = [&](Index end) { return apart[end] ? offsets_[end] : cluster.offset_of(end, {}); };
    return link.cost(offset_of(first) - offset_of(second));
  }

  /// A located robot keeps its own offset where its links pay for that.
  void price(const Scene& scene, const Neighbourhood& around, Cluster<dim>& cluster) const {
    std::array<double, Neighbourhood::most> gains{};
    for (const Link& link : links_) {
      for (const Index end : link.ends) {
        if (located_[end])
          gains[end] += cost_of(link, cluster, {}) - cost_of(link, cluster, Members().set(end));
      }
    }
    cluster.cost = -sharpness_;
    int others = 0;
    for (Index k = 0; k < around.size(); ++k) {
      const double as_is = cluster.inside[k] ? offset_cost(scene, around[k], cluster.shift, others) : 0;
      const double alone = located_[k] ? offset_cost(scene, around[k], offsets_[k], 0) : cost::impossible;
      cluster.apart[k] = alone - gains[k] < as_is - odds::plausible;
      cluster.inside[k] = cluster.inside[k] && !cluster.apart[k];
      cluster.cost += cluster.apart[k] ? alone : as_is;
      others += int{cluster.inside[k]};
    }
    for (const Link& link : links_) cluster.link_cost += cost_of(link, cluster, cluster.apart);
    cluster.cost += cluster.link_cost;
  }

  /// From the bare claims, shifts one robot after another, always the cheapest, even while that costs more
  /// than it saves. The best set on the way is the cluster, as in the Kernighan-Lin heuristic. Anchors stay.
  /// Links cannot tell a set's shift from the opposite shift of the `rest`, so the best of those is noted
  /// too.
  Members grow(const Scene& scene, const Neighbourhood& around, const Point& shift, double slack,
               Members& rest) {
    constexpr auto barred = float(unbounded);
    Costs faults;
    faults.fill(barred);
    Members left;
    for (Index k = 0; k < around.size(); ++k) {
      left[k] = !scene.is_anchor(around[k]);
      if (left[k]) faults[k] = float(fault_cost(scene, around[k], unbounded, 1));
    }
    Costs change = faults;  // if each robot is shifted next
    for (const Link& link : links_) {
      const auto [first, second] = link.ends;
      const auto first_alone = float(link.cost(shift, slack) - link.at_rest);
      const auto second_alone = float(link.cost(-shift, slack) - link.at_rest);
      change[first] += first_alone;
      change[second] += second_alone;
      cuts_[first][second] = cuts_[second][first] = first_alone + second_alone;
    }
    Members inside, best;
    // Both totals are counted from where they start.
    for (float total = 0, least = 0, of_rest = 0, least_of_rest = barred;;) {
      Index next = 0;
      float cheapest = barred;
      for (Index k = 0; k < around.size(); ++k) {
        next = change[k] < cheapest ? k : next;
        cheapest = (std::min)(cheapest, change[k]);
      }
      if (cheapest == barred) return best;
      change[next] = barred;
      inside[next] = true;
      left[next] = false;
      for (Index k = 0; k < Neighbourhood::most; ++k) change[k] -= cuts_[next][k];
      total += cheapest;
      of_rest += cheapest - 2 * faults[next];
      if (total < least) best = inside;
      if (of_rest < least_of_rest && left.any()) rest = left;
      least = (std::min)(least, total);
      least_of_rest = (std::min)(least_of_rest, of_rest);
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

  Members located_;
  std::array<Point, Neighbourhood::most> offsets_;  ///< as they are held
  FlatArray<Link> links_;
  double held_links_ = 0;  ///< their cost as their robots stand
  double sharpness_ = 0;   ///< nats by which raw ranges, being less vague, are likelier
  FlatArray<Costs> cuts_;  ///< for each pair, what shifting either alone costs on their link, summed
};

}  // namespace rangeguard::detail
