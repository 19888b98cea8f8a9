#pragma once

#include "rangeguard/methods/robust/sensors/range_news.hpp"

namespace rangeguard::detail {

/// Whether links are part of this epoch, by the age of their readings.
struct Freshness {
  Mask fresh{};
  Mask stuck{};  ///< it only repeats an old reading, and may have no track
  Mask idle{};
  Mask dead{};

  Life life(std::size_t k) const {
    return lane(dead, k) ? Life::dead : lane(idle, k) ? Life::idle : Life::active;
  }
};

template <class Scene>
Freshness freshness_of(const RangeBatch<Scene>& batch) {
  const auto& track = batch.track;
  const double max_age = batch.scene.options().max_age;
  const Mask is_new = track.interval == 0;
  const Floats life = is_new ? splat(max_age) : lifetime(track.interval, max_age);
  const Floats kept_for = batch.either_is(PeerIs::sparse) ? splat(assume::lingering * max_age) : life;
  const Mask repeating = track.is_repeating() && cannot_repeat(batch);
  const Mask hung = batch.either_is(PeerIs::stuck) && (repeating || !track.is(TrackIs::changing));

  Freshness result;
  result.fresh = track.held.age <= life;
  result.stuck = track.heard <= life && (hung || (repeating && track.changed - track.heard > life));
  result.idle = track.held.age > kept_for && !result.stuck;
  // Two directions may be read in one burst, so only a second reading of either shows how long to wait.
  const Mask is_known = !is_new && track.is(TrackIs::changing);
  result.dead = track.heard > greater(kept_for, is_known ? Floats{} : splat(slowest_interval));
  return result;
}

}  // namespace rangeguard::detail
