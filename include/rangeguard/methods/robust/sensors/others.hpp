// What a bearing, a time difference, an angle or a user's own measurement is worth. Each stands alone,
// against the claims carried back to its time.
#pragma once

#include <algorithm>

#include "rangeguard/methods/robust/scene.hpp"

namespace rangeguard::detail {

/// Linearizes with every robot at its offset, but for the one in place `role`, which is at `offset`.
template <class Scene>
void linearize_other(const Scene& scene, const typename Scene::Swarm::OtherLink& link, std::size_t role,
                     const typename Scene::Point& offset,
                     WideTerm<Scene::dim, Scene::Swarm::Sensor::width>& term) {
  const double age = scene.now() - link.readings[0].time;
  typename Scene::Swarm::Sensor::At at;
  at.fill(Vector<Scene::dim>::Zero());
  for (std::size_t k = 0; k < link.arity(); ++k) {
    const auto& peer = scene.peers[link.robots[k]];
    at[k] = (peer.claim_at(age) + (k == role ? offset : peer.offset_at(age))).vector();
  }
  scene.swarm.sensors[link.model()].linearize(link.readings[0].numbers, at, link.row(), term);
}

/// The variances of a linearized measurement.
template <std::size_t Width>
struct OtherNoise {
  double noise = 0;                  ///< of the sensor, of motion and of age
  std::array<double, Width> blur{};  ///< from each robot's position
  double total = 0;

  /// Of all but one robot's position, which may be so vague that rounding has lost the rest.
  double without(std::size_t role) const { return (std::max)(total - blur[role], noise); }
};

template <class Scene, std::size_t Width>
OtherNoise<Width> noise_of(const Scene& scene, const typename Scene::Swarm::OtherLink& link,
                           const WideTerm<Scene::dim, Width>& term) {
  const auto age = float(scene.now() - link.readings[0].time);
  const float overdue = (std::max)(age - float(link.interval) / 2, 0.0F);
  OtherNoise<Width> result;
  result.noise = scene.swarm.sensors[link.model()].variance;
  for (std::size_t k = 0; k < link.arity(); ++k) {
    const auto& peer = scene.peers[link.robots[k]];
    const auto gradient = Scene::Point::of(term.gradients[k]);
    result.noise += gradient.squared() * double(peer.carry_variance(age) + peer.ageing(age, overdue));
    result.blur[k] = gradient.horizontal_squared() * double(peer.variance.horizontal) +
                     gradient.vertical_squared() * double(peer.variance.vertical);
    result.total += result.blur[k];
  }
  result.total += result.noise;
  return result;
}

template <class Scene, class Loss>
void fit_other(const Scene& scene, const Loss& loss, const typename Scene::Swarm::OtherLink& link,
               typename Scene::Swarm::Wide& term) {
  linearize_other(scene, link, link.arity(), typename Scene::Point{}, term);
  term.arity = link.arity();
  term.robots = link.robots;
  const auto noise = noise_of(scene, link, term);
  const double squared_sigmas = square(term.residual) / noise.total;
  const auto peer = [&](std::size_t k) -> const auto& {
    return scene.peers[link.robots[k]];
  };

  auto& fit = term.fit;
  fit.flags = {};
  fit.flags.set(FitIs::fresh, true);
  fit.flags.set(FitIs::degenerate, noise.total == noise.noise && term.residual == 0);
  fit.squared_sigmas = float((std::min)(squared_sigmas, cost::impossible));
  fit.age = float(scene.now() - link.readings[0].time);
  fit.length = float((peer(0).claim + peer(0).offset - peer(1).claim - peer(1).offset).norm());
  const double belief = double(loss.weight(squared_sigmas));
  for (std::size_t role = 0; role < term.arity; ++role) {
    bool vouched = true;
    bool muted = fit.is(FitIs::degenerate);
    for (std::size_t k = 0; k < term.arity; ++k) {
      vouched = vouched && (k == role || peer(k).may_vouch_for(peer(role)));
      muted = muted || (k != role && peer(k).is_unlocated());
    }
    fit.information[role] = float(vouched && !muted ? (fit.agrees() ? 1 : belief) / noise.without(role) : 0);
    fit.flags.set(FitIs::muted_for, role, muted);
    if (muted) fit.flags.set(FitIs::muted, true);
  }
  scene.objective.weigh(term, fit.is(FitIs::muted)
                                  ? 0
                                  : belief / (noise.noise + assume::tempering * (noise.total - noise.noise)));
}

template <class Scene, class Loss>
Life refresh_other(const Scene& scene, const Loss& loss, const typename Scene::Swarm::OtherLink& link,
                   typename Scene::Swarm::Wide& term) {
  const double age = scene.now() - link.readings[0].time;
  const double max_age = scene.options().max_age;
  if (age > lifetime(link.interval, max_age)) {
    return link.interval == 0 && age <= slowest_interval ? Life::idle : Life::dead;
  }
  fit_other(scene, loss, link, term);
  return Life::active;
}

}  // namespace rangeguard::detail
