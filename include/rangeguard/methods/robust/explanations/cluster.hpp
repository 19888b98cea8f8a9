// The explanation that no single robot's review can find: several are off together, as under one spoofer.
// Their links to each other fit, so each of them looks pinned, and only the links that leave the cluster show
// it.
#pragma once

#include <algorithm>
#include <array>
#include <limits>
#include <utility>

#include "rangeguard/methods/robust/explanations/patch.hpp"

namespace rangeguard::detail {

template <class Scene>
class ClusterSearch {
 public:
  static constexpr int dim = Scene::dim;
  using Point = typename Scene::Point;
  using Place = typename Patch<Scene>::Place;

  void reserve() {
    patch_.reserve();
    cuts_.reserve(Patch<Scene>::most_links);
  }

  /// Explains the robots around `seed` afresh, with a cluster off by about `hint` or its opposite: the seed
  /// may be in it, or beside it. Calls adopt(robot, place) for each change, and dispute(robot) for each that
  /// a plausible alternative would move.
  template <class Adopt, class Dispute>
  void run(const Scene& scene, Index seed, const Point& hint, const Adopt& adopt, const Dispute& dispute) {
    const Neighbourhood around = gather(scene, seed);
    const Explanation present = explanation_held(scene, around);
    const Search search{scene, around, present, patch_, cuts_};
    std::array<Hypothesis, 3> found = {search.price(present), search.propose(hint), search.propose(-hint)};
    if (found[2].cost < found[1].cost) std::swap(found[1], found[2]);
    const Hypothesis& held = found[found[1].cost < found[0].cost - odds::plausible ? 1 : 0];
    for (Index k = 0; k < around.size(); ++k) {
      const Place& place = held.places[k];
      for (const Hypothesis& alternative : found) {
        const auto [shorter, longer] =
            std::minmax({place.offset.norm(), alternative.places[k].offset.norm()});
        if (alternative.cost < held.cost + odds::plausible && shorter < scene.limit() &&
            longer > (std::max)(2 * shorter, scene.harmless()))
          dispute(around[k]);
      }
      if (place.belief != present[k].belief ||
          (place.offset - present[k].offset).squared() > square(scene.harmless()))
        adopt(around[k], place);
    }
  }

  /// Misfit that a few robots' errors would explain is not noise, nor a bias. If a cluster off by about one
  /// of the `hints` explains the uncalibrated ranges better than the calibration does, it is adopted and the
  /// calibration is replaced. Returns whether that happened.
  template <class Adopt>
  bool audit(Scene& scene, Index seed, const std::array<Point, 2>& hints, const Adopt& adopt) {
    const Neighbourhood around = gather(scene, seed);
    const Explanation present = explanation_held(scene, around);
    const Search search{scene, around, present, patch_, cuts_};
    double held = search.price(present).cost + calibration_cost(scene.calibration, scene.options());
    held += patch_.drop_calibration(scene);
    Hypothesis best = search.propose(hints[0]);
    for (const Point& hint : {-hints[0], hints[1], -hints[1]}) {
      if (const Hypothesis other = search.propose(hint); other.cost < best.cost) best = other;
    }

    const bool fits = best.links < 2 * cost::sound_link * double(patch_.links.size());
    if (!fits || best.cost > held - odds::decisive) return false;
    scene.calibration = {};
    for (Index k = 0; k < around.size(); ++k) adopt(around[k], best.places[k]);
    return true;
  }

 private:
  using Explanation = typename Patch<Scene>::Explanation;
  using Membership = std::array<bool, Neighbourhood::most + 1>;
  static constexpr int passes = 3;
  static constexpr double hint_error = 0.25;  ///< of its length; each pass shrinks it by as much again

  struct Hypothesis {
    Explanation places;
    double links;  ///< their part of the cost
    double cost;
  };

  struct Search {
    Hypothesis price(const Explanation& places) const {
      Hypothesis result{places, patch.link_cost(places), 0};
      result.cost = result.links;
      for (Index k = 0; k < around.size(); ++k) result.cost += patch.fault_cost(scene, around, places, k, k);
      return result;
    }

    /// Alternates between who is in the cluster and how far it is off.
    Hypothesis propose(Point shift) const {
      Membership inside{};
      double slack = square(hint_error) * shift.squared();
      for (int pass = 0; pass < passes; ++pass, slack *= square(hint_error)) {
        if (std::exchange(inside, grow(shift, pass == 0 ? 0 : slack)) == inside) break;
        shift = refine(inside, shift, slack);
      }
      return place(inside, shift);
    }

    /// Robots that were excluded for reasons of their own may stay as they were, or move with the cluster.
    Hypothesis place(const Membership& inside, const Point& shift) const {
      Explanation places{};
      for (Index k = 0; k < around.size(); ++k) {
        if (inside[k]) places[k] = {shift, Point{}, Belief::located};
      }
      for (Index k = 0; k < around.size(); ++k) {
        if (present[k].belief == Belief::believed) continue;
        Place best = places[k];
        double least = std::numeric_limits<double>::infinity();
        for (const Place& option :
             {best, present[k], Place{present[k].offset + shift, present[k].rate, present[k].belief}}) {
          places[k] = option;
          const double total =
              patch.link_cost(places, k) + patch.fault_cost(scene, around, places, k, around.size());
          if (total < least) best = option;
          least = (std::min)(least, total);
        }
        places[k] = best;
      }
      return price(places);
    }

    /// From the bare claims, shifts one robot after another, always the cheapest, even while that costs more
    /// than it saves. The best set on the way is the cluster, as in the Kernighan-Lin heuristic. Anchors
    /// stay.
    Membership grow(const Point& shift, double slack) const {
      constexpr double barred = std::numeric_limits<double>::infinity();
      std::array<double, Neighbourhood::most + 1> change{};  // of the cost, if each robot is shifted next
      change.back() = barred;
      for (Index k = 0; k < around.size(); ++k)
        change[k] = scene.is_anchor(around[k]) ? barred : fault_cost(scene, around[k], true, 1);
      cuts.resize(patch.links.size());
      for (Index k = 0; k < patch.links.size(); ++k) {
        const auto& link = patch.links[k];
        const double first_alone = link.cost(shift, slack) - link.at_rest;
        const double second_alone = link.cost(-shift, slack) - link.at_rest;
        change[link.ends[0]] += first_alone;
        change[link.ends[1]] += second_alone;
        cuts[k] = first_alone + second_alone;
      }

      Membership inside{};
      Membership best{};
      double total = 0;
      double least = 0;
      while (true) {
        Index next = 0;
        double cheapest = barred;
        for (Index k = 0; k < around.size(); ++k) {
          if (change[k] < cheapest) cheapest = change[next = k];
        }
        if (cheapest == barred) return best;
        total += std::exchange(change[next], barred);
        inside[next] = true;
        for (const Index k : patch.links_of[next])
          change[patch.links[k].ends[0] + patch.links[k].ends[1] - next] -= cuts[k];
        if (total < least) best = inside;
        least = (std::min)(least, total);
      }
    }

    /// Gauss-Newton steps on the links that leave the cluster.
    Point refine(const Membership& inside, Point shift, double slack) const {
      for (int step = 0; step < passes; ++step, slack *= hint_error) {
        NormalEquations<dim> cut{slack};
        for (const auto& link : patch.links) {
          if (inside[link.ends[0]] != inside[link.ends[1]])
            cut.add(link, shift, inside[link.ends[0]] ? 1 : -1);
        }
        shift += cut.step(offset_prior(shift, scene.limit()), -shift);
      }
      return shift;
    }

    const Scene& scene;
    const Neighbourhood& around;
    const Explanation& present;
    const Patch<Scene>& patch;
    FlatArray<double>& cuts;
  };

  /// A robot without a fix has no claim to explain, and stays outside.
  Neighbourhood gather(const Scene& scene, Index seed) {
    const Neighbourhood around(scene.swarm.system, seed, Neighbourhood::most,
                               [&](Index robot) { return scene.standing(robot).has_fix(); });
    patch_.gather(scene, around);
    return around;
  }

  static Explanation explanation_held(const Scene& scene, const Neighbourhood& around) {
    Explanation places{};
    for (Index k = 0; k < around.size(); ++k) {
      const auto& peer = scene.peers[around[k]];
      places[k] = {peer.offset, peer.rate, peer.belief};
    }
    return places;
  }

  Patch<Scene> patch_;
  FlatArray<double> cuts_;  ///< for each link, what shifting each end alone costs, summed
};

}  // namespace rangeguard::detail
