#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>

#include "rangeguard/core/flat_array.hpp"
#include "rangeguard/core/flat_index.hpp"
#include "rangeguard/core/set_aside.hpp"

namespace rangeguard::detail {

/// The readings that wait for an update, or for the claims that bracket them. Each link's are chained in the
/// order of their times.
template <class Link>
class Backlog {
 public:
  struct Entry {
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
    queues_.reserve(links);
  }

  void add_link() { queues_.append(); }
  bool holds_any(Index link) const { return queues_[link].first != no_index; }

  /// Chains an entry, whose link is known.
  void enqueue(Index at) {
    Entry& entry = entries[at];
    Queue& queue = queues_[entry.link];
    Index* slot = &queue.first;
    if (*slot != no_index && entries[queue.last].reading.time <= entry.reading.time)
      slot = &entries[queue.last].next;
    while (*slot != no_index && entries[*slot].reading.time <= entry.reading.time)
      slot = &entries[*slot].next;
    entry.next = std::exchange(*slot, at);
    if (entry.next == no_index) queue.last = at;
  }

  /// Offers a link's entries to take(entry), oldest first, until it returns false. Links may be drained side
  /// by side.
  template <class Take>
  void drain(Index link, const Take& take) {
    Index& first = queues_[link].first;
    for (; first != no_index && take(entries[first]); first = entries[first].next) entries[first].done = true;
  }

  void prefetch(Index link) const {
    if (link < queues_.size()) entries.prefetch(queues_[link].first);
  }

  /// Makes room: every other reading of each link goes.
  void thin() {
    for (const Queue& queue : queues_) {
      bool goes = true;
      for (Index at = queue.first; at != no_index && at != queue.last; at = entries[at].next, goes = !goes) {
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

  /// For so many links, none of whose entries is chained.
  void unchain(std::size_t links) { queues_.assign(links, {}); }

  FlatArray<Entry> entries;

 private:
  struct Queue {
    Index first = no_index;
    Index last = no_index;
  };

  FlatArray<Queue> queues_;
};

}  // namespace rangeguard::detail
