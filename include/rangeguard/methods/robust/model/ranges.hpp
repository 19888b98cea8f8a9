// What a range is worth: its track becomes a weighted term.
#pragma once

#include <algorithm>
#include <cmath>

#include "rangeguard/methods/robust/model/noise.hpp"
#include "rangeguard/methods/robust/model/range_intake.hpp"

namespace rangeguard::detail {

/// Linearizes at the robots' offsets, and weighs. Returns the variance of the residual.
template <class Scene, class Loss>
double fit_range(const Scene& scene, const Loss& loss, const typename Scene::Swarm::RangeLink& link,
                 RangeTerm<Scene::dim>& term) {
  const auto& track = link.state;
  const auto& first = scene.peers[link.robots[0]];
  const auto& second = scene.peers[link.robots[1]];
  const double age = track.mean.age(scene.now());
  auto apart = track.baseline;
  double length = track.length;
  if (!first.is_believed() || !second.is_believed()) {
    apart += first.offset_at(age) - second.offset_at(age);
    length = apart.norm();
  }
  const double distance = scene.distance(link, track.metres);
  const double residual = track.mean.is_empty() ? 0 : distance - length;
  term.gradient = Axes<Scene::dim, float>::of(direction_of(apart, length));
  term.residual = float(residual);

  auto& fit = term.fit;
  const bool confirmed = link.readings[1U - track.way].time >= track.mean.time() - future_tolerance;
  const bool forged = confirmed ? first.forging && second.forging : (track.way == 0 ? first : second).forging;
  fit.age = float(age);
  fit.length = float(std::abs(distance));
  fit.worthless = fit.stuck || track.mean.is_empty() || forged;
  fit.disputed = track.disputed;
  fit.self_serving = confirmed && !track.mean.is_empty() ? track.self_serving : std::array<bool, 2>{};
  const auto noise = noise_of(scene, link, term);
  term.gain = float(scene.objective.gain(weigh(scene, loss, link, residual, noise, fit)));
  return noise.total();
}

/// Whether a link is part of this epoch, by when its readings came.
template <class Scene>
Life life_of(const Scene& scene, const typename Scene::Swarm::RangeLink& link, Fit<2>& fit) {
  const auto& track = link.state;
  const auto& first = scene.peers[link.robots[0]];
  const auto& second = scene.peers[link.robots[1]];
  const Options& options = scene.options();
  const double patience = track.mean.arrivals.patience(options.max_age, options.max_age);
  const double kept_for =
      first.sparse || second.sparse ? (std::max)(patience, assume::lingering * options.max_age) : patience;
  const double silence = track.mean.is_empty() ? -never : track.mean.arrivals.silence(scene.now());
  const double unheard = scene.now() - track.heard;
  const double repeated_for = (std::max)(link.readings[0].time, link.readings[1].time) - track.changed;
  const bool repeating = repeated_for > instant && cannot_repeat(scene, track.repeats);
  const bool hung = (first.stuck || second.stuck) && (repeating || !track.repeats.is_changing());
  fit.fresh = silence <= patience;
  fit.stuck = unheard <= patience && (hung || (repeating && repeated_for > patience));

  // Two directions may be read in one burst, so only a second reading of either shows how long to wait.
  const bool is_known = track.mean.arrivals.interval() > 0 && track.repeats.is_changing();
  if (unheard > (is_known ? kept_for : (std::max)(kept_for, options.forget_after))) return Life::dead;
  return silence > kept_for && !fit.stuck ? Life::idle : Life::active;
}

/// Begins a range's epoch: it takes in its new readings, and is fitted.
template <class Scene, class Loss>
[[gnu::flatten]] Life refresh_range(Scene& scene, const Loss& loss, Index k) {
  auto& link = scene.swarm.ranges.links[k];
  auto& term = scene.swarm.system.pairs.terms[k];
  auto& track = link.state;
  const auto& first = scene.peers[link.robots[0]];
  const auto& second = scene.peers[link.robots[1]];
  RangeIntake<Scene> intake(scene, link);
  if (first.broken || second.broken) intake.start_again();
  take_paired(scene.swarm, scene.swarm.ranges, k,
              [&](const auto& reading, const auto& ends) { return intake.take(reading, ends); });
  if (track.leapt != 0) track.leapt /= float(1 + scene.step() / assume::blockage);
  if (intake.taken) track.mean.arrivals.hear(scene.now());
  const Life life = life_of(scene, link, term.fit);
  if (life != Life::active) return life;

  double variance = fit_range(scene, loss, link, term);
  if (!first.is_believed() || !second.is_believed()) variance = variance_between_claims(scene, link, term);
  const double excess = track.mean.is_empty() ? 0 : scene.distance(link, track.metres) - track.length;
  track.dissent.follow(excess, variance, scene.step(), intake.taken, intake.stepped);
  return life;
}

}  // namespace rangeguard::detail
