// A start policy decides, between SCP steps, whether one robot's duals go back to zero. It has one member:
//
//   bool restart(double largest_dual) const;
#pragma once

#include <algorithm>
#include <cmath>

#include "rangeguard/linearize/system.hpp"

namespace rangeguard {

/// Keeps the duals.
struct WarmStart {
  static bool restart(double /*largest_dual*/) { return false; }
};

/// Zeroes the duals of a robot's links when any of them passes a threshold.
struct ColdStart {
  double threshold = 1;

  bool restart(double largest_dual) const { return largest_dual > threshold; }
};

namespace detail {

/// The largest of a robot's shares in the duals of its terms.
template <class AnySystem>
double largest_dual(const AnySystem& system, Index robot) {
  double largest = 0;
  for (const Edge& edge : system.pairs.of(robot)) {
    largest = (std::max)(largest, std::abs(double(system.pairs.terms[edge.term].dual)) / 2);
  }
  for (const Edge& edge : system.wides.of(robot)) {
    const auto& term = system.wides.terms[edge.term];
    largest = (std::max)(largest, std::abs(term.dual) / double(term.arity));
  }
  return largest;
}

template <class AnySystem>
void zero_duals(AnySystem& system, Index robot) {
  system.for_each_term(robot, [](auto& term, const Edge& /*edge*/) { term.dual = 0; });
}

/// Asks the policy about every robot before any dual is zeroed. `picked` is scratch.
template <class AnySystem, class Start>
void restart(AnySystem& system, const Start& policy, FlatArray<Index>& picked) {
  picked.clear();
  for (Index robot = 0; robot < system.robots; ++robot) {
    if (policy.restart(largest_dual(system, robot))) picked.append(robot);
  }
  for (const Index robot : picked) zero_duals(system, robot);
}

template <class AnySystem>
void restart(AnySystem& /*system*/, const WarmStart& /*policy*/, FlatArray<Index>& /*picked*/) {}

}  // namespace detail
}  // namespace rangeguard
