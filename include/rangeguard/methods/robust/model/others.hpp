// What a bearing, a time difference, an angle or a user's own measurement is worth.
#pragma once

#include <algorithm>

#include "rangeguard/methods/robust/model/noise.hpp"
#include "rangeguard/methods/robust/scene.hpp"

namespace rangeguard::detail {

/// Linearizes a track with every robot at its offset, but for the one in place `role`, which is at `offset`.
template <class Scene>
void linearize_other(const Scene& scene, const typename Scene::Swarm::OtherLink& link,
                     const OtherTrack<typename Scene::Swarm::Sensor>& track, double age, std::size_t role,
                     const typename Scene::Point& offset,
                     WideTerm<Scene::dim, Scene::Swarm::Sensor::width>& term) {
  typename Scene::Swarm::Sensor::At at;
  at.fill(Vector<Scene::dim>::Zero());
  for (std::size_t k = 0; k < link.arity(); ++k)
    at[k] = (track.claims[k] + (k == role ? offset : scene.peers[link.robots[k]].offset_at(age))).vector();
  scene.swarm.sensors[link.model()].linearize(track.numbers, at, link.row(), term);
  term.residual += track.beyond;
}

template <class Scene, class Loss>
void fit_link(const Scene& scene, const Loss& loss, const typename Scene::Swarm::OtherLink& link,
              typename Scene::Swarm::Wide& term) {
  const auto& track = link.state;
  const double age = track.mean.age(scene.now());
  linearize_other(scene, link, track, age, link.arity(), {}, term);
  term.arity = link.arity();
  term.robots = link.robots;

  const auto place = [&](std::size_t k) { return track.claims[k] + scene.peers[link.robots[k]].offset; };
  term.fit.fresh = true;
  term.fit.worthless = std::all_of(
      term.gradients.begin(), term.gradients.begin() + link.arity(),
      [](const auto& each) { return Scene::Point::of(each).squared() == 0; });  // its robots coincide
  term.fit.age = float(age);
  term.fit.length = float((place(0) - place(1)).norm());
  weigh(scene, loss, link, term);
}

/// False if the reading is older than those that were taken.
template <class Scene, class MomentOf>
bool take_other(const Scene& scene, typename Scene::Swarm::OtherLink& link,
                const typename Scene::Swarm::OtherLink::Reading& reading, const MomentOf& moment_of) {
  auto& track = link.state;
  if (reading.time < track.mean.time()) return false;
  WideTerm<Scene::dim, Scene::Swarm::Sensor::width> term;
  if (!track.mean.is_empty())
    linearize_other(scene, link, track, track.mean.age(scene.now()), link.arity(), {}, term);
  Observation seen{reading.time, -term.residual, scene.swarm.sensors[link.model()].variance, 0, 0, 0};

  track.numbers = reading.numbers;
  track.beyond = 0;
  for (std::size_t k = 0; k < link.arity(); ++k) track.claims[k] = moment_of(k).position;
  linearize_other(scene, link, track, scene.now() - reading.time, link.arity(), {}, term);
  seen.innovation += term.residual;
  for (std::size_t k = 0; k < link.arity(); ++k) {
    const auto& peer = scene.peers[link.robots[k]];
    const double sensitivity = Scene::Point::of(term.gradients[k]).squared();
    seen.carry += sensitivity * moment_of(k).variance;
    seen.jitter += sensitivity * peer.jitter;
    seen.drift += sensitivity * peer.forgetting;
  }
  if (!track.mean.is_empty() && track.mean.admits(seen)) {
    track.beyond = track.mean.add(seen);
  } else {
    track.mean.restart(seen);
  }
  track.mean.arrivals.hear(scene.now());
  return true;
}

/// Begins such a link's epoch: it takes in its new readings, and is fitted.
template <class Scene, class Loss>
Life refresh_other(Scene& scene, const Loss& loss, Index k) {
  auto& link = scene.swarm.others.links[k];
  auto& term = scene.swarm.system.wides.terms[k];
  RunningMean& mean = link.state.mean;
  for (std::size_t role = 0; role < link.arity(); ++role) {
    if (scene.peers[link.robots[role]].broken) mean.clear();
  }
  take_paired(scene.swarm, scene.swarm.others, k, [&](const auto& reading, const auto& moment_of) {
    return take_other(scene, link, reading, moment_of);
  });
  term.fit.worthless = false;
  const Options& options = scene.options();
  const double silence = mean.arrivals.silence(scene.now());
  if (silence > mean.arrivals.patience(options.max_age, options.forget_after)) return Life::dead;
  if (mean.is_empty() || silence > lifetime(mean.arrivals.interval(), options.max_age)) return Life::idle;
  fit_link(scene, loss, link, term);
  return Life::active;
}

}  // namespace rangeguard::detail
