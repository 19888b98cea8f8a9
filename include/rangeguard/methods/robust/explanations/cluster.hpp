// The explanation that no single robot's review can find: several are off together, as under one spoofer.
// Their links to each other fit, so each of them looks pinned, and only the links that leave the cluster show
// it.
#pragma once

#include <algorithm>
#include <array>
#include <utility>

#include "rangeguard/methods/robust/explanations/growth.hpp"

namespace rangeguard::detail {

template <class Scene>
class ClusterSearch {
 public:
  static constexpr int dim = Scene::dim;
  using Point = typename Scene::Point;
  using Place = typename Patch<Scene>::Place;

  void reserve(std::size_t robots) {
    patch_.reserve(robots);
    growth_.reserve();
    outcomes_.reserve(Patch<Scene>::most_members);
  }

  /// What a search says of one of the robots around its seed.
  struct Outcome {
    Index robot = 0;
    Place place;
    bool is_new = false;    ///< the place is not the one that it has
    bool disputed = false;  ///< a plausible alternative would move it
  };

  const FlatArray<Outcome>& outcomes() const { return outcomes_; }

  /// Explains the robots around `seed` afresh, with a cluster off by about `hint` or its opposite: the seed
  /// may be in it, or beside it.
  void run(const Scene& scene, Index seed, const Point& hint) {
    patch_.gather(scene, seed);
    outcomes_.resize(patch_.members.size());
    const Explanation present = patch_.present(scene);
    const double present_links = patch_.link_cost(present);
    const double present_cost = present_links + patch_.prior_cost(scene, present);
    std::array<Hypothesis, 3> alternatives = {Hypothesis{present, present_links, present_cost},
                                              propose(scene, hint, present), propose(scene, -hint, present)};
    if (scene.swarm.anchor_count() > 0) {
      const Hypothesis all = propose_all(scene, hint, present);
      Hypothesis& worse = alternatives[alternatives[1].cost > alternatives[2].cost ? 1 : 2];
      if (all.cost < worse.cost) worse = all;
    }
    const Hypothesis& best = alternatives[alternatives[2].cost < alternatives[1].cost ? 2 : 1];
    const Hypothesis& held = best.cost < present_cost - cost::plausible ? best : alternatives[0];
    for (Index k = 0; k < patch_.members.size(); ++k) {
      const Place& place = held.places[k];
      const bool moved = (place.offset - present[k].offset).squared() > square(scene.harmless());
      outcomes_[k] = {patch_.members[k], place, place.belief != present[k].belief || moved};
      for (const Hypothesis& alternative : alternatives) {
        // Clearing a robot takes more than a head count, so an alternative that fits the links better is
        // heard too, if it is off by more.
        const bool fits_better = place.belief == Belief::believed && &alternative == &best &&
                                 alternative.links < held.links - cost::wild_reading;
        const bool plausible = alternative.cost < held.cost + cost::plausible;
        const double shorter =
            std::sqrt((std::min)(place.offset.squared(), alternative.places[k].offset.squared()));
        const double longer =
            std::sqrt((std::max)(place.offset.squared(), alternative.places[k].offset.squared()));
        const double harmful = (plausible ? assume::harmless : assume::alarming) * scene.limit();
        if ((plausible || fits_better) && shorter < scene.limit() &&
            longer > (std::max)(2 * shorter, harmful))
          outcomes_[k].disputed = true;
      }
    }
  }

 private:
  using Explanation = typename Patch<Scene>::Explanation;
  using Membership = typename Growth<Scene>::Membership;
  static constexpr int passes = 3;
  static constexpr double hint_error = 0.25;  ///< of its length; each pass shrinks it by as much again

  struct Hypothesis {
    Explanation places;
    double links;  ///< their part of the cost
    double cost;
  };

  /// Alternates between who is in the cluster and how far it is off.
  Hypothesis propose(const Scene& scene, Point shift, const Explanation& present) {
    Membership inside{};
    double slack = square(hint_error) * shift.squared();
    for (int pass = 0; pass < passes; ++pass, slack *= square(hint_error)) {
      const Membership before =
          std::exchange(inside, growth_.grow(scene, patch_, shift, pass == 0 ? 0 : slack));
      if (inside == before) break;
      shift = refine(scene, inside, shift, slack);
    }
    return price(scene, inside, shift, present);
  }

  /// Only anchors can show that every robot is off.
  Hypothesis propose_all(const Scene& scene, const Point& hint, const Explanation& present) const {
    Membership inside{};
    for (Index k = 0; k < patch_.members.size(); ++k) inside[k] = !scene.is_anchor(patch_.members[k]);
    const Point rough = refine(scene, inside, Point{}, (2 * hint).squared());
    return price(scene, inside, refine(scene, inside, rough, square(hint_error) * hint.squared()), present);
  }

  /// Robots that were excluded for reasons of their own may stay as they were, or move with the cluster.
  Hypothesis price(const Scene& scene, const Membership& inside, const Point& shift,
                   const Explanation& present) const {
    Explanation places{};
    for (Index k = 0; k < patch_.members.size(); ++k) {
      if (inside[k]) places[k] = {shift, Point{}, Belief::located};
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

  /// Gauss-Newton steps on the links that leave the cluster.
  [[gnu::noinline, gnu::flatten]] Point refine(const Scene& scene, const Membership& inside, Point shift,
                                               double slack) const {
    std::array<Floats, Spheres<dim>::needed_for(Patch<Scene>::most_links)> sides;
    for (std::size_t block = 0; block < patch_.spheres.size(); ++block) {
      sides[block] = patch_.spheres[block].present * collect<Floats>([&](std::size_t k) {
                       const auto& ends = patch_.link_in(block, k).ends;
                       return int{inside[ends[0]]} - int{inside[ends[1]]};
                     });
    }
    for (int step = 0; step < passes; ++step, slack *= hint_error) {
      NormalEquations<dim> links(slack);
      for (std::size_t block = 0; block < patch_.spheres.size(); ++block) {
        if (any(sides[block] != 0)) links.add(patch_.spheres[block], splat_point(shift), sides[block]);
      }
      const Point prior = offset_prior(shift, scene.limit());
      shift += links.information()
                   .plus_diagonal(prior[0], prior[1], prior[dim - 1])
                   .inverse()
                   .times(links.pull() - prior.scaled(shift));
    }
    return shift;
  }

  Patch<Scene> patch_;
  Growth<Scene> growth_;
  FlatArray<Outcome> outcomes_;
};

}  // namespace rangeguard::detail
