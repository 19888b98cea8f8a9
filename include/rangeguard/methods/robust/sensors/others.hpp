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
  at.fill(Scene::Point::Zero());
  for (std::size_t k = 0; k < link.arity(); ++k) {
    const auto& peer = scene.peers[link.robots[k]];
    at[k] = peer.claim_at(age) + (k == role ? offset : peer.offset_at(age));
  }
  scene.swarm.sensors[link.model()].linearize(link.readings[0].numbers, at, link.row(), term);
}

/// The variances of a linearized measurement.
template <std::size_t Width>
struct OtherNoise {
  double noise = 0;                  ///< of the sensor, of motion and of age
  std::array<double, Width> blur{};  ///< from each robot's position
  double total = 0;
};

template <class Scene, std::size_t Width>
OtherNoise<Width> noise_of(const Scene& scene, const typename Scene::Swarm::OtherLink& link,
                           const WideTerm<Scene::dim, Width>& term) {
  const double age = scene.now() - link.readings[0].time;
  OtherNoise<Width> result;
  result.noise = scene.swarm.sensors[link.model()].variance;
  for (std::size_t k = 0; k < link.arity(); ++k) {
    const auto& peer = scene.peers[link.robots[k]];
    const auto& gradient = term.gradients[k];
    result.noise += gradient.squaredNorm() *
                    (peer.carry_variance(age) + peer.ageing(age, (std::max)(age - link.interval / 2, 0.0)));
    result.blur[k] = horizontal_squared(gradient) * peer.variance.horizontal +
                     vertical_squared(gradient) * peer.variance.vertical;
    result.total += result.blur[k];
  }
  result.total += result.noise;
  return result;
}

template <class Scene, class Loss>
void fit_other(const Scene& scene, const Loss& loss, const typename Scene::Swarm::OtherLink& link,
               typename Scene::Swarm::Wide& term) {
  linearize_other(scene, link, link.arity(), Scene::Point::Zero(), term);
  term.arity = link.arity();
  term.robots = link.robots;
  const auto noise = noise_of(scene, link, term);
  const double squared_sigmas = square(term.residual) / noise.total;
  const auto peer = [&](std::size_t k) -> const auto& {
    return scene.peers[link.robots[k]];
  };

  auto& fit = term.fit;
  fit.degenerate = noise.total == noise.noise && term.residual == 0;
  fit.squared_sigmas = float((std::min)(squared_sigmas, cost::impossible));
  fit.age = float(scene.now() - link.readings[0].time);
  fit.length = float((peer(0).claim + peer(0).offset - peer(1).claim - peer(1).offset).norm());
  fit.muted = 0;
  const double belief = double(loss.weight(squared_sigmas));
  for (std::size_t role = 0; role < term.arity; ++role) {
    bool vouched = true;
    bool muted = fit.degenerate;
    for (std::size_t k = 0; k < term.arity; ++k) {
      vouched = vouched && (k == role || may_vouch(peer(k), peer(role)));
      muted = muted || (k != role && peer(k).belief == Belief::unlocated);
    }
    fit.information[role] =
        float(vouched && !muted ? (fit.agrees() ? 1 : belief) / (noise.total - noise.blur[role]) : 0);
    fit.muted = static_cast<std::uint8_t>(fit.muted | unsigned{muted} << role);
  }
  scene.objective.weigh(
      term, fit.muted != 0 ? 0 : belief / (noise.noise + assume::tempering * (noise.total - noise.noise)));
}

template <class Scene, class Loss>
Life refresh_other(const Scene& scene, const Loss& loss, const typename Scene::Swarm::OtherLink& link,
                   typename Scene::Swarm::Wide& term) {
  const double age = scene.now() - link.readings[0].time;
  const double max_age = scene.options().max_age;
  if (age > lifetime(link.interval, max_age)) {
    return link.interval == 0 && age <= slowest_interval ? Life::idle : Life::dead;
  }
  term.fit.fresh = true;
  fit_other(scene, loss, link, term);
  return Life::tied;
}

}  // namespace rangeguard::detail
