// What a range is worth: its track becomes a weighted term. A stuck link may have no track.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>

#include "rangeguard/methods/robust/sensors/range_view.hpp"

namespace rangeguard::detail {

/// At the robots' offsets.
template <class Scene>
void linearize_range(const Scene& scene, typename Scene::Swarm::RangeLink& link,
                     typename Scene::Swarm::Pair& term) {
  if (link.state.is_empty()) return;
  const RangeView<Scene> view(scene, link);
  const auto linear = Range<Scene::dim>::linearize(
      view.distance(), {view.separation(link.state.held.baseline, view.age()), Scene::Point::Zero()});
  term.gradient = linear.gradient[0][0];
  term.residual = linear.residual[0];
  link.state.held.residual = float(term.residual);
  term.fit.age = float(view.age());
  term.fit.length = float(std::abs(view.distance()));
}

template <class Scene, class Loss>
void weigh_range(const Scene& scene, const Loss& loss, const typename Scene::Swarm::RangeLink& link,
                 typename Scene::Swarm::Pair& term) {
  if (link.state.is_empty()) return;
  const RangeView<Scene> view(scene, link);
  const auto& first = view.peer(0);
  const auto& second = view.peer(1);
  auto& fit = term.fit;
  const double slope = vertical_squared(term.gradient);
  const double nearness = 1 / (square(double(fit.length)) + square(scene.options().range_sigma));
  const double noise = view.noise() + first.ageing(double(fit.age), view.overdue()) +
                       second.ageing(double(fit.age), view.overdue());
  const std::array<double, 2> blur = {first.blur(slope, nearness), second.blur(slope, nearness)};
  // One packed division: over the variance of all, of all but either robot, and of what ADMM takes.
  const Eigen::Array4f inverse =
      Eigen::Array4f(float(noise + blur[0] + blur[1]), float(noise + blur[1]), float(noise + blur[0]),
                     float(noise + assume::tempering * (blur[0] + blur[1])))
          .inverse();
  const double squared_sigmas = square(term.residual) * double(inverse[0]);

  const std::size_t source = link.state.source;
  const bool unconfirmed = link.readings[1 - source].time < link.state.held.time - future_tolerance;
  fit.is_void = fit.stuck || (view.peer(source).forging && (unconfirmed || view.peer(1 - source).forging));
  fit.self_serving = unconfirmed ? 0 : link.state.self_serving;
  fit.squared_sigmas = float((std::min)(squared_sigmas, cost::impossible));
  fit.muted = static_cast<std::uint8_t>(fit.is_void ? 3
                                                    : int{second.belief == Belief::unlocated} |
                                                          int{first.belief == Belief::unlocated} << 1);
  fit.is_plain = fit.fresh && (fit.muted | fit.self_serving) == 0 && fit.agrees();
  const float belief = fit.is_void ? 0 : float(loss.weight(squared_sigmas));
  const float counts = !fit.is_void && fit.agrees() ? 1 : belief;
  fit.information = {may_vouch(second, first) ? counts * inverse[1] : 0,
                     may_vouch(first, second) ? counts * inverse[2] : 0};
  scene.objective.weigh(term, fit.muted != 0 ? 0 : double(belief * inverse[3]));
}

/// After a change to either robot, or to the calibration.
template <class Scene, class Loss>
void refit_range(const Scene& scene, const Loss& loss, typename Scene::Swarm::RangeLink& link,
                 typename Scene::Swarm::Pair& term) {
  linearize_range(scene, link, term);
  weigh_range(scene, loss, link, term);
}

/// Once an epoch.
template <class Scene>
void follow_dissent(const Scene& scene, typename Scene::Swarm::RangeLink& link,
                    const typename Scene::Swarm::Pair& term) {
  auto& track = link.state;
  if (track.is_empty()) return;
  const RangeView<Scene> view(scene, link);
  const bool between_claims = view.is_between_claims();
  if (between_claims && term.fit.agrees()) return track.dissent.end();
  const double variance = between_claims ? square(term.residual) / double(term.fit.squared_sigmas)
                                         : view.noise() + 2 * square(scene.options().position_sigma);
  track.dissent.follow(view.excess(track.held), variance, scene.swarm.clock.step(),
                       track.taken != Taken::nothing, track.taken == Taken::step);
}

}  // namespace rangeguard::detail
