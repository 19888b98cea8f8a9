#pragma once

#include <algorithm>
#include <cmath>

#include "rangeguard/core/symmetric.hpp"
#include "rangeguard/methods/robust/scene.hpp"

namespace rangeguard::detail {

/// What one robot's links say of its present offset, to first order: the normal equations of its position
/// from links alone, and how many of them agree.
template <int Dim>
struct Survey {
  Symmetric<Dim> information;               ///< Σ w g gᵀ
  Vector<Dim> pull = Vector<Dim>::Zero();   ///< Σ w g · residual
  Vector<Dim> lever = Vector<Dim>::Zero();  ///< Σ w g over its ranges, which a bias of its radio moves alike
  double range_weight = 0;                  ///< Σ w over those
  double range_pull = 0;                    ///< Σ w · residual over those
  double age = 0;                           ///< s, weighted mean
  double length = 0;                        ///< m, weighted mean
  double misfit = 0;  ///< half the squared residuals in sigmas, each up to that of an outlier
  int links = 0;      ///< that are tied, whether they count or not
  int agree = 0;
  int disagree = 0;
  int fresh = 0;
  int stuck = 0;
  int self_serving = 0;

  /// Its radio has hung, as more than one neighbour can tell.
  bool is_stuck() const { return stuck > 1 && 2 * stuck > links; }

  /// Its links fit worse than noise explains, as when a neighbour or a cluster starts to drift.
  bool is_strained(double excused = 0) const {
    const double expected = (agree + disagree) / 2.0;
    const double excess = misfit - excused - expected;
    return excess > cost::plausible && square(excess) > 4 * expected;  // two sigmas of a chi-square
  }
};

template <class Scene>
Survey<Scene::dim> survey(const Scene& scene, Index robot) {
  Survey<Scene::dim> sums;
  double weight = 0;
  const auto add = [&](const auto& term, const typename Scene::Point& gradient, std::size_t role) {
    const auto& fit = term.fit;
    ++sums.links;
    sums.stuck += int{fit.stuck};
    sums.fresh += int{fit.fresh};
    sums.self_serving += (fit.self_serving >> role) & 1;
    if (fit.is_muted_for(role)) return 0.0;
    const double w = double(fit.information[role]);
    sums.information.add(gradient, w);
    sums.pull += w * term.residual * gradient;
    sums.age += w * double(fit.age);
    sums.length += w * double(fit.length);
    sums.misfit += (std::min)(double(fit.squared_sigmas) / 2, cost::wild_reading);
    sums.agree += int{fit.agrees()};
    sums.disagree += int{!fit.agrees()};
    weight += w;
    return w;
  };
  const auto& system = scene.swarm.system;
  for (const Tie& tie : system.pairs.of(robot)) {
    const auto& term = system.pairs.terms[tie.term];
    const typename Scene::Point gradient = (1 - 2 * int{tie.role}) * term.gradient;
    const double w = add(term, gradient, tie.role);
    sums.lever += w * gradient;
    sums.range_weight += w;
    sums.range_pull += w * term.residual;
  }
  for (const Tie& tie : system.wides.of(robot)) {
    const auto& term = system.wides.terms[tie.term];
    add(term, term.gradients[tie.role], tie.role);
  }
  const double per_weight = weight > 0 ? 1 / weight : 0;
  sums.age *= per_weight;
  sums.length *= per_weight;
  return sums;
}

}  // namespace rangeguard::detail
