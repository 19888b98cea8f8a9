#pragma once

#include <algorithm>
#include <cmath>

#include "rangeguard/core/symmetric.hpp"
#include "rangeguard/linearize/system.hpp"
#include "rangeguard/methods/robust/assumptions.hpp"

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

/// The weighted sums of a survey, in plain numbers that stay in registers.
template <int Dim>
struct WeightedSums {
  template <class Term>
  void add(const Term& term, const Axes<Dim, double>& gradient, double w, double sign) {
    const Axes<Dim, double> signed_gradient = sign * w * gradient;
    information.add(gradient, w);
    pull += term.residual * signed_gradient;
    lever += signed_gradient;
    weight += w;
    residual += w * term.residual;
    age += w * double(term.fit.age);
    length += w * double(term.fit.length);
  }

  Symmetric<Dim> information;
  Axes<Dim, double> pull;
  Axes<Dim, double> lever;
  double weight = 0;
  double residual = 0;
  double age = 0;
  double length = 0;
};

template <class Scene>
Survey<Scene::dim> survey(const Scene& scene, Index robot) {
  Survey<Scene::dim> result;
  using Gradient = Axes<Scene::dim, double>;
  WeightedSums<Scene::dim> sums;
  float squared_sigmas = 0;
  int unusual = 0;  // links that are not simply fresh and agreeing
  int stale = 0;
  const auto count = [&](const auto& fit, std::size_t role) {
    if (fit.is_plain) {
      squared_sigmas += fit.squared_sigmas;
      return;
    }
    ++unusual;
    stale += int{!fit.fresh};
    result.stuck += int{fit.stuck};
    result.self_serving += (fit.self_serving >> role) & 1;
    if (fit.is_muted_for(role)) return;
    squared_sigmas += (std::min)(fit.squared_sigmas, float(2 * cost::wild_reading));
    ++(fit.agrees() ? result.agree : result.disagree);
  };
  const auto& system = scene.swarm.system;
  for (const Tie& tie : system.pairs.of(robot)) {
    const auto& term = system.pairs.terms[tie.term];
    sums.add(term, Gradient::of(term.gradient), double(term.fit.information[tie.role]),
             1 - 2 * int{tie.role});
    count(term.fit, tie.role);
  }
  result.lever = sums.lever.template at<typename Scene::Point>();
  result.range_weight = sums.weight;
  result.range_pull = sums.residual;
  for (const Tie& tie : system.wides.of(robot)) {
    const auto& term = system.wides.terms[tie.term];
    sums.add(term, Gradient::of(term.gradients[tie.role]), double(term.fit.information[tie.role]), 1);
    count(term.fit, tie.role);
  }
  const double per_weight = sums.weight > 0 ? 1 / sums.weight : 0;
  result.information = sums.information;
  result.pull = sums.pull.template at<typename Scene::Point>();
  result.age = sums.age * per_weight;
  result.length = sums.length * per_weight;
  result.misfit = double(squared_sigmas) / 2;
  result.links = int(system.pairs.of(robot).size() + system.wides.of(robot).size());
  result.agree += result.links - unusual;
  result.fresh = result.links - stale;
  return result;
}

}  // namespace rangeguard::detail
