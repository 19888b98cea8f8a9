// What a range is worth: its track becomes a weighted term.
#pragma once

#include <array>

#include "rangeguard/methods/robust/sensors/range_intake.hpp"
#include "rangeguard/methods/robust/sensors/range_life.hpp"
#include "rangeguard/scp/weights.hpp"

namespace rangeguard::detail {

/// At the robots' offsets.
template <class Scene>
RangeTerm<Scene::dim, Floats> linearize_ranges(RangeBatch<Scene>& batch) {
  RangeTerm<Scene::dim, Floats> term;
  term.fit.age = batch.track.age();
  term.gradient = batch.relinearize();
  term.residual = batch.track.is_empty() ? Floats{} : batch.track.held.residual;
  term.fit.length = magnitude(narrow(batch.distance(batch.metres)));
  return term;
}

/// Says which robots may learn from each term, once its `squared_sigmas` are known.
template <class Scene>
void admit_testimony(const RangeBatch<Scene>& batch, const Freshness& freshness, Fit<2, Floats>& fit) {
  const auto& track = batch.track;
  const Mask from_second = track.is(TrackIs::from_second);
  const Floats other_age = from_second ? batch.reading_ages[0] : batch.reading_ages[1];
  const Mask confirmed = other_age <= track.held.age + float(future_tolerance);
  const std::array<Mask, 2> forging = {batch.first.is(PeerIs::forging), batch.second.is(PeerIs::forging)};
  const Mask forged = confirmed ? forging[0] && forging[1] : from_second ? forging[1] : forging[0];
  const Mask worthless = freshness.stuck || track.is_empty() || forged;
  const std::array<Mask, 2> muted = {worthless || batch.second.is_unlocated(),
                                     worthless || batch.first.is_unlocated()};
  const Mask heeded = confirmed && !track.is_empty();
  const std::array<Mask, 2> serves = {heeded && track.is(TrackIs::self_serving),
                                      heeded && track.is(TrackIs::second_self_serving)};
  fit.flags.set(FitIs::fresh, freshness.fresh);
  fit.flags.set(FitIs::stuck, freshness.stuck);
  fit.flags.set(FitIs::worthless, worthless);
  fit.flags.set(FitIs::muted, muted[0] || muted[1]);
  fit.flags.set(FitIs::muted_for, 0, muted[0]);
  fit.flags.set(FitIs::muted_for, 1, muted[1]);
  fit.flags.set(FitIs::self_serving, 0, serves[0]);
  fit.flags.set(FitIs::self_serving, 1, serves[1]);
  fit.flags.set(FitIs::plain,
                freshness.fresh && fit.agrees() && !(muted[0] || muted[1] || serves[0] || serves[1]));
}

/// Linearizes and weighs the links, and stores their terms. Returns the variances of their residuals.
template <class Scene, class Loss>
Floats fit_ranges(RangeBatch<Scene>& batch, const Loss& loss, const Freshness& freshness) {
  const Scene& scene = batch.scene;
  const auto& first = batch.first;
  const auto& second = batch.second;
  auto term = linearize_ranges(batch);
  auto& fit = term.fit;
  const Floats slope = term.gradient.vertical_squared();
  const Floats nearness = 1 / (square(fit.length) + float(square(scene.options().range_sigma)));
  const Floats noise = batch.track.stated_noise() + float(scene.calibration.extra_variance) +
                       first.ageing(fit.age, batch.track.overdue()) +
                       second.ageing(fit.age, batch.track.overdue());
  const std::array<Floats, 2> blur = {first.blur(slope, nearness), second.blur(slope, nearness)};
  const Floats variance = noise + blur[0] + blur[1];
  fit.squared_sigmas = lesser(square(term.residual) / variance, splat(cost::impossible));
  admit_testimony(batch, freshness, fit);

  const Floats belief = weights(loss, fit.squared_sigmas);
  const Floats counts = fit.is(FitIs::worthless) ? Floats{} : fit.agrees() ? splat(1) : belief;
  fit.information = {second.may_vouch_for(first) ? counts / (noise + blur[1]) : Floats{},
                     first.may_vouch_for(second) ? counts / (noise + blur[0]) : Floats{}};
  const Floats weight = belief / (noise + float(assume::tempering) * (blur[0] + blur[1]));
  term.gain = fit.is(FitIs::muted) ? Floats{} : scene.objective.gain(weight);
  batch.store_terms(term);
  return variance;
}

/// Once an epoch, after the fit, which gave the `variance`.
template <class Scene>
void follow_dissent(RangeBatch<Scene>& batch, const Taken& taken, const Freshness& freshness,
                    Floats variance) {
  const Scene& scene = batch.scene;
  auto& track = batch.track;
  const Floats between_sound_claims =
      track.stated_noise() +
      float(scene.calibration.extra_variance + 2 * square(scene.options().position_sigma));
  track.dissent.follow(
      track.is_empty() ? Floats{} : batch.excess(batch.metres, batch.baseline, track.held.residual),
      batch.is_between_claims() ? variance : between_sound_claims,
      freshness.idle ? Floats{} : splat(scene.step()), taken.any, taken.step);
}

}  // namespace rangeguard::detail
