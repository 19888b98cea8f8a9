// From a system's terms to the rows that ADMM iterates on.
#pragma once

#include <cstddef>

#include "rangeguard/admm/lane_row.hpp"
#include "rangeguard/admm/row.hpp"
#include "rangeguard/core/symmetric.hpp"
#include "rangeguard/linearize/system.hpp"

namespace rangeguard::detail {

template <int Dim, class Number>
struct PairLanes {
  Axes<Dim, Number> gradient;
  Number residual;
  Number gain;
  Number dual;
};

/// Lane k takes terms[k]. Another kind of term has an overload of its own.
template <class Number, int Dim, std::size_t Count>
PairLanes<Dim, Number> in_lanes(const std::array<const PairTerm<Dim>*, Count>& terms) {
  const auto each = [&](double PairTerm<Dim>::*field) {
    return collect<Number>([&](std::size_t k) { return terms[k]->*field; });
  };
  return {Axes<Dim, Number>::collect([&](std::size_t k) -> const auto& { return terms[k]->gradient; }),
          each(&PairTerm<Dim>::residual), each(&PairTerm<Dim>::gain), each(&PairTerm<Dim>::dual)};
}

/// Puts the pairs of the robots from `first` on in a block's rows. The rows that a robot has no use for get
/// no gain.
template <int Dim, class Scalar, class AnySystem>
void fill_rows(Slice<LaneRow<Dim, Scalar>> rows, Index first, const AnySystem& system) {
  using Number = Lanes<Scalar>;
  constexpr std::size_t lanes = lane_count<Scalar>;
  const Edge none{0, first, 2};  // a third role, whose sign is zero
  std::array<Slice<const Edge>, lanes> edges;
  unrolled<lanes>([&](Index k) {
    edges[k] = first + k < system.robots ? system.pairs.of(first + k) : Slice<const Edge>{};
  });
  if (first + lanes <= system.robots) {
    for (const Edge& edge : Slice<const Edge>{edges.front().first, edges.back().last})
      system.pairs.prefetch_after(edge);
  }
  for (auto& row : rows) {
    std::array<const Edge*, lanes> edge;
    std::array<decltype(system.pairs.terms.begin()), lanes> term;
    unrolled<lanes>([&](std::size_t k) {
      const bool has_more = edges[k].first != edges[k].last;
      edge[k] = std::array{&none, edges[k].first}[has_more];  // a branch would often miss
      edges[k].first += int{has_more};
      term[k] = &system.pairs.terms[edge[k]->term];
      row.other[k] = edge[k]->other;
    });
    const auto sign = collect<Number>([&](std::size_t k) { return sign_of<Scalar>[edge[k]->role]; });
    const auto terms = in_lanes<Number>(term);
    row.gradient = sign * terms.gradient;
    row.target = terms.residual;
    row.dual = sign * sign * terms.dual;
    row.gain = sign * sign * terms.gain;
  }
}

/// A term of several robots, as the one in this role holds it.
template <class WideRow, class Term>
void fill_row(WideRow& row, const Term& term, std::size_t role) {
  using Scalar = decltype(row.target);
  row.gradient = term.gradients[role].template cast<Scalar>();
  row.target = Scalar(term.residual);
  row.dual = Scalar(term.dual);
  row.gain = Scalar(term.gain);
  for (std::size_t k = 1; k <= row.others.size(); ++k) {
    const std::size_t member = (role + k) % term.arity;
    row.others[k - 1] = term.robots[member];
    row.other_gradients[k - 1] =
        Scalar(k < term.arity ? 1 : 0) * term.gradients[member].template cast<Scalar>();
  }
}

/// What a block's rows give its first x-step. The paper's starts from copies of zero.
template <int Dim, class Scalar, bool HasCopies>
struct Opening {
  using Number = Lanes<Scalar>;

  void add(const Axes<Dim, Number>& gradient, Number weight, Number target, Number dual, std::size_t others) {
    curvature.add(gradient, weight);
    if constexpr (HasCopies) {
      copies += weight * Scalar(others);
      force += (dual - weight * target) * gradient;
    }
  }

  Symmetric<Dim, Number> curvature;
  Number copies{};  ///< curvature on every axis, from the neighbours' copies of the robot
  Axes<Dim, Number> force;
};

}  // namespace rangeguard::detail
