#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>

#include "rangeguard/core/flat_array.hpp"
#include "rangeguard/core/flat_index.hpp"
#include "rangeguard/core/set_aside.hpp"
#include "rangeguard/swarm/lifetime.hpp"

namespace rangeguard::detail {

/// The readings that wait for an update, or for the claims that bracket them. Each link's are chained in the
/// order of their times.
template <class Link>
class Backlog {
 public:
  struct alignas(64) Entry {  // a cache line, for a range
    typename Link::Reading reading;
    bool waits = false;            ///< during a sweep
    std::optional<Cause> cause{};  ///< for which it was set aside
    typename Link::Key key{};
    Index link = no_index;
    Index next = no_index;
  };

  /// A few readings for each link of a large swarm, and a few hundred in a small one.
  static std::size_t room_for(std::size_t links) {
    return 4 * links + std::clamp(256 * links, std::size_t{256}, std::size_t{8192});
  }

  void reserve(std::size_t links) {
    if (links == 0) return;
    entries.reserve(room_for(links));
    firsts_.reserve(links);
  }

  bool holds_any(Index link) const { return firsts_[link] < uncounted; }

  /// Chains the entries. link_of(entry) may add to the `links`.
  template <class LinkOf>
  void chain(std::size_t links, const LinkOf& link_of) {
    firsts_.assign(links, no_index);
    // From the last to the first, so that one which came in time simply goes to the front.
    double earliest = -never;
    for (auto at = static_cast<Index>(entries.size()); at-- > 0;) {
      Entry& entry = entries[at];
      const Index link = link_of(entry);
      if (link == firsts_.size()) firsts_.append(no_index);
      Index* slot = &firsts_[link];
      if (entry.reading.time > earliest) {
        while (*slot != no_index && entries[*slot].reading.time < entry.reading.time)
          slot = &entries[*slot].next;
      } else {
        earliest = entry.reading.time;
      }
      entry.next = std::exchange(*slot, at);
    }
  }

  /// Offers a link's entries to take(entry), oldest first, until it returns false. Links may be drained side
  /// by side.
  template <class Take>
  void drain(Index link, const Take& take) {
    Entry* const all = entries.begin();
    Index at = firsts_[link];
    Index end = no_index;
    for (; at < uncounted && take(all[at]); at = all[at].next) end = all[at].cause ? uncounted : end;
    firsts_[link] = at == no_index ? end : at;
  }

  /// Starts to load the entries of links that come soon after this one.
  void prefetch_after(Index link) const {
    constexpr Index ahead = 8;
    if (link + 2 * ahead >= firsts_.size()) return;
    entries.prefetch(firsts_[link + 2 * ahead]);
    if (holds_any(link + ahead)) entries.prefetch(entries[firsts_[link + ahead]].next);
  }

  /// Makes room: every other reading of each link goes.
  void thin(SetAside& set_aside) {
    for (Index at : firsts_) {
      for (bool goes = true; at != no_index && entries[at].next != no_index;
           at = entries[at].next, goes = !goes) {
        if (goes) entries[at].cause = Cause::overflow;
      }
    }
    sweep(set_aside);
  }

  /// Drops the entries that were taken, and counts those that were set aside. The rest must be chained again.
  void sweep(SetAside& set_aside) {
    if (std::all_of(firsts_.begin(), firsts_.end(), [](Index at) { return at == no_index; }))
      return entries.clear();
    for (Index at : firsts_) {
      for (; at < uncounted; at = entries[at].next) entries[at].waits = !entries[at].cause;
    }
    drop([&](Entry& entry) {
      if (entry.cause && Link::is_counted(entry.key)) set_aside.add(*entry.cause);
      return !std::exchange(entry.waits, false);
    });
  }

  template <class Test>
  void drop(const Test& test) {
    entries.resize(std::size_t(std::remove_if(entries.begin(), entries.end(), test) - entries.begin()));
  }

  FlatArray<Entry> entries;

 private:
  /// In place of a link's first entry: it has none left, and one was set aside.
  static constexpr Index uncounted = no_index - 1;

  FlatArray<Index> firsts_;  ///< of each link
};

}  // namespace rangeguard::detail
