// The explanation that no single robot's review can find: several are off together, as under one spoofer.
// Their links to each other fit, so each of them looks pinned, and only the links that leave the cluster show
// it.
#pragma once

#include <algorithm>
#include <array>
#include <limits>

#include "rangeguard/core/symmetric.hpp"
#include "rangeguard/methods/robust/explanations/patch.hpp"
#include "rangeguard/scp/weights.hpp"

namespace rangeguard::detail {

template <class Scene>
class ClusterSearch {
 public:
  static constexpr int dim = Scene::dim;
  using Point = typename Scene::Point;
  using Place = typename Patch<Scene>::Place;

  void reserve(std::size_t robots) {
    patch_.reserve(robots);
    cuts_.reserve(Patch<Scene>::most_edges);
  }

  /// Explains the robots around `seed` afresh, with a cluster off by about `hint` or its opposite: the seed
  /// may be in it, or beside it. Calls adopt(robot, place) for each change if that beats what is held, and
  /// doubt(robot) for each robot that a plausible rival would move.
  template <class Adopt, class Doubt>
  void run(const Scene& scene, Index seed, const Point& hint, const Adopt& adopt, const Doubt& doubt) {
    patch_.gather(scene, seed);
    const Explanation present = patch_.present(scene);
    const double present_links = patch_.link_cost(present);
    const double present_cost = present_links + patch_.prior_cost(scene, present);
    std::array<Rival, 3> rivals = {Rival{present, present_links, present_cost}, propose(scene, hint, present),
                                   propose(scene, -hint, present)};
    if (scene.swarm.size() > scene.swarm.robot_count()) {
      const Rival all = propose_all(scene, hint, present);
      Rival& worse = rivals[rivals[1].cost > rivals[2].cost ? 1 : 2];
      if (all.cost < worse.cost) worse = all;
    }
    const Rival& best = rivals[rivals[2].cost < rivals[1].cost ? 2 : 1];
    const Rival& held = best.cost < present_cost - cost::plausible ? best : rivals[0];
    for (Index k = 0; k < patch_.members.size(); ++k) {
      const Place& place = held.places[k];
      const bool moved = (place.offset - present[k].offset).squaredNorm() > square(scene.harmless());
      if (place.belief != present[k].belief || moved) adopt(patch_.members[k], place);
      for (const Rival& rival : rivals) {
        // Clearing a robot takes more than a head count, so a rival that fits the links better is always
        // heard.
        const bool fits_better = place.belief == Belief::believed && &rival == &best &&
                                 rival.links < held.links - cost::wild_reading;
        const bool plausible = rival.cost < held.cost + cost::plausible || fits_better;
        const double shorter =
            std::sqrt((std::min)(place.offset.squaredNorm(), rival.places[k].offset.squaredNorm()));
        const double longer =
            std::sqrt((std::max)(place.offset.squaredNorm(), rival.places[k].offset.squaredNorm()));
        if (plausible && shorter < scene.limit() && longer > (std::max)(2 * shorter, scene.harmless()))
          doubt(patch_.members[k]);
      }
    }
  }

 private:
  using Explanation = typename Patch<Scene>::Explanation;
  using Edge = typename Patch<Scene>::Edge;
  using Membership = std::array<bool, Patch<Scene>::most_members + 1>;
  static constexpr int passes = 3;

  struct Rival {
    Explanation places;
    double links;  ///< their part of the cost
    double cost;
  };

  /// Alternates between who is in the cluster and how far it is off.
  Rival propose(const Scene& scene, Point shift, const Explanation& present) {
    Membership inside{};
    double slack = shift.squaredNorm() / 16;  // the hint may be off by a quarter
    for (int pass = 0; pass < passes; ++pass, slack /= 16) {
      const Membership before = std::exchange(inside, grow(scene, shift, pass == 0 ? 0 : slack));
      if (inside == before) break;
      shift = refine(scene, inside, shift, slack);
    }
    return price(scene, inside, shift, present);
  }

  /// Only anchors can show that every robot is off.
  Rival propose_all(const Scene& scene, const Point& hint, const Explanation& present) const {
    Membership inside{};
    for (Index k = 0; k < patch_.members.size(); ++k) inside[k] = !scene.is_anchor(patch_.members[k]);
    const Point rough = refine(scene, inside, Point::Zero(), 4 * hint.squaredNorm());
    return price(scene, inside, refine(scene, inside, rough, hint.squaredNorm() / 16), present);
  }

  /// Robots that were excluded for reasons of their own may stay as they were, or move with the cluster.
  Rival price(const Scene& scene, const Membership& inside, const Point& shift,
              const Explanation& present) const {
    Explanation places{};
    for (Index k = 0; k < patch_.members.size(); ++k) {
      if (inside[k]) places[k] = {shift, Point::Zero(), Belief::located};
    }
    for (Index k = 0; k < patch_.members.size(); ++k) {
      if (present[k].belief == Belief::believed) continue;
      const bool evident = scene.is_self_evident(patch_.members[k]);
      Place best = places[k];
      double best_cost = patch_.link_cost(places, k) + (evident     ? (inside[k] ? cost::noise : cost::fault)
                                                        : inside[k] ? cost::shared_fault
                                                                    : 0);
      for (const Place& option :
           {present[k], Place{present[k].offset + shift, present[k].rate, present[k].belief}}) {
        places[k] = option;
        const double option_cost = patch_.link_cost(places, k) + (evident ? 0 : cost::fault);
        if (option_cost < best_cost) best = option;
        best_cost = (std::min)(best_cost, option_cost);
      }
      places[k] = best;
    }
    const double links = patch_.link_cost(places);
    return {places, links, links + patch_.prior_cost(scene, places)};
  }

  /// From the bare claims, shifts one robot after another, always the cheapest, even while that costs more
  /// than it saves. The best set on the way is the cluster, as in the Kernighan-Lin heuristic. Anchors stay.
  Membership grow(const Scene& scene, const Point& shift, double slack) {
    constexpr double barred = std::numeric_limits<double>::infinity();
    std::array<double, Patch<Scene>::most_members + 1> change{};
    const Index count = static_cast<Index>(patch_.members.size());
    for (Index k = 0; k < count; ++k) {
      const Index robot = patch_.members[k];
      change[k] = scene.is_anchor(robot)         ? barred
                  : scene.is_self_evident(robot) ? -cost::fault
                                                 : cost::shared_fault / 2;
    }
    cuts_.clear();
    for (const Edge& edge : patch_.edges) {
      const double together = edge.cost(Point::Zero());
      const std::array<double, 2> alone = {edge.cost(shift, slack) - together,
                                           edge.cost(-shift, slack) - together};
      change[edge.ends[0]] += alone[0];
      change[edge.ends[1]] += alone[1];
      cuts_.append(alone[0] + alone[1]);
    }

    Membership inside{};
    Membership best{};
    double total = 0;
    double best_total = 0;
    for (Index step = 0; step < count; ++step) {
      const auto next =
          static_cast<Index>(std::min_element(change.begin(), change.begin() + count) - change.begin());
      if (change[next] == barred) break;
      total += std::exchange(change[next], barred);
      inside[next] = true;
      for (const Index k : patch_.edges_of[next])
        change[patch_.edges[k].ends[patch_.edges[k].ends[0] == next ? 1 : 0]] -= cuts_[k];
      if (total < best_total) best = inside;
      best_total = (std::min)(best_total, total);
    }
    return best;
  }

  Point refine(const Scene& scene, const Membership& inside, Point shift, double slack) const {
    for (int step = 0; step < passes; ++step, slack /= 4) shift += shift_step(scene, inside, shift, slack);
    return shift;
  }

  /// A reweighted Gauss-Newton step on the links that leave the cluster.
  Point shift_step(const Scene& scene, const Membership& inside, const Point& shift, double slack) const {
    const Point prior =
        per_axis<dim>(1 / (shift.squaredNorm() + square(scene.limit())),
                      1 / (vertical_squared(shift) + square(assume::height_error * scene.limit())));
    Symmetric<dim> information;
    Point pull = -prior.cwiseProduct(shift);
    for (const Edge& edge : patch_.edges) {
      if (inside[edge.ends[0]] == inside[edge.ends[1]]) continue;
      const auto linear =
          Range<dim>::linearize(edge.distance, {shift, (inside[edge.ends[0]] ? -1 : 1) * edge.baseline});
      const double weight =
          RedescendingLoss{sigmas::agreement}.weight(square(linear.residual[0]) / (edge.variance + slack)) /
          edge.variance;
      information.add(linear.gradient[0][0], weight);
      pull += weight * linear.residual[0] * linear.gradient[0][0];
    }
    return information.plus_diagonal(prior[0], prior[1], prior[dim - 1]).inverse().times(pull);
  }

  Patch<Scene> patch_;
  FlatArray<double> cuts_;  ///< for each edge, what shifting each end alone costs, summed
};

}  // namespace rangeguard::detail
