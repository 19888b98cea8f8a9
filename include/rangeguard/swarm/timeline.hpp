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

/// The worst cover among the link's robots.
template <class Swarm, class Link>
Cover cover_of(const Swarm& swarm, const Link& link, double time) {
  Cover worst = Cover::covered;
  for (std::size_t role = 0; role < link.arity(); ++role)
    worst = (std::max)(worst, swarm.nodes[link.robots[role]].cover(time, swarm.pasts[link.robots[role]]));
  return worst;
}

template <class Swarm, class Link>
Moments<Swarm, Link> moments_of(const Swarm& swarm, const Link& link, const typename Link::Reading& reading) {
  const auto claimed = [&](std::size_t role) {
    return swarm.nodes[link.robots[role]].at(reading.time, swarm.pasts[link.robots[role]]);
  };
  if constexpr (std::is_same_v<Link, typename Swarm::RangeLink>) {
    const auto at_radio = [&](std::size_t role) {
      auto moment = claimed(role);
      if (reading.radios[role] == no_index) return moment;
      const auto lever = swarm.rig.lever(reading.radios[role], reading.time);
      moment.position += lever.arm;
      moment.variance += lever.variance;
      return moment;
    };
    return {at_radio(0), at_radio(1)};
  } else {
    Moments<Swarm, Link> moments;
    for (std::size_t role = 0; role < link.arity(); ++role) moments[role] = claimed(role);
    return moments;
  }
}

/// Gives a link's readings to take(reading, moments), oldest first, as far as its robots' claims reach. That
/// returns false for one that is too late to be of use.
template <class Swarm, class Link, class Take>
void take_paired(const Swarm& swarm, LinkTable<Link>& table, Index k, const Take& take) {
  Link& link = table.links[k];
  table.backlog.drain(k, [&](auto& entry) {
    auto& reading = entry.reading;
    if (reading.time > swarm.clock.now() + future_tolerance) return (entry.cause = Cause::from_future), true;
    const Cover cover = cover_of(swarm, link, reading.time);
    if (cover == Cover::pending) return false;
    auto& latest = link.readings[reading.way];
    if constexpr (std::is_same_v<Link, typename Swarm::RangeLink>) {
      if (swarm.rig.empty())
        reading.change = float(latest.time == never ? -never : reading.metres - latest.metres);
    }
    const bool too_old = cover == Cover::expired ||
                         (cover == Cover::broken && swarm.clock.now() - reading.time > swarm.options.max_age);
    if (too_old || (cover == Cover::covered && !take(reading, moments_of(swarm, link, reading))))
      entry.cause = Cause::out_of_order;
    if (reading.time >= latest.time) latest = reading;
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
