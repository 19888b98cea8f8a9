// What a range is worth: its new readings go into its track, and the track becomes a term.
#pragma once

#include <algorithm>
#include <cmath>

#include "rangeguard/methods/robust/scene.hpp"

namespace rangeguard::detail {

/// A range's track, seen at the epoch's time.
template <class Scene>
class RangeView {
 public:
  using Link = typename Scene::Swarm::RangeLink;
  using Point = typename Scene::Point;

  RangeView(const Scene& scene, const Link& link)
      : scene_(scene),
        track_(link.state),
        first_(scene.peers[link.robots[0]]),
        second_(scene.peers[link.robots[1]]) {}

  const Peer<Scene::dim>& peer(std::size_t role) const { return role == 0 ? first_ : second_; }
  bool is_between_claims() const { return first_.is_believed() && second_.is_believed(); }

  double distance(double metres) const {
    return scene_.calibration.distance(metres, first_.bias + second_.bias);
  }
  double distance() const { return distance(track_.held.metres); }

  /// Between the radios, with the robots at their offsets.
  Point separation(const Point& baseline, double age) const {
    return is_between_claims() ? baseline : Point(baseline + first_.offset_at(age) - second_.offset_at(age));
  }

  /// The range less the distance between the bare claims.
  double excess(const RangeSample<Scene::dim>& sample) const {
    return is_between_claims() ? double(sample.residual) : distance(sample.metres) - sample.baseline.norm();
  }

  double age() const { return scene_.now() - track_.held.time + double(track_.held.lag); }
  double overdue() const { return (std::max)(age() - double(track_.interval) / 2, 0.0); }
  double stated_noise() const { return double(track_.held.noise + track_.held.carry); }
  double noise() const { return stated_noise() + scene_.calibration.extra_variance; }

 private:
  const Scene& scene_;
  const RangeTrack<Scene::dim>& track_;
  const Peer<Scene::dim>& first_;
  const Peer<Scene::dim>& second_;
};

template <class Scene>
RangeSample<Scene::dim> sample_of(const Scene& scene, const typename Scene::Swarm::RangeLink& link,
                                  std::size_t way) {
  const RangeView<Scene> view(scene, link);
  const auto& reading = link.readings[way];
  const double age = scene.now() - reading.time;
  const typename Scene::Point closing = view.peer(0).velocity - view.peer(1).velocity;
  RangeSample<Scene::dim> sample{reading.time, reading.metres,
                                 view.peer(0).claim - view.peer(1).claim - age * closing};
  double carry = view.peer(0).carry_variance(age) + view.peer(1).carry_variance(age);
  if (reading.merged > 0) {
    sample.baseline += link.levers[way].arm.template cast<double>();
    carry += double(link.levers[way].variance);
  }
  const typename Scene::Point separation = view.separation(sample.baseline, age);
  const double squared = separation.squaredNorm();
  if (squared > 0) carry += square(assume::stamp_error * closing.dot(separation)) / squared;
  sample.residual = float(view.distance(reading.metres) - std::sqrt(squared));
  sample.noise = float(square(scene.options().range_sigma)) /
                 std::clamp(reading.merged, 1.0F, float(assume::independent_readings));
  sample.carry = float(carry);
  return sample;
}

template <class Scene>
bool cannot_repeat(const Scene& scene, const RangeTrack<Scene::dim>& track) {
  return track.repeats.rules_out_repeats() ||
         (scene.calibration.fine_and_noisy && !track.repeats.is_coarse());
}

/// A repeat is news from a radio that can repeat. Until that is known, it must fit the claims just as it did
/// at first, or have outlasted any logger's hold.
template <class Scene>
bool is_news(const Scene& scene, const RangeTrack<Scene::dim>& track, const RangeSample<Scene::dim>& repeat) {
  if (cannot_repeat(scene, track)) return false;
  return track.is_empty() || track.repeats.is_coarse() ||
         repeat.time - track.changed > assume::longest_hold ||
         double(std::abs(repeat.residual - track.held.residual)) <
             Repeats::rounding * scene.options().range_sigma;
}

enum class Taken : std::uint8_t { nothing, merged, step };

template <class Scene>
Taken take_reading(const Scene& scene, typename Scene::Swarm::RangeLink& link, std::size_t way) {
  const RangeView<Scene> view(scene, link);
  auto& track = link.state;
  const double change = double(link.readings[way].change);
  const RangeSample<Scene::dim> sample = sample_of(scene, link, way);
  const bool is_step = track.is_empty() || track.is_step(sample, view.peer(0).jitter + view.peer(1).jitter);
  const bool is_first = track.heard == never || change == sample.metres || std::isinf(change);
  const bool is_junk = !is_first && track.is_junk(sample, change);
  const double life = lifetime(double(track.interval), scene.options().max_age);
  track.heard = (std::max)(track.heard, sample.time);
  if (is_junk) return Taken::nothing;

  if (change != 0) {
    if (!is_first)
      track.repeats.note(change, double(sample.residual - track.held.residual), scene.options().range_sigma);
    track.changed = sample.time;
  } else if (!is_news(scene, track, sample)) {
    return Taken::nothing;
  }

  if (!is_step) {
    if (track.source != way) track.self_serving = 0;
    const double drift = view.peer(0).drift_variance + view.peer(1).drift_variance;
    track.merge(sample, 2 * drift, square(scene.options().range_sigma) / assume::independent_readings);
  } else {
    // Of two directions that disagree, one may be forged to fit a false claim. So the one that accuses
    // stands.
    const bool disputed = track.source != way && sample.time - track.held.time < life;
    if (disputed) {
      const bool accuses = std::abs(view.excess(sample)) > std::abs(view.excess(track.held));
      track.self_serving = static_cast<std::uint8_t>(1U << (accuses ? track.source : way));
      if (!accuses) return Taken::nothing;
    }
    track.replace(sample);
  }
  track.source = static_cast<std::uint8_t>(way);
  return is_step ? Taken::step : Taken::merged;
}

/// Linearizes a range at the robots' offsets, and weighs it. Returns the largest residual that agrees with
/// two sound claims.
template <class Scene, class Loss>
double fit_range(const Scene& scene, const Loss& loss, typename Scene::Swarm::RangeLink& link,
                 typename Scene::Swarm::Pair& term) {
  constexpr int dim = Scene::dim;
  const RangeView<Scene> view(scene, link);
  const auto& first = view.peer(0);
  const auto& second = view.peer(1);
  const double age = view.age();
  const double distance = view.distance();
  const auto linear =
      Range<dim>::linearize(distance, {view.separation(link.state.held.baseline, age), Vector<dim>::Zero()});
  term.gradient = linear.gradient[0][0];
  term.residual = linear.residual[0];
  link.state.held.residual = float(term.residual);

  const double slope = vertical_squared(term.gradient);
  const double nearness = 1 / (square(distance) + square(scene.options().range_sigma));
  const double noise = view.noise() + first.ageing(age, view.overdue()) + second.ageing(age, view.overdue());
  const std::array<double, 2> blur = {first.blur(slope, nearness), second.blur(slope, nearness)};
  const double squared_sigmas = square(term.residual) / (noise + blur[0] + blur[1]);

  auto& fit = term.fit;
  const std::size_t source = link.state.source;
  const bool unconfirmed = link.readings[1 - source].time < link.state.held.time - future_tolerance;
  fit.is_void = fit.stuck || (view.peer(source).forging && unconfirmed);
  fit.self_serving = unconfirmed ? 0 : link.state.self_serving;
  fit.squared_sigmas = float(squared_sigmas);
  fit.age = float(age);
  fit.length = float(std::abs(distance));
  fit.muted = static_cast<std::uint8_t>(
      fit.is_void ? 3 : int{second.belief == Belief::unlocated} | int{first.belief == Belief::unlocated} << 1);
  const double belief = fit.is_void ? 0 : double(loss.weight(squared_sigmas));
  fit.information = {float(may_vouch(second, first) ? belief / (noise + blur[1]) : 0),
                     float(may_vouch(first, second) ? belief / (noise + blur[0]) : 0)};
  scene.objective.weigh(term,
                        fit.muted != 0 ? 0 : belief / (noise + assume::tempering * (blur[0] + blur[1])));

  const double sound = view.is_between_claims() ? noise + blur[0] + blur[1]
                                                : view.noise() + 2 * square(scene.options().position_sigma);
  return sigmas::agreement * std::sqrt(sound);
}

/// One range's whole part in an epoch.
template <class Scene, class Loss>
Life refresh_range(const Scene& scene, const Loss& loss, typename Scene::Swarm::RangeLink& link,
                   typename Scene::Swarm::Pair& term) {
  const RangeView<Scene> view(scene, link);
  auto& track = link.state;
  const double now = scene.now();
  if (view.peer(0).broken || view.peer(1).broken || track.heard > now + future_tolerance) {
    const double since =
        now - (std::max)(view.peer(0).claim_age, view.peer(1).claim_age) - scene.swarm.clock.step();
    track.held.time = never;
    track.heard = (std::min)(track.heard, now);
    track.dissent = {};
    link.unread |= static_cast<std::uint8_t>(int{link.readings[0].time >= since} |
                                             int{link.readings[1].time >= since} << 1);
  }
  Taken taken = Taken::nothing;
  const std::size_t earlier = link.readings[1].time < link.readings[0].time ? 1 : 0;
  for (std::size_t k = 0; k < 2; ++k) {
    const std::size_t way = k ^ earlier;
    if (link.is_unread(way) && link.readings[way].time != never)
      taken = (std::max)(taken, take_reading(scene, link, way));
  }
  link.unread = 0;

  const double max_age = scene.options().max_age;
  const double life = track.interval == 0 ? max_age : lifetime(double(track.interval), max_age);
  const double kept_for =
      view.peer(0).sparse || view.peer(1).sparse ? assume::lingering * max_age : life;
  if (now - track.heard > (std::max)(kept_for, track.interval == 0 ? slowest_interval : 0)) return Life::dead;
  const bool repeating = track.heard > track.changed && cannot_repeat(scene, track);
  const bool hung = (view.peer(0).stuck || view.peer(1).stuck) && (repeating || !track.repeats.has_changed());
  term.fit.stuck = now - track.heard <= life && (hung || (repeating && track.heard - track.changed > life));
  if (now - track.held.time > kept_for && !term.fit.stuck) return Life::idle;
  term.fit.fresh = now - track.held.time <= life;
  if (track.is_empty()) {
    term = {};
    term.fit.stuck = term.fit.is_void = true;
    term.fit.muted = 3;
    return Life::tied;
  }
  const double gate = fit_range(scene, loss, link, term);
  track.dissent.follow(view.excess(track.held), gate, scene.swarm.clock.step(), taken != Taken::nothing,
                       taken == Taken::step);
  return Life::tied;
}

}  // namespace rangeguard::detail
