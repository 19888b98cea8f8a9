#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>

#include "rangeguard/core/buckets.hpp"
#include "rangeguard/core/flat_index.hpp"

namespace rangeguard::detail {

/// Ranges that wait to be filed in their links. In a large swarm each costs two cache misses, which a batch
/// can overlap, and there the batches are large enough for threads.
class Inbox {
 public:
  void reserve(std::size_t links) {
    if (links < many_links) return;
    samples_.reserve(large_batch);
    by_part_.reserve(parts, large_batch);
  }

  /// Returns whether the inbox is now full.
  bool put(double time, RobotId from, RobotId to, double metres) {
    const Index way = from > to ? 1 : 0;
    samples_[size_++] = {time, metres, {(std::min)(from, to), (std::max)(from, to)}, no_index, way};
    return size_ == samples_.size();
  }

  /// Files them in their order for any one link. Returns how many were older than the reading held.
  template <class Execution, class Table>
  std::size_t empty_into(Table& table) {
    const Slice<Sample> batch = {samples_.begin(), samples_.begin() + size_};
    size_ = 0;
    if (batch.size() > small_batch) return share<Execution>(table, batch);
    for (Sample& sample : batch) sample.link = table.index().find(sample.ids);
    create_links(table, batch);
    const std::size_t refused = file(table, batch);
    if (table.links.size() >= many_links) samples_.resize(large_batch);
    return refused;
  }

 private:
  static constexpr std::size_t many_links = 8192;  ///< fewer stay in the cache
  static constexpr std::size_t small_batch = 64;
  static constexpr std::size_t large_batch = 8192;
  static constexpr Index parts = 64;

  struct Sample {
    double time = 0;
    double metres = 0;
    std::array<RobotId, 2> ids{};
    Index link = no_index;
    Index way = 0;
  };

  template <class Table>
  static void create_links(Table& table, Slice<Sample> samples) {
    for (Sample& sample : samples) {
      if (sample.link == no_index) sample.link = table.find_or_create(sample.ids);
    }
  }

  template <class Table>
  static std::size_t file(Table& table, Slice<Sample> samples) {
    for (const Sample& sample : samples) prefetch(table.links[sample.link].readings);
    std::size_t refused = 0;
    for (const Sample& sample : samples) {
      auto& link = table.links[sample.link];
      auto& held = link.readings[sample.way];
      if (sample.time < held.time) {
        ++refused;
        continue;
      }
      const double change = sample.metres - held.metres;
      const bool hides_news = change == 0 && link.is_unread(sample.way) && held.change != 0;
      if (!hides_news) held = {sample.time, sample.metres, float(change), 0};
      link.note_arrival(sample.way);
    }
    return refused;
  }

  /// Samples are filed by runs of links, so that a thread files those that it will also linearize.
  template <class Execution, class Table>
  std::size_t share(Table& table, Slice<Sample> batch) {
    Execution::for_each(parts, [&](Index part) {
      const Slice<Sample> run = {batch.first + batch.size() * part / parts,
                                 batch.first + batch.size() * (part + 1) / parts};
      for (const Sample& sample : run) table.index().prefetch(sample.ids);
      for (Sample& sample : run) sample.link = table.index().find(sample.ids);
    });
    create_links(table, batch);
    const std::uint64_t scale = (std::uint64_t{parts} << 32U) / table.links.size();
    by_part_.fill(parts, [&](const auto& put) {
      for (const Sample& sample : batch) put(static_cast<Index>((sample.link * scale) >> 32U), sample);
    });
    std::array<std::size_t, parts> refused{};
    Execution::for_each(parts, [&](Index part) { refused[part] = file(table, by_part_[part]); });
    std::size_t total = 0;
    for (const std::size_t each : refused) total += each;
    return total;
  }

  FlatArray<Sample> samples_{small_batch};
  std::size_t size_ = 0;
  Buckets<Sample> by_part_;
};

}  // namespace rangeguard::detail
