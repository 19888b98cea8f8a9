// Pairs each reading with what its robots claimed at that moment, however late either of them came.
#pragma once

#include <array>
#include <cstddef>

#include "rangeguard/core/set_aside.hpp"
#include "rangeguard/swarm/course.hpp"
#include "rangeguard/swarm/link_table.hpp"

namespace rangeguard::detail {

/// One for each of a link's robots. Those of a range are at its radios.
template <class Swarm, class Link>
using Moments = std::array<Moment<Swarm::dimension>, std::tuple_size_v<decltype(Link::robots)>>;

/// Fills in the `moments` of a reading, if its robots' claims cover it. Returns the worst cover among them.
template <class Swarm, class Link>
Cover pair_up(const Swarm& swarm, const Link& link, const typename Link::Reading& reading,
              Moments<Swarm, Link>& moments) {
  for (std::size_t role = 0; role < link.arity(); ++role) {
    const auto& claim = swarm.nodes[link.robots[role]].claim;
    moments[role] = {claim.position, claim.velocity};
  }
  Cover worst = Cover::covered;
  for (std::size_t role = 0; role < link.arity(); ++role) {
    const auto& node = swarm.nodes[link.robots[role]];
    if (reading.time != node.claim.time)
      worst = (std::max)(worst, node.find(reading.time, swarm.pasts[link.robots[role]], moments[role]));
    if constexpr (std::is_same_v<Link, typename Swarm::RangeLink>) {
      if (reading.radios[role] != no_index)
        swarm.rig.add_lever(reading.radios[role], reading.time, moments[role]);
    }
  }
  return worst;
}

/// Gives a link's readings to take(reading, moments), oldest first, as far as its robots' claims reach. That
/// returns false for one that is too late to be of use.
template <class Swarm, class Link, class Take>
void take_paired(const Swarm& swarm, LinkTable<Link>& table, Index k, const Take& take) {
  Link& link = table.links[k];
  table.backlog.drain(k, [&](auto& entry) {
    const auto& reading = entry.reading;
    if (reading.time > swarm.clock.now() + future_tolerance) return (entry.cause = Cause::from_future), true;
    Moments<Swarm, Link> moments;
    const Cover cover = pair_up(swarm, link, reading, moments);
    if (cover == Cover::pending) return false;
    const bool is_of_use =
        cover == Cover::covered
            ? take(reading, moments)
            : cover == Cover::broken && swarm.clock.now() - reading.time <= swarm.options.max_age;
    if (!is_of_use) entry.cause = Cause::out_of_order;
    if (auto& latest = link.readings[reading.way]; reading.time >= latest.time) latest = reading;
    return true;
  });
}

/// For a method that uses only a link's latest readings, and carries the claims to them. An equality cannot
/// be weighed by its age, so none outlives `max_age`.
template <class Swarm, class Link>
Life take_latest(const Swarm& swarm, LinkTable<Link>& table, Index k, Cadence& arrivals) {
  const double now = swarm.clock.now();
  auto& readings = table.links[k].readings;
  table.backlog.drain(k, [&](auto& entry) {
    if (entry.reading.time < readings[entry.reading.way].time) entry.cause = Cause::out_of_order;
    if (entry.reading.time > now + future_tolerance) entry.cause = Cause::from_future;
    if (entry.cause) return true;
    readings[entry.reading.way] = entry.reading;
    arrivals.hear(now);
    return true;
  });
  const double max_age = swarm.options.max_age;
  if (arrivals.silence(now) > arrivals.patience(max_age, swarm.options.forget_after)) return Life::dead;
  const bool is_fresh = arrivals.silence(now) <= lifetime(arrivals.interval(), max_age) &&
                        now - (std::max)(readings.front().time, readings.back().time) <= max_age;
  return is_fresh ? Life::active : Life::idle;
}

}  // namespace rangeguard::detail
