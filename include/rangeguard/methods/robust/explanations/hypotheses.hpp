#pragma once

#include <algorithm>

#include "rangeguard/methods/robust/explanations/search.hpp"

namespace rangeguard::detail {

/// One robot's claim against every other position that its links allow, with all other robots held where they
/// are. Costs here are of the links alone; what each explanation costs beforehand is for the review to add.
template <class Scene>
struct Hypotheses {
  static constexpr int dim = Scene::dim;
  using Point = typename Scene::Point;

  Hypotheses(const Scene& given, Index subject)
      : scene(given),
        robot(subject),
        state(given.swarm.states[subject]),
        standing(state.standing),
        sound(given, subject, true),
        free(given, subject, false),
        search(free, given.limit(), standing.expected(), standing.has_fix() && given.has_height(subject)) {
    free.normalize(sound);
  }

  /// Returns whether it took a full search.
  bool evaluate(bool may_search) {
    claim = near_claim();
    if (standing.belief() == Belief::located) {
      search.try_at(standing.correction());
      if (best().disagree > 0) search.try_near(standing.correction(), scene.harmless());
    } else {
      search.try_near(scene.peers[robot].offset, scene.limit());
    }
    const bool searches = may_search && !search.is_conclusive();
    // The draws differ from epoch to epoch, and do not depend on the order of work.
    if (searches) search.try_afresh(Random(scene.swarm.clock.ticks()));
    search.try_other_height();
    search.try_mirror();
    return searches;
  }

  /// The best position that a sound claim's noise allows. Its cost includes that noise.
  Candidate<dim> near_claim() const {
    constexpr int steps = 3;
    const Spread variance = scene.claims[robot].excused;
    const Point stiffness = stiffness_of<dim>(variance);
    Candidate<dim> candidate = sound.score(sound.refine(Point{}, variance.horizontal, steps, stiffness));
    candidate.cost += candidate.offset.dot(stiffness.scaled(candidate.offset)) / 2;
    return candidate;
  }

  const Candidate<dim>& best() const { return search.best(); }
  /// It moves too fast for any one position to fit.
  double anywhere() const { return cost::unexplained_link * free.count(); }
  double elsewhere() const { return (std::min)(best().cost, anywhere()); }
  /// By how much the links prefer another position to the claim.
  double deficit() const { return claim.cost - elsewhere(); }
  double length(const Point& offset) const { return scene.length(robot, offset); }

  template <class Test>
  int count_ranges(const Test& test) const {
    return int(std::count_if(sound.ranges().begin(), sound.ranges().end(), test));
  }

  const Scene& scene;
  Index robot;
  const typename RobustParts<typename Scene::Swarm::Sensor>::RobotState& state;
  const Standing<dim>& standing;
  Witnesses<Scene> sound;  ///< its links, were its claim sound
  Witnesses<Scene> free;   ///< and were it not
  PositionSearch<Scene> search;
  Candidate<dim> claim;
};

}  // namespace rangeguard::detail
