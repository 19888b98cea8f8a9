// The paper's view of a swarm's links: each latest reading is an equality.
#pragma once

#include <algorithm>
#include <cmath>

#include "rangeguard/admm/objective.hpp"
#include "rangeguard/swarm/swarm.hpp"

namespace rangeguard::detail {

template <class Sensor>
struct PaperParts {
  using Point = Vector<Sensor::dimension>;
  using Pair = PairTerm<Sensor::dimension>;
  using Wide = WideTerm<Sensor::dimension, Sensor::width>;

  struct RobotState {
    Point correction = Point::Zero();
    Point origin = Point::Zero();  ///< an agent's view of the correction, when it last linearized
    bool restart = false;          ///< the duals of its links go back to zero
    bool stands_still = false;     ///< its agent sends no iterates
  };

  using RangeState = Cadence;
  using OtherState = Cadence;
};

/// A claim at another time, by its velocity alone, which is all that agents' messages give of its motion.
template <class Swarm>
typename Swarm::Point carried(const Swarm& swarm, Index robot, double time) {
  const auto& node = swarm.nodes[robot];
  if (node.is_anchor || !swarm.has_fix(robot)) return node.claim.position.vector();
  return (node.claim.position + (time - node.claim.time) * node.claim.velocity).vector();
}

/// `corrected` is 1 to linearize at the corrected positions, and 0 at the claims. The two directions of a
/// range are averaged if they were measured together; otherwise the later one stands.
template <class Swarm>
void linearize_link(const Swarm& swarm, const typename Swarm::RangeLink& link, double corrected,
                    typename Swarm::Pair& term) {
  constexpr int dim = Swarm::dimension;
  constexpr double together = 0.05;  // s
  const std::size_t later = link.readings[1].time > link.readings[0].time ? 1 : 0;
  const auto& reading = link.readings[later];
  const auto& other = link.readings[1 - later];
  Points<dim, double, 2> at;
  for (std::size_t k = 0; k < 2; ++k) {
    at[k] =
        carried(swarm, link.robots[k], reading.time) + corrected * swarm.states[link.robots[k]].correction;
    at[k] += swarm.rig.lever(reading.radios[k], reading.time).arm.vector();
  }
  const bool averaged = reading.time - other.time < together && reading.radios == other.radios;
  const auto linear =
      linearize_one<Range<dim>>(averaged ? (reading.metres + other.metres) / 2 : reading.metres, at);
  term.gradient = linear.gradient[0][0];
  term.residual = linear.residual[0];
}

template <class Swarm>
void linearize_link(const Swarm& swarm, const typename Swarm::OtherLink& link, double corrected,
                    typename Swarm::Wide& term) {
  typename Swarm::Sensor::At at;
  at.fill(Swarm::Point::Zero());
  for (std::size_t k = 0; k < link.arity(); ++k) {
    at[k] = carried(swarm, link.robots[k], link.readings[0].time) +
            corrected * swarm.states[link.robots[k]].correction;
  }
  term.arity = link.arity();
  term.robots = link.robots;
  swarm.sensors[link.model()].linearize(link.readings[0].numbers, at, link.row(), term);
}

template <class Execution, class Swarm>
void linearize_equalities(Swarm& swarm, const Equalities& objective) {
  const auto take = [&](auto& table, auto& terms, Index number) {
    auto& link = table.links[number];
    auto& term = terms.terms[number];
    const Life life = take_latest(swarm, table, number, link.state);
    if (life != Life::active) return life;
    for (std::size_t k = 0; k < link.arity(); ++k) {
      if (!swarm.has_fix(link.robots[k])) return Life::idle;
    }
    linearize_link(swarm, link, 1, term);
    objective.weigh(term);
    return Life::active;
  };
  swarm.template connect<Execution>([&](Index k) { return take(swarm.ranges, swarm.system.pairs, k); },
                                    [&](Index k) { return take(swarm.others, swarm.system.wides, k); });
}

/// In metres, over a robot's links.
template <class Swarm>
double worst_claim_misfit(const Swarm& swarm, Index robot) {
  double worst = 0;
  for_each_link(swarm, robot, [&](const auto& link, auto term, const Edge& /*edge*/) {
    linearize_link(swarm, link, 0, term);
    Equalities{1}.weigh(term);
    worst = (std::max)(worst, std::abs(term.residual));
  });
  return worst;
}

}  // namespace rangeguard::detail
