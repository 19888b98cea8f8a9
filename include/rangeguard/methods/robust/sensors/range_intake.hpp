// How a link's readings, from both directions, go into its track.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <utility>

#include "rangeguard/methods/robust/sensors/range_news.hpp"

namespace rangeguard::detail {

/// What became of links' readings.
struct Taken {
  Mask any{};
  Mask step{};  ///< in place of all before it
};

/// Of two directions that disagree, one may be forged to fit a false claim. So the one that accuses stands.
/// Returns where that is the one held.
template <class Scene>
[[gnu::noinline]] Mask settle_dispute(RangeBatch<Scene>& batch, Mask disagrees,
                                      const Observation<Scene::dim>& seen) {
  auto& track = batch.track;
  const Mask disputes =
      disagrees && track.held.age - seen.sample.age < lifetime(track.interval, batch.scene.options().max_age);
  const Floats excess = magnitude(batch.excess(seen.metres, seen.baseline, seen.sample.residual));
  const Floats held_excess = magnitude(batch.excess(batch.metres, batch.baseline, track.held.residual));
  const Mask accuses = excess > held_excess;
  const Mask one_fits = lesser(excess, held_excess) < float(batch.scene.limit());
  const Mask second_fits = accuses == track.is(TrackIs::from_second);
  for (const std::size_t role : {0U, 1U}) {
    const Mask serves = one_fits && (role == 1 ? second_fits : !second_fits);
    track.flags.set(TrackIs::self_serving, role,
                    disputes ? serves : track.flags.has(TrackIs::self_serving, role));
  }
  return disputes && !accuses;
}

/// `confirmed` readings are the mean of both directions.
template <class Scene>
Taken take_news(RangeBatch<Scene>& batch, Mask news, Mask confirmed, Mask from_second,
                const Observation<Scene::dim>& seen) {
  auto& track = batch.track;
  const Floats jitter = batch.first.jitter + batch.second.jitter;
  const Mask steps = track.is_step(seen.sample, jitter);
  const Mask turns = news && !confirmed && from_second != track.is(TrackIs::from_second);
  const Mask taken = any(turns && steps) ? news && !settle_dispute(batch, turns && steps, seen) : news;
  track.flags.clear(TrackIs::self_serving, confirmed || (turns && !steps));
  track.flags.clear(TrackIs::second_self_serving, confirmed || (turns && !steps));
  track.flags.set(TrackIs::from_second, taken ? from_second : track.is(TrackIs::from_second));

  const Floats drift =
      (batch.is_between_claims() ? splat(assume::track_drift) : splat(assume::excluded_track_drift)) *
      (batch.first.drift_variance + batch.second.drift_variance);
  const Floats moved =
      track.take(taken, steps, seen.sample, drift, jitter,
                 float(square(batch.scene.options().range_sigma) / assume::independent_readings));
  batch.metres = select(taken, seen.metres + widen(moved), batch.metres);
  batch.baseline = select(taken, seen.baseline, batch.baseline);
  return {taken, taken && steps};
}

/// Which of the latest readings in one direction are yet to be taken in. Where a robot's claims have broken
/// off, those since are taken in afresh.
template <class Scene>
Mask is_unread(const RangeBatch<Scene>& batch, std::size_t way) {
  const Floats age = batch.reading_ages[way];
  const auto oldest = float((std::max)(assume::lingering * batch.scene.options().max_age, slowest_interval));
  const Floats since = greater(batch.first.claim_age, batch.second.claim_age) + float(batch.scene.step());
  const auto unread = collect<Lanes<std::int32_t>>([&](std::size_t k) { return batch.links[k]->unread; });
  return ((unread & std::int32_t(way + 1)) != 0 && age <= oldest) ||
         (batch.either_is(PeerIs::broken) && age <= since);
}

/// In the order of their times. Two directions that were measured together, and agree, go in as their mean.
template <class Scene>
Taken take_readings(RangeBatch<Scene>& batch) {
  auto& track = batch.track;
  track.advance(float(batch.scene.step()));
  if (const Mask broken = batch.either_is(PeerIs::broken); any(broken)) {
    track.held.age = broken ? splat(-never) : track.held.age;
    track.dissent.end(broken);
  }
  if (any(!batch.is_between_claims())) batch.relinearize();  // ADMM has moved the excluded robots since
  const std::array<Mask, 2> unread = {is_unread(batch, 0), is_unread(batch, 1)};
  const Readings first = readings_of(batch, 0);
  const Readings second = readings_of(batch, 1);
  const Mask both = unread[0] && unread[1];
  const Floats apart = narrow(second.metres - first.metres);
  const Mask together = both && first.age == second.age && first.count + second.count == 0 &&
                        first.change != 0 && second.change != 0 &&
                        square(apart) < float(2 * square(sigmas::step * batch.scene.options().range_sigma));

  Taken taken;
  Mask from_second = both ? second.age > first.age : unread[1];
  Mask left = both && !together;
  for (Mask present = unread[0] || unread[1]; any(present); present = std::exchange(left, Mask{})) {
    Readings readings = select(from_second, second, first);
    readings.metres = readings.metres + widen(together ? apart / 2 : Floats{});
    readings.count = together ? splat(2) : readings.count;
    const auto seen = observe(batch, readings);
    const Mask news = screen_news(batch, present, readings, seen.sample);
    const Taken now = take_news(batch, news, together, from_second, seen);
    taken = {taken.any || now.any, taken.step || now.step};
    from_second = !from_second;
  }
  return taken;
}

}  // namespace rangeguard::detail
