#pragma once

#include <algorithm>

#include "rangeguard/core/symmetric.hpp"
#include "rangeguard/linearize/system.hpp"
#include "rangeguard/methods/robust/model/fit.hpp"

namespace rangeguard::detail {

/// How many of a robot's links agree with some position.
template <int Dim>
struct Agreement {
  int agree = 0;
  int disagree = 0;

  bool has_redundancy(int spare) const { return agree >= Dim + spare; }
};

/// What one robot's links say of its present offset, to first order: the normal equations of its position
/// from links alone.
template <int Dim>
struct Survey : Agreement<Dim> {
  Symmetric<Dim> information;  ///< Σ w g gᵀ
  Axes<Dim> pull;              ///< Σ w g · residual
  Axes<Dim> lever;             ///< Σ w g over its ranges, which a bias of its radio moves alike
  double range_weight = 0;     ///< Σ w over those
  double range_pull = 0;       ///< Σ w · residual over those
  double age = 0;              ///< s, weighted mean
  double length = 0;           ///< m, weighted mean
  double misfit = 0;           ///< half the squared residuals in sigmas, each up to that of an outlier
  int links = 0;               ///< that are active, whether they count or not
  int fresh = 0;
  int stuck = 0;
  int disputed = 0;
  int self_serving = 0;

  /// Its links fit worse than noise explains, as when a neighbour or a cluster starts to drift.
  bool is_strained(double excused = 0) const {
    const double expected = (this->agree + this->disagree) / 2.0;
    const double excess = misfit - excused - expected;
    return excess > odds::plausible && square(excess) > square(sigmas::strain) * expected;  // of a chi-square
  }
};

template <class Scene>
Survey<Scene::dim> survey(const Scene& scene, Index robot) {
  using Point = typename Scene::Point;
  Survey<Scene::dim> sums;
  double total = 0;
  const auto add = [&](const Point& gradient, double residual, const auto& fit, std::size_t role) {
    const auto weight = double(fit.information[role]);
    sums.information.add(gradient, weight);
    sums.pull += weight * residual * gradient;
    sums.age += weight * double(fit.age);
    sums.length += weight * double(fit.length);
    total += weight;
    ++sums.links;
    sums.fresh += int{fit.fresh};
    if (fit.agrees() && !fit.muted && !fit.dispute.is_open) {
      sums.misfit += double(fit.squared_sigmas) / 2;
      ++sums.agree;
      return weight;
    }
    sums.stuck += int{fit.stuck};
    sums.disputed += int{fit.dispute.is_open};
    sums.self_serving += int{fit.dispute.is_open && fit.dispute.self_serving[role]};

    if (!fit.muted_for[role]) {
      sums.misfit += (std::min)(double(fit.squared_sigmas) / 2, cost::wild_reading);
      ++(fit.agrees() ? sums.agree : sums.disagree);
    }
    return weight;
  };
  const auto& system = scene.swarm.system;
  for (const Edge& edge : system.pairs.of(robot)) {
    const auto& term = system.pairs.terms[edge.term];
    const Point gradient = edge.sign() * Point::of(term.gradient);
    system.pairs.prefetch_after(edge);
    const double weight = add(gradient, double(term.residual), term.fit, edge.role);
    sums.lever += weight * gradient;
    sums.range_pull += weight * double(term.residual);
  }
  sums.range_weight = total;
  for (const Edge& edge : system.wides.of(robot)) {
    const auto& term = system.wides.terms[edge.term];
    add(Point::of(term.gradients[edge.role]), term.residual, term.fit, edge.role);
  }
  const double per_weight = total > 0 ? 1 / total : 0;
  sums.age *= per_weight;
  sums.length *= per_weight;
  return sums;
}

}  // namespace rangeguard::detail
