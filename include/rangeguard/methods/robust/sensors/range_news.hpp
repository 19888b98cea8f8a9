// Which of a link's readings are news: not junk, and not an old one sent again.
#pragma once

#include <cstddef>

#include "rangeguard/methods/robust/sensors/range_reading.hpp"

namespace rangeguard::detail {

template <class Scene>
Mask cannot_repeat(const RangeBatch<Scene>& batch) {
  const Mask fine = batch.track.is(TrackIs::fine_and_noisy);
  return batch.scene.calibration.fine_and_noisy ? fine || !batch.track.is(TrackIs::coarse) : fine;
}

/// A repeat is news from a radio that can repeat. Until that is known, it must fit the claims just as it did
/// at first, or have outlasted any logger's hold.
template <class Scene>
Mask is_news(const RangeBatch<Scene>& batch, const RangeSample<Floats>& repeat) {
  const auto& track = batch.track;
  const auto rounding = float(Repeats::rounding * batch.scene.options().range_sigma);
  return !cannot_repeat(batch) && (track.is_empty() || track.is(TrackIs::coarse) ||
                                   track.changed - repeat.age > float(assume::longest_hold) ||
                                   magnitude(repeat.residual - track.held.residual) < rounding);
}

/// Link by link, since most have soon learned all there is.
template <class Scene>
[[gnu::noinline]] void learn_repeats(RangeBatch<Scene>& batch, Mask where, Floats change, Floats innovation) {
  for (std::size_t k = 0; k < batch.lanes; ++k) {
    if (!lane(where, k)) continue;
    Repeats& repeats = batch.links[k]->state.repeats;
    if (k < batch.count)
      repeats.note(double(lane(change, k)), double(lane(innovation, k)), batch.scene.options().range_sigma);
    batch.track.flags.set_in_lane(k, TrackIs::changing, true);
    batch.track.flags.set_in_lane(k, TrackIs::coarse, repeats.is_coarse());
    batch.track.flags.set_in_lane(k, TrackIs::fine_and_noisy, repeats.rules_out_repeats());
  }
}

/// Returns which of the readings that are `present` are news.
template <class Scene>
Mask screen_news(RangeBatch<Scene>& batch, Mask present, const Readings& readings,
                 const RangeSample<Floats>& sample) {
  auto& track = batch.track;
  const Mask follows = present && !readings.is_first && track.heard < float(-never);
  const Mask sound = present && !track.screen_junk(follows, sample, narrow(readings.metres), readings.change);
  track.heard = present ? lesser(track.heard, sample.age) : track.heard;

  const Mask repeats = sound && readings.change == 0;
  const Mask changes = sound && !repeats;
  const Mask news = any(repeats) ? changes || (repeats && is_news(batch, sample)) : changes;
  track.changed = changes ? sample.age : track.changed;
  if (const Mask learns = changes && follows && !track.is(TrackIs::fine_and_noisy); any(learns))
    learn_repeats(batch, learns, readings.change, sample.residual - track.held.residual);
  return news;
}

}  // namespace rangeguard::detail
