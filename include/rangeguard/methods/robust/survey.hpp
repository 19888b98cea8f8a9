#pragma once

#include <algorithm>
#include <cmath>

#include "rangeguard/core/quad.hpp"
#include "rangeguard/core/symmetric.hpp"
#include "rangeguard/linearize/system.hpp"
#include "rangeguard/methods/robust/sensors/fit.hpp"

namespace rangeguard::detail {

/// What one robot's links say of its present offset, to first order: the normal equations of its position
/// from links alone, and how many of them agree.
template <int Dim>
struct Survey {
  Symmetric<Dim> information;  ///< Σ w g gᵀ
  Axes<Dim> pull;              ///< Σ w g · residual
  Axes<Dim> lever;             ///< Σ w g over its ranges, which a bias of its radio moves alike
  double range_weight = 0;     ///< Σ w over those
  double range_pull = 0;       ///< Σ w · residual over those
  double age = 0;              ///< s, weighted mean
  double length = 0;           ///< m, weighted mean
  double misfit = 0;           ///< half the squared residuals in sigmas, each up to that of an outlier
  int links = 0;               ///< that are active, whether they count or not
  int agree = 0;
  int disagree = 0;
  int fresh = 0;
  int stuck = 0;
  int self_serving = 0;

  bool has_redundancy(int spare) const { return agree >= Dim + spare; }

  /// Its radio has hung, as more than one neighbour can tell.
  bool is_stuck() const { return stuck > 1 && 2 * stuck > links; }

  /// Its links fit worse than noise explains, as when a neighbour or a cluster starts to drift.
  bool is_strained(double excused = 0) const {
    const double expected = (agree + disagree) / 2.0;
    const double excess = misfit - excused - expected;
    return excess > cost::plausible && square(excess) > square(sigmas::strain) * expected;  // of a chi-square
  }
};

/// The weighted moments of the links' rows. A row is a gradient and a residual, four numbers that are added
/// as one.
class Moments {
 public:
  template <class AnyFit>
  void add(const Quad& row, const AnyFit& fit, std::size_t role) {
    const auto weight = double(fit.information[role]);
    const Quad weighted = weight * row;
    first += weighted;
    by_x += row[0] * weighted;
    by_y += row[1] * weighted;
    by_z += row[2] * weighted;
    total += weight;
    age += fit.information[role] * fit.age;
    length += fit.information[role] * fit.length;
  }

  Quad first;
  Quad by_x;
  Quad by_y;
  Quad by_z;
  double total = 0;
  float age = 0;
  float length = 0;
};

template <class Scene>
Survey<Scene::dim> survey(const Scene& scene, Index robot) {
  Survey<Scene::dim> result;
  Moments sums;
  float squared_sigmas = 0;
  int unusual = 0;  // links that are not simply fresh and agreeing
  int stale = 0;
  const auto count = [&](const auto& fit, std::size_t role) {
    if (fit.is(FitIs::plain)) {
      squared_sigmas += fit.squared_sigmas;
      return;
    }
    ++unusual;
    stale += int{!fit.is(FitIs::fresh)};
    result.stuck += int{fit.is(FitIs::stuck)};
    result.self_serving += int{fit.is_self_serving(role)};
    if (fit.is_muted_for(role)) return;
    squared_sigmas += (std::min)(fit.squared_sigmas, float(2 * cost::wild_reading));
    ++(fit.agrees() ? result.agree : result.disagree);
  };
  const auto& system = scene.swarm.system;
  for (const Edge& edge : system.pairs.of(robot)) {
    static constexpr std::array<std::array<float, 4>, 2> signs = {{{1, 1, 1, 1}, {-1, -1, -1, 1}}};
    const auto& term = system.pairs.terms[edge.term];
    const auto& sign = signs[edge.role];
    system.pairs.prefetch_after(edge);
    sums.add(Quad::of(sign[0] * term.gradient.x, sign[1] * term.gradient.y, sign[2] * term.gradient.z,
                      sign[3] * term.residual),
             term.fit, edge.role);
    count(term.fit, edge.role);
  }
  result.lever = Scene::Point::of(sums.first);
  result.range_weight = sums.total;
  result.range_pull = sums.first[3];
  for (const Edge& edge : system.wides.of(robot)) {
    const auto& term = system.wides.terms[edge.term];
    const auto gradient = Scene::Point::of(term.gradients[edge.role]);
    sums.add(Quad::of(gradient.x, gradient.y, gradient.z, term.residual), term.fit, edge.role);
    count(term.fit, edge.role);
  }
  const double per_weight = sums.total > 0 ? 1 / sums.total : 0;
  result.information = {sums.by_x[0], sums.by_y[1], sums.by_x[1], sums.by_z[2], sums.by_x[2], sums.by_y[2]};
  result.pull = {sums.by_x[3], sums.by_y[3], sums.by_z[3]};
  result.age = double(sums.age) * per_weight;
  result.length = double(sums.length) * per_weight;
  result.misfit = double(squared_sigmas) / 2;
  result.links = int(system.pairs.of(robot).size() + system.wides.of(robot).size());
  result.agree += result.links - unusual;
  result.fresh = result.links - stale;
  return result;
}

}  // namespace rangeguard::detail
