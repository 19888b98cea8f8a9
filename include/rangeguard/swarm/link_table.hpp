#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <utility>

#include "rangeguard/core/set_aside.hpp"
#include "rangeguard/linearize/system.hpp"
#include "rangeguard/swarm/link.hpp"
#include "rangeguard/swarm/locality.hpp"

namespace rangeguard::detail {

/// Links of one kind, found by their keys. Link k has term k of the `Terms` that each call is given.
template <class Link>
class LinkTable {
 public:
  using Key = typename Link::Key;

  template <class Term>
  void reserve(std::size_t robots, std::size_t count, Terms<Term>& terms) {
    links.reserve(count);
    outlines_.reserve(count);
    index_.reserve(count);
    terms.terms.reserve(count);
    terms.ties.reserve(count == 0 ? 0 : robots, count * width);
  }

  const FlatIndex<std::tuple_size_v<Key>>& index() const { return index_; }

  Index find_or_create(const Key& key) {
    if (const Index found = index_.find(key); found != no_index) return found;
    const auto created = static_cast<Index>(links.size());
    index_.set(key, created);
    links.append().key = key;
    ++arrivals_;
    return created;
  }

  /// What few swarms need of a link is kept apart, and takes no room until it is first asked for.
  typename Link::Extra& make_extra(const Link& link) {
    while (extras_.size() < links.size()) extras_.append();
    return extras_[std::size_t(&link - links.begin())];
  }
  const typename Link::Extra& extra(const Link& link) const {
    return extras_[std::size_t(&link - links.begin())];
  }
  void reserve_extras() { extras_.reserve(links.capacity()); }

  /// Brings every link to the roster's time. `admit(link, term)` takes one whose robots are known, and
  /// returns its `Life`; each of `stages` then takes it too if it is tied. The dead go, and the rest are tied
  /// to their robots.
  ///
  /// Links go through each stage in runs, so that the processor overlaps the divisions and roots of several.
  template <class Execution, class Term, class AnyRoster, class Admit, class... Stages>
  void refresh(Terms<Term>& terms, AnyRoster& roster, bool renumbered, const Admit& admit,
               const Stages&... stages) {
    if (links.empty() && terms.ties.empty()) return;
    while (terms.terms.size() < links.size()) terms.terms.append();
    outlines_.resize(links.size());
    const double latest = roster.clock.now() + future_tolerance;
    const auto count = static_cast<Index>(links.size());
    Execution::for_each((count + run - 1) / run, [&](Index part) {
      const Index last = (std::min)((part + 1) * run, count);
      for (Index k = part * run; k < last; ++k) {
        Link& link = links[k];
        const bool known = (link.robots[0] != no_index && !renumbered) || resolve(link, roster);
        Outline& outline = outlines_[k];
        outline.robots = link.robots;
        outline.arity = static_cast<std::uint8_t>(link.arity());
        outline.from_future = known ? drop_after(latest, link) : 0;
        outline.life = known ? admit(link, terms.terms[k]) : Life::dead;
      }
      [[maybe_unused]] const auto pass = [&](const auto& stage) {
        for (Index k = part * run; k < last; ++k) {
          if (outlines_[k].life == Life::tied) stage(links[k], terms.terms[k]);
        }
      };
      (run_inlined([&] { pass(stages); }), ...);
    });
    for (Index k = 0; k < links.size();) {
      if (outlines_[k].from_future != 0) roster.set_aside.add(Cause::from_future, outlines_[k].from_future);
      if (outlines_[k].life == Life::dead) {
        remove(k, terms, roster.set_aside);
      } else {
        ++k;
      }
    }
    tie(terms, roster.size());
  }

  /// Calls visit(robots, arity) for each link, without loading the links themselves.
  template <class Visit>
  void for_each_outline(const Visit& visit) const {
    for (const Outline& outline : outlines_) visit(outline.robots, std::size_t{outline.arity});
  }

  /// Many links have arrived since they were last put in order.
  bool disordered() const { return 3 * arrivals_ > links.size(); }

  /// Link k moves to `places[k]`, which is used up.
  template <class Term>
  void rearrange(FlatArray<Index>& places, Terms<Term>& terms) {
    index_.renumber(places);
    permute(places, [&](Index a, Index b) {
      std::swap(links[a], links[b]);
      if (!extras_.empty()) std::swap(make_extra(links[a]), make_extra(links[b]));
      std::swap(terms.terms[a], terms.terms[b]);
    });
    arrivals_ = 0;
  }

  FlatArray<Link> links;

 private:
  static constexpr Index run = 32;  ///< links, which stay in the nearest cache
  static constexpr std::size_t width = std::tuple_size_v<decltype(Link::robots)>;

  /// What work on the graph alone needs of a link. It is small, so those passes are quick, and they leave the
  /// links in the caches of the threads that use them.
  struct Outline {
    std::array<Index, width> robots{};
    std::uint8_t arity = 0;
    Life life = Life::dead;
    std::uint8_t from_future = 0;  ///< readings dropped for their stamps
  };

  template <class AnyRoster>
  [[gnu::noinline]] static bool resolve(Link& link, const AnyRoster& roster) {
    for (std::size_t k = 0; k < link.arity(); ++k) {
      link.robots[k] = roster.find(link.key[k]);
      if (link.robots[k] == no_index) return false;
    }
    link.unresolved = 0;
    return true;
  }

  static std::uint8_t drop_after(double latest, Link& link) {
    std::uint8_t dropped = 0;
    for (auto& reading : link.readings) {
      if (reading.time <= latest) continue;
      reading.time = never;
      if (link.is_counted()) ++dropped;
    }
    return dropped;
  }

  template <class Term>
  void remove(Index k, Terms<Term>& terms, SetAside& set_aside) {
    if (links[k].is_counted()) set_aside.add(Cause::unknown_robot, links[k].unresolved);
    index_.erase(links[k].key);
    if (!extras_.empty()) {
      make_extra(links[k]);
      extras_.remove(k);
    }
    links.remove(k);
    outlines_.remove(k);
    terms.terms.remove(k);
    if (k < links.size()) index_.set(links[k].key, k);
  }

  template <class Term>
  void tie(Terms<Term>& terms, Index robots) {
    terms.ties.fill(robots, [&](const auto& put) {
      for (Index k = 0; k < outlines_.size(); ++k) {
        const Outline& outline = outlines_[k];
        if (outline.life != Life::tied) continue;
        const std::size_t arity = width == 2 ? 2 : outline.arity;
        for (std::uint8_t role = 0; role < arity; ++role) {
          put(outline.robots[role], Tie{k, outline.robots[(role + 1U) % arity], role});
        }
      }
    });
  }

  FlatIndex<std::tuple_size_v<Key>> index_;
  FlatArray<Outline> outlines_;  ///< one for each link, as of the last `refresh`
  FlatArray<typename Link::Extra> extras_;
  std::size_t arrivals_ = 0;
};

}  // namespace rangeguard::detail
