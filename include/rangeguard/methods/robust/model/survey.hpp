#pragma once

#include <algorithm>

#include "rangeguard/core/symmetric.hpp"
#include "rangeguard/methods/robust/model/fit.hpp"
#include "rangeguard/swarm/swarm.hpp"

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
  Survey<Scene::dim> sums;
  double total = 0;
  float misfit = 0;
  int plain = 0;
  for_each_link(scene.swarm, robot, [&](const auto& /*link*/, const auto& term, const Edge& edge) {
    const auto& fit = term.fit;
    const auto gradient = Scene::Point::of(term.gradient_of(edge.role));
    const auto weight = double(fit.information[edge.role]);
    sums.information.add(gradient, weight);
    sums.pull += double(term.residual) * (weight * gradient);
    sums.age += weight * double(fit.age);
    sums.length += weight * double(fit.length);
    total += weight;
    if constexpr (std::decay_t<decltype(term)>::is_range) {
      scene.swarm.system.pairs.prefetch_after(edge);
      sums.lever += weight * gradient;
      sums.range_pull += weight * double(term.residual);
      sums.range_weight = total;
    }
    ++sums.links;
    if (fit.is_plain) {
      misfit += fit.squared_sigmas;
      ++plain;
      return;
    }
    sums.fresh += int{fit.fresh};
    sums.stuck += int{fit.stuck};
    if (fit.dispute.is_open) {
      ++sums.disputed;
      sums.self_serving += int{fit.dispute.self_serving[edge.role]};
    }
    if (fit.muted_for[edge.role]) return;
    misfit += (std::min)(fit.squared_sigmas, float(2 * cost::wild_reading));
    ++(fit.agrees() ? sums.agree : sums.disagree);
  });
  sums.misfit = double(misfit) / 2;
  sums.agree += plain;
  sums.fresh += plain;
  const double per_weight = total > 0 ? 1 / total : 0;
  sums.age *= per_weight;
  sums.length *= per_weight;
  return sums;
}

}  // namespace rangeguard::detail
