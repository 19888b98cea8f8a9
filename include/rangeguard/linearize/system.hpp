// R x = z as the solver takes it: one term for each scalar row, and each robot's edges to its terms.
#pragma once

#include <array>
#include <cstddef>

#include "rangeguard/linearize/adjacency.hpp"
#include "rangeguard/models/model.hpp"

namespace rangeguard::detail {

/// The one place where a model is linearized. A result that is not finite has no meaning.
template <class Model>
typename Model::Linear linearize_one(const typename Model::Value& value,
                                     const typename Model::Linear::At& at) {
  const typename Model::Linear linear = Model::linearize(value, at);
  return linear.is_finite() ? linear : Model::Linear::degenerate();
}

/// gradient · (x_first − x_second) = residual
template <int Dim>
struct PairTerm {
  Vector<Dim> gradient = Vector<Dim>::Zero();
  double residual = 0;
  double gain = 0;  ///< the dual's step per unit of violation
  double dual = 0;  ///< kept from step to step
};

/// Σₖ gradients[k] · x_robots[k] = residual, over the first `arity` robots.
template <int Dim, std::size_t Width>
struct WideTerm {
  WideTerm() { gradients.fill(Vector<Dim>::Zero()); }

  Points<Dim, double, Width> gradients;
  std::array<Index, Width> robots{};
  std::size_t arity = 0;
  double residual = 0;
  double gain = 0;
  double curvature = 0;  ///< of each robot's x-step, along its gradient
  double dual = 0;
};

template <class Term>
struct Terms {
  Slice<const Edge> of(Index robot) const { return edges.of(robot); }

  /// For a pass over every robot's edges: starts to load a term that a later robot will need.
  void prefetch_after(const Edge& edge) const { prefetch(terms.begin()[edges.well_after(edge).term]); }

  FlatArray<Term> terms;
  Adjacency edges;
};

/// `Pair` and `Wide` are the terms above, or extend them.
template <class Pair, class Wide>
struct System {
  Index robots = 0;
  Terms<Pair> pairs;
  Terms<Wide> wides;

  /// Calls visit(term, edge) for each of a robot's terms.
  template <class Visit>
  void for_each_term(Index robot, const Visit& visit) {
    for (const Edge& edge : pairs.of(robot)) visit(pairs.terms[edge.term], edge);
    for (const Edge& edge : wides.of(robot)) visit(wides.terms[edge.term], edge);
  }

  /// Calls visit(neighbour) once for each term that it shares with the robot.
  template <class Visit>
  void for_each_neighbour(Index robot, const Visit& visit) const {
    for (const Edge& edge : pairs.of(robot)) visit(edge.other);
    for (const Edge& edge : wides.of(robot)) {
      const Wide& term = wides.terms[edge.term];
      for (std::size_t k = 1; k < term.arity; ++k) visit(term.robots[(edge.role + k) % term.arity]);
    }
  }
};

}  // namespace rangeguard::detail
