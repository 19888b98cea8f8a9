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
    bool done = false;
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

  bool holds_any(Index link) const { return firsts_[link] != no_index; }

  /// Chains the entries, whose links are known and are no more than these.
  void chain(std::size_t links) {
    firsts_.assign(links, no_index);
    // From the last to the first, so that one which came in time simply goes to the front.
    double earliest = -never;
    for (auto at = static_cast<Index>(entries.size()); at-- > 0;) {
      Entry& entry = entries[at];
      Index* slot = &firsts_[entry.link];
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
    for (; at != no_index && take(all[at]); at = all[at].next) all[at].done = true;
    firsts_[link] = at;
  }

  void prefetch(Index link) const {
    if (link < firsts_.size()) entries.prefetch(firsts_[link]);
  }

  /// Makes room: every other reading of each link goes.
  void thin() {
    for (Index at : firsts_) {
      for (bool goes = true; at != no_index && entries[at].next != no_index;
           at = entries[at].next, goes = !goes) {
        entries[at].done = goes;
        if (goes) entries[at].cause = Cause::overflow;
      }
    }
  }

  /// Counts and drops the entries that are done with. The rest must be chained again.
  void sweep(SetAside& set_aside) {
    std::size_t kept = 0;
    for (const Entry& entry : entries) {
      if (entry.cause && Link::is_counted(entry.key)) set_aside.add(*entry.cause);
      if (!entry.done) entries[kept++] = entry;
    }
    entries.resize(kept);
  }

  FlatArray<Entry> entries;

 private:
  FlatArray<Index> firsts_;  ///< of each link
};

}  // namespace rangeguard::detail
