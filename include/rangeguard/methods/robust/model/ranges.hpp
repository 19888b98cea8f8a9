// What a range is worth: its track becomes a weighted term.
#pragma once

#include <algorithm>
#include <cmath>

#include "rangeguard/methods/robust/model/noise.hpp"
#include "rangeguard/methods/robust/model/range_intake.hpp"

namespace rangeguard::detail {

/// Linearizes at the robots' offsets, and weighs. Returns the variance of the residual.
template <class Scene, class Loss>
double fit_link(const Scene& scene, const Loss& loss, const typename Scene::Swarm::RangeLink& link,
                RangeTerm<Scene::dim>& term) {
  auto& fit = term.fit;
  const auto& track = link.state;
  if (fit.stuck || track.mean.is_empty()) return 0;
  const auto& first = scene.peers[link.robots[0]];
  const auto& second = scene.peers[link.robots[1]];
  const double age = track.mean.age(scene.now());
  auto apart = track.baseline;
  double length = track.length;
  if (!first.is_believed() || !second.is_believed()) {
    apart = scene.corrected(link, apart, age);
    length = apart.norm();
  }
  const double distance = scene.distance(link, track.metres);
  term.gradient = Axes<Scene::dim, float>::of(direction_of(apart, length));
  term.bend = float(square(1 / (std::max)(length, coincident<double>)) / 2);
  term.residual = float(distance - length);
  fit.age = float(age);
  fit.length = float(std::abs(distance));
  fit.worthless = false;
  fit.dispute = track.dispute;
  if (track.dispute.is_open || first.forging || second.forging) {
    const bool confirmed = link.readings[!track.way].time >= track.mean.time() - future_tolerance;
    if (!confirmed) fit.dispute.self_serving = {};
    if (confirmed ? first.forging && second.forging : (track.way ? second : first).forging)
      fit.worthless = true;
  }
  return weigh(scene, loss, link, term);
}

/// Whether a link is part of this epoch, by when its readings came. One that is stuck is, and counts for
/// nothing.
template <class Scene>
Life life_of(const Scene& scene, const typename Scene::Swarm::RangeLink& link, RangeTerm<Scene::dim>& term) {
  const auto& track = link.state;
  term.fit.stuck = false;
  term.fit.fresh = track.agreeing > 0;
  if (term.fit.fresh) return Life::active;

  const Options& options = scene.options();
  const double patience = track.mean.arrivals.patience(options.max_age, options.max_age);
  const double silence = track.mean.is_empty() ? -never : track.mean.arrivals.silence(scene.now());
  term.fit.fresh = silence <= patience;
  if (term.fit.fresh) return Life::active;

  const double unheard = scene.now() - track.heard;
  const double repeated_for = (std::max)(link.readings[0].time, link.readings[1].time) - track.changed;
  if (repeated_for > patience && unheard <= patience && cannot_repeat(scene, track.repeats)) {
    term = {};
    term.fit.stuck = term.fit.worthless = term.fit.muted = term.fit.muted_for[0] = term.fit.muted_for[1] =
        true;
    return Life::active;
  }

  const double kept_for = scene.peers[link.robots[0]].sparse || scene.peers[link.robots[1]].sparse
                              ? (std::max)(patience, assume::lingering * options.max_age)
                              : patience;
  // Two directions may be read in one burst, so only a second reading of either shows how long to wait.
  const bool is_known = track.mean.arrivals.interval() > 0 && track.repeats.is_changing();
  if (unheard > (is_known ? kept_for : (std::max)(kept_for, options.forget_after))) return Life::dead;
  return silence > kept_for ? Life::idle : Life::active;
}

/// Starts to load what a link will read of its robots.
template <class Scene>
void prefetch_robots(const Scene& scene, Index link) {
  const auto& outlines = scene.swarm.ranges.graph().outlines;
  if (link >= outlines.size()) return;
  for (const Index robot : outlines[link].robots) {
    if (robot >= scene.swarm.size()) continue;  // it has left
    prefetch(scene.peers[robot]);
    prefetch(scene.swarm.nodes[robot].claim.position.x);
    prefetch(scene.swarm.nodes[robot].claim.time);
  }
}

/// Begins a range's epoch: it takes in its new readings, and is fitted.
template <class Scene, class Loss>
[[gnu::flatten]] Life refresh_range(Scene& scene, const Loss& loss, Index k) {
  auto& link = scene.swarm.ranges.links[k];
  auto& term = scene.swarm.system.pairs.terms[k];
  constexpr Index ahead = 8;
  prefetch_robots(scene, k + ahead);
  take_ranges(scene, k);
  const Life life = life_of(scene, link, term);
  if (life != Life::active || term.fit.stuck) return life;

  double variance = fit_link(scene, loss, link, term);
  if (!scene.peers[link.robots[0]].is_believed() || !scene.peers[link.robots[1]].is_believed())
    variance = variance_between_claims(scene, link, term);
  auto& track = link.state;
  track.dissent.follow(scene.excess(link), variance, scene.step(), track.agreeing > 0, track.stepped);
  return life;
}

}  // namespace rangeguard::detail
