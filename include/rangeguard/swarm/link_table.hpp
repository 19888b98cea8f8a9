#pragma once

#include <algorithm>
#include <array>
#include <utility>

#include "rangeguard/core/sequential.hpp"
#include "rangeguard/linearize/system.hpp"
#include "rangeguard/swarm/backlog.hpp"
#include "rangeguard/swarm/link_graph.hpp"
#include "rangeguard/swarm/locality.hpp"

namespace rangeguard::detail {

/// Links of one kind, found by their keys, and the readings that wait for them. Link k has term k of the
/// `Terms` that each call is given.
template <class Link>
class LinkTable {
 public:
  using Key = typename Link::Key;

  template <class Term>
  void reserve(std::size_t robots, std::size_t count, Terms<Term>& terms) {
    links.reserve(count);
    backlog.reserve(count);
    graph_.outlines.reserve(count);
    index_.reserve(count);
    terms.terms.reserve(count);
    terms.edges.reserve(count == 0 ? 0 : robots, count * width);
  }

  void add(const Key& key, const typename Link::Reading& reading, SetAside& set_aside) {
    if (backlog.entries.size() >= room_) make_room(set_aside);
    auto& entry = backlog.entries.append();
    entry.reading = reading;
    entry.key = key;
  }

  /// Brings every link to the roster's time. admit(k) takes a link whose robots are known, drains its backlog
  /// and gives its `Life`. The dead go, and only the active stay in their robots' adjacency lists.
  template <class Execution, class Term, class AnyRoster, class Admit>
  void refresh(Terms<Term>& terms, AnyRoster& roster, bool renumbered, const Admit& admit) {
    file<Execution>();
    if (links.empty()) return;
    while (terms.terms.size() < links.size()) terms.terms.append();
    while (graph_.outlines.size() < links.size()) graph_.outlines.append();
    for_each_run<Execution>(links.size(), [&](Index first, Index last) {
      for (Index k = first; k < last; ++k) {
        backlog.prefetch_after(k);
        const bool known = (links[k].robots[0] != no_index && !renumbered) || resolve(k, roster);
        const Life life = known ? admit(k) : Life::dead;
        graph_.outlines[k].life = life == Life::dead && backlog.holds_any(k) ? Life::idle : life;
      }
    });
    backlog.sweep(roster.set_aside);
    graph_.settle(terms.edges, roster.size(), !renumbered && terms.edges.robots() == roster.size(),
                  [&](Index k) { remove(k, terms); });
  }

  Index find(const Key& key) const { return index_.find(key); }

  /// As of the last `refresh`.
  const auto& graph() const { return graph_; }

  /// Many links have arrived since they were last put in order.
  bool disordered() const { return 5 * arrivals_ > links.size(); }

  /// Link k moves to `places[k]`, which is used up. The next `refresh` must be `renumbered`.
  template <class Term>
  void rearrange(FlatArray<Index>& places, Terms<Term>& terms) {
    index_.renumber(places);
    permute(places, [&](Index a, Index b) {
      std::swap(links[a], links[b]);
      std::swap(terms.terms[a], terms.terms[b]);
    });
    arrivals_ = 0;
  }

  template <class Term>
  void clear(Terms<Term>& terms) {
    for (const Link& link : links) index_.erase(link.key);
    links.clear();
    backlog.entries.clear();
    graph_.outlines.clear();
    graph_.settle(terms.edges, 0, false, [](Index /*link*/) {});
    terms.terms.clear();
    arrivals_ = 0;
  }

  /// The links whose key passes the test lose all that they hold and all that waits for them.
  template <class Test>
  void forget(const Test& test) {
    for (Link& link : links) link = test(link.key) ? Link{link.key} : link;
    backlog.drop([&](const auto& entry) { return test(entry.key); });
  }

  FlatArray<Link> links;
  Backlog<Link> backlog;

 private:
  static constexpr Index ahead = 24;  ///< items that are prefetched, so that cache misses overlap
  static constexpr std::size_t width = std::tuple_size_v<decltype(Link::robots)>;

  std::size_t room() const { return Backlog<Link>::room_for(links.capacity()); }

  /// The readings that wait may be of new links, which bring room of their own.
  [[gnu::noinline]] void make_room(SetAside& set_aside) {
    if (backlog.entries.size() >= room()) file<Sequential>();
    if (backlog.entries.size() >= room()) backlog.thin(set_aside);
    room_ = room();
  }

  /// Chains each reading that waits to its link, which it may have to create.
  template <class Execution>
  void file() {
    auto& entries = backlog.entries;

    for_each_run<Execution>(entries.size(), [&](Index first, Index last) {
      for (Index k = first; k < last; ++k) {
        if (k + ahead < entries.size()) index_.prefetch(entries[k + ahead].key);
        entries[k].link = index_.find(entries[k].key);
      }
    });
    backlog.chain(links.size(), [&](const auto& entry) {
      return entry.link == no_index ? find_or_create(entry.key) : entry.link;
    });
  }

  [[gnu::noinline]] Index find_or_create(const Key& key) {
    if (const Index found = index_.find(key); found != no_index) return found;
    const auto created = static_cast<Index>(links.size());
    index_.set(key, created);
    links.append().key = key;

    ++arrivals_;
    return created;
  }

  template <class AnyRoster>
  [[gnu::noinline]] bool resolve(Index k, const AnyRoster& roster) {
    Link& link = links[k];
    for (std::size_t role = 0; role < link.arity(); ++role) {
      link.robots[role] = roster.find(link.key[role]);
      if (link.robots[role] != no_index) continue;
      backlog.drain(k, [](auto& entry) { return (entry.cause = Cause::unknown_robot).has_value(); });
      return false;
    }
    graph_.outlines[k].robots = link.robots;
    graph_.outlines[k].arity = static_cast<std::uint8_t>(link.arity());
    return true;
  }

  template <class Term>
  [[gnu::noinline]] void remove(Index k, Terms<Term>& terms) {
    index_.erase(links[k].key);
    links.remove(k);
    terms.terms.remove(k);
    if (k < links.size()) index_.set(links[k].key, k);
  }

  FlatIndex<std::tuple_size_v<Key>> index_;
  LinkGraph<width> graph_;
  std::size_t arrivals_ = 0;
  std::size_t room_ = 0;  ///< in the backlog, as last seen
};

}  // namespace rangeguard::detail
