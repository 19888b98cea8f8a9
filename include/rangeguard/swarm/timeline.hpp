// Pairs each reading with what its robots claimed at that moment, however late either of them came.
#pragma once

#include <array>
#include <cstddef>

#include "rangeguard/core/set_aside.hpp"
#include "rangeguard/swarm/course.hpp"
#include "rangeguard/swarm/link_table.hpp"

namespace rangeguard::detail {

/// Offers a reading to take(reading, moment_of), where moment_of(role) is what that robot claimed then. That
/// returns false for one that is too late to be of use.
template <class Entry, class Take, class MomentOf>
void offer(Entry& entry, const Take& take, const MomentOf& moment_of) {
  if (!take(entry.reading, moment_of)) entry.cause = Cause::out_of_order;
}

/// Carries the claims to the time of a reading, and for a range to its radios. False if it must wait for one.
template <class Swarm, class Link, class Entry, class Take>
[[gnu::noinline, gnu::flatten]] bool carry_and_offer(const Swarm& swarm, const Link& link, Entry& entry,
                                                     const Take& take) {
  const auto& reading = entry.reading;
  std::array<Moment<Swarm::dimension>, std::tuple_size_v<decltype(Link::robots)>> moments;
  Cover worst = Cover::covered;
  for (std::size_t role = 0; role < link.arity(); ++role) {
    const Index robot = link.robots[role];
    worst = (std::max)(worst, swarm.nodes[robot].find(reading.time, swarm.pasts[robot], moments[role]));
    if constexpr (std::is_same_v<Link, typename Swarm::RangeLink>) {
      if (reading.has_lever(role)) swarm.rig.add_lever(reading.radios[role], reading.time, moments[role]);
    }
  }
  if (worst == Cover::covered) {
    offer(
        entry, take, [&](std::size_t role) -> auto& { return moments[role]; });
  } else if (worst == Cover::expired ||
             (worst == Cover::broken && swarm.clock.now() - reading.time > swarm.options.max_age)) {
    entry.cause = Cause::out_of_order;
  }
  return worst != Cover::pending;
}

/// Offers a link's readings, oldest first, as far as its robots' claims reach.
template <class Swarm, class Link, class Take>
void take_paired(const Swarm& swarm, LinkTable<Link>& table, Index k, const Take& take) {
  Link& link = table.links[k];
  const auto newest_of = [&](std::size_t role) -> auto& {
    return swarm.nodes[link.robots[role]].claim;
  };
  table.backlog.drain(k, [&](auto& entry) {
    const auto& reading = entry.reading;
    if (reading.time > swarm.clock.now() + future_tolerance) return (entry.cause = Cause::from_future), true;
    bool is_with_claims = true;
    for (std::size_t role = 0; role < link.arity(); ++role)
      is_with_claims = is_with_claims && reading.time == newest_of(role).time && !reading.has_lever(role);
    if (is_with_claims) {
      offer(entry, take, newest_of);
    } else if (!carry_and_offer(swarm, link, entry, take)) {
      return false;
    }
    if (auto& latest = link.readings[reading.way]; reading.time >= latest.time)
      latest = static_cast<const typename Link::Latest&>(reading);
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
    readings[entry.reading.way] = static_cast<const typename Link::Latest&>(entry.reading);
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
