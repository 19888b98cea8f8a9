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
    terms.edges.reserve(count == 0 ? 0 : robots, count * width);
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

  /// Brings every link to the roster's time. admit(run, lives) takes a run of links whose robots are known,
  /// and gives each its `Life`. The dead go, and only the active stay in their robots' adjacency lists.
  template <class Execution, class Term, class AnyRoster, class Admit>
  void refresh(Terms<Term>& terms, AnyRoster& roster, bool renumbered, const Admit& admit) {
    if (links.empty()) return;
    while (terms.terms.size() < links.size()) terms.terms.append();
    while (outlines_.size() < links.size()) outlines_.append();
    const auto count = static_cast<Index>(links.size());
    Execution::for_each((count + run - 1) / run, [&](Index part) {
      decide(part * run, (std::min)((part + 1) * run, count), roster, renumbered, admit);
    });

    bool lists_stand = !renumbered && terms.edges.robots() == roster.size();
    for (Index k = 0; k < links.size();) {
      const Outline& outline = outlines_[k];
      if (outline.from_future != 0) roster.set_aside.add(Cause::from_future, outline.from_future);
      if ((outline.life == Life::active) != outline.is_listed)
        lists_stand = lists_stand && relist(k, terms.edges);
      if (outline.life == Life::dead) {
        remove(k, terms, lists_stand, roster.set_aside);
      } else {
        ++k;
      }
    }
    if (!lists_stand) list_all(terms.edges, roster.size());
  }

  /// Calls visit(robot, other) for a link's first robot and each other, whether the link is active or idle.
  template <class Visit>
  void for_each_pair(const Visit& visit) const {
    for (const Outline& outline : outlines_) {
      for (std::size_t k = 1; k < (width == 2 ? 2 : outline.arity); ++k)
        visit(outline.robots[0], outline.robots[k]);
    }
  }

  /// Many links have arrived since they were last put in order.
  bool disordered() const { return 3 * arrivals_ > links.size(); }

  /// Link k moves to `places[k]`, which is used up. The next `refresh` must be `renumbered`.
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
    Life life = Life::idle;
    bool is_listed = false;
    std::uint8_t from_future = 0;  ///< readings dropped for their stamps
  };

  template <class AnyRoster, class Admit>
  void decide(Index first, Index last, const AnyRoster& roster, bool renumbered, const Admit& admit) {
    const double latest = roster.clock.now() + future_tolerance;
    std::array<Index, run> known{};
    std::size_t count = 0;
    for (Index k = first; k < last; ++k) {
      Link& link = links[k];
      Outline& outline = outlines_[k];
      if ((link.robots[0] != no_index && !renumbered) || resolve(link, outline, roster)) {
        outline.from_future = drop_after(latest, link);
        known[count++] = k;
      } else {
        outline.from_future = 0;
        outline.life = Life::dead;
      }
    }
    std::array<Life, run> lives{};
    admit(Slice<const Index>{known.data(), known.data() + count}, lives.data());
    for (std::size_t k = 0; k < count; ++k) outlines_[known[k]].life = lives[k];
  }

  template <class AnyRoster>
  [[gnu::noinline]] static bool resolve(Link& link, Outline& outline, const AnyRoster& roster) {
    for (std::size_t k = 0; k < link.arity(); ++k) {
      link.robots[k] = roster.find(link.key[k]);
      if (link.robots[k] == no_index) return false;
    }
    link.unresolved = 0;
    outline.robots = link.robots;
    outline.arity = static_cast<std::uint8_t>(link.arity());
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

  /// Calls visit(robot, edge) for each of a link's robots.
  template <class Visit>
  void for_each_end(Index k, const Visit& visit) const {
    const Outline& outline = outlines_[k];
    const std::size_t arity = width == 2 ? 2 : outline.arity;
    for (std::uint8_t role = 0; role < arity; ++role)
      visit(outline.robots[role], Edge{k, outline.robots[(role + 1U) % arity], role});
  }

  /// Adds a link to its robots' lists, or takes it out. False if there was no room.
  [[gnu::noinline]] bool relist(Index k, Adjacency& edges) {
    const bool is_listed = outlines_[k].is_listed = !outlines_[k].is_listed;
    bool done = true;
    for_each_end(k, [&](Index robot, const Edge& edge) {
      if (is_listed) {
        done = done && edges.insert(robot, edge);
      } else {
        edges.erase(robot, k);
      }
    });
    return done;
  }

  void list_all(Adjacency& edges, Index robots) {
    for (Outline& outline : outlines_) outline.is_listed = outline.life == Life::active;
    edges.fill(robots, [&](const auto& put) {
      for (Index k = 0; k < links.size(); ++k) {
        if (outlines_[k].is_listed) for_each_end(k, put);
      }
    });
  }

  template <class Term>
  [[gnu::noinline]] void remove(Index k, Terms<Term>& terms, bool lists_stand, SetAside& set_aside) {
    if (links[k].is_counted()) set_aside.add(Cause::unknown_robot, links[k].unresolved);
    index_.erase(links[k].key);
    if (!extras_.empty()) {
      make_extra(links[k]);
      extras_.remove(k);
    }
    links.remove(k);
    outlines_.remove(k);
    terms.terms.remove(k);
    if (k == links.size()) return;
    index_.set(links[k].key, k);
    if (!lists_stand || !outlines_[k].is_listed) return;
    for_each_end(k,
                 [&](Index robot, const Edge& edge) { terms.edges.find(robot, Index(links.size())) = edge; });
  }

  FlatIndex<std::tuple_size_v<Key>> index_;
  FlatArray<Outline> outlines_;  ///< one for each link, as of the last `refresh`
  FlatArray<typename Link::Extra> extras_;
  std::size_t arrivals_ = 0;
};

}  // namespace rangeguard::detail
