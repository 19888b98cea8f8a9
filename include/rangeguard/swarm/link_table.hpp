#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <utility>

#include "rangeguard/core/set_aside.hpp"
#include "rangeguard/linearize/system.hpp"
#include "rangeguard/swarm/link_graph.hpp"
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
    graph_.outlines.reserve(count);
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
    while (graph_.outlines.size() < links.size()) graph_.outlines.append();
    const auto count = static_cast<Index>(links.size());
    Execution::for_each((count + run - 1) / run, [&](Index part) {
      decide(part * run, (std::min)((part + 1) * run, count), roster, renumbered, admit);
    });

    std::size_t from_future = 0;
    for (const Outline& outline : graph_.outlines) from_future += outline.from_future;
    roster.set_aside.add(Cause::from_future, from_future);
    graph_.settle(terms.edges, roster.size(), !renumbered && terms.edges.robots() == roster.size(),
                  [&](Index k) { remove(k, terms, roster.set_aside); });
  }

  /// As of the last `refresh`.
  const auto& graph() const { return graph_; }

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

  using Outline = typename LinkGraph<width>::Outline;

  template <class AnyRoster, class Admit>
  void decide(Index first, Index last, const AnyRoster& roster, bool renumbered, const Admit& admit) {
    const double latest = roster.clock.now() + future_tolerance;
    std::array<Index, run> known{};
    std::size_t count = 0;
    for (Index k = first; k < last; ++k) {
      Link& link = links[k];
      Outline& outline = graph_.outlines[k];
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
    for (std::size_t k = 0; k < count; ++k) graph_.outlines[known[k]].life = lives[k];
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

  template <class Term>
  [[gnu::noinline]] void remove(Index k, Terms<Term>& terms, SetAside& set_aside) {
    if (links[k].is_counted()) set_aside.add(Cause::unknown_robot, links[k].unresolved);
    index_.erase(links[k].key);
    if (!extras_.empty()) {
      make_extra(links[k]);
      extras_.remove(k);
    }
    links.remove(k);
    terms.terms.remove(k);
    if (k < links.size()) index_.set(links[k].key, k);
  }

  FlatIndex<std::tuple_size_v<Key>> index_;
  LinkGraph<width> graph_;
  FlatArray<typename Link::Extra> extras_;
  std::size_t arrivals_ = 0;
};

}  // namespace rangeguard::detail
