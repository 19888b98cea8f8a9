#pragma once

#include <algorithm>
#include <array>
#include <cmath>

#include "rangeguard/agent/packet.hpp"
#include "rangeguard/core/flat_array.hpp"
#include "rangeguard/core/flat_index.hpp"

namespace rangeguard::detail {

/// The latest reading of each link that an agent has made or heard. Each comes in several messages, and may
/// come before the robots that it names are known, so here it waits to be used, once.
class Ledger {
 public:
  struct Entry {
    Reading reading;
    bool own = false;
    bool used = false;
    int sent = 0;  ///< in so many messages
  };

  /// Bounds an agent's memory, whatever it hears.
  static constexpr std::size_t most_entries = 16384;

  /// The entry of the same link, if there is one.
  Entry* find(const Reading& reading) {
    const Index at = index_.find(key_of(reading));
    return at == no_index ? nullptr : &entries[at];
  }

  void put(const Reading& reading, bool own, SetAside& set_aside) {
    Index at = index_.find(key_of(reading));
    if (at == no_index) {
      if (entries.size() >= most_entries) return set_aside.add(Cause::unknown_robot);
      index_.set(key_of(reading), static_cast<Index>(entries.size()));
      entries.append({reading, own});
      return;
    }
    Entry& entry = entries[at];
    if (own && reading.time < entry.reading.time) return set_aside.add(Cause::out_of_order);
    if (own || reading.time > entry.reading.time) entry = {reading, own};
  }

  /// Drops the readings that are stale or stamped in the future, and counts the agent's own that were never
  /// used.
  void expire(double now, double max_age, SetAside& set_aside) {
    remove_if([&](const Entry& entry) {
      const double age = now - entry.reading.time;
      if (age <= max_age && age >= -future_tolerance) return false;
      if (entry.own && !entry.used) set_aside.add(age < 0 ? Cause::from_future : Cause::unknown_robot);
      return true;
    });
  }

  template <class Test>
  void remove_if(const Test& test) {
    for (Index k = 0; k < entries.size();) {
      if (!test(entries[k])) {
        ++k;
        continue;
      }
      index_.erase(key_of(entries[k].reading));
      entries.remove(k);
      if (k < entries.size()) index_.set(key_of(entries[k].reading), k);
    }
  }

  FlatArray<Entry> entries;

 private:
  using Key = std::array<RobotId, Reading::max_names + 1>;

  static Key key_of(const Reading& reading) {
    Key key{};
    std::copy_n(reading.names.begin(), reading.name_count, key.begin());
    key.back() = reading.model;
    return key;
  }

  FlatIndex<Reading::max_names + 1> index_;
};

}  // namespace rangeguard::detail
