#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>

#include "rangeguard/core/buckets.hpp"
#include "rangeguard/core/flat_index.hpp"
#include "rangeguard/core/sequential.hpp"

namespace rangeguard::detail {

/// Ranges that wait to be filed in their links. In a large swarm each costs two cache misses, which a batch
/// can overlap, and there the batches are large enough for threads.
class Inbox {
 public:
  void reserve(std::size_t links) {
    if (links < many_links) return;
    samples_.reserve(large_batch);
    for (Buckets<Sample>& sorted : sorted_) sorted.reserve(parts + 1, large_batch / parts);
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
    if constexpr (has_threads<Execution>) {
      const std::size_t refused =
          batch.size() > small_batch ? share<Execution>(table, batch) : file_alone(table, batch);
      if (table.links.size() >= many_links) samples_.resize(large_batch);
      return refused;
    } else {
      return file_alone(table, batch);
    }
  }

 private:
  static constexpr std::size_t many_links = 8192;  ///< fewer stay in the cache
  static constexpr std::size_t small_batch = 64;
  static constexpr std::size_t large_batch = 8192;
  static constexpr Index parts = 16;

  struct Sample {
    double time = 0;
    double metres = 0;
    std::array<RobotId, 2> ids{};
    Index link = no_index;
    Index way = 0;
  };

  template <class Table>
  [[gnu::flatten]] static void find_links(const Table& table, Slice<Sample> samples) {
    for (const Sample& sample : samples) table.index().prefetch(sample.ids);
    for (Sample& sample : samples) sample.link = table.index().find(sample.ids);
  }

  template <class Table>
  static void create_links(Table& table, Slice<Sample> samples) {
    for (Sample& sample : samples) {
      if (sample.link == no_index) sample.link = table.find_or_create(sample.ids);
    }
  }

  template <class Table>
  static std::size_t file(Table& table, Slice<Sample> samples) {
    for (const Sample& sample : samples) {
      prefetch(table.links[sample.link].robots);
      prefetch(table.links[sample.link].readings[sample.way]);
    }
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

  template <class Table>
  static std::size_t file_alone(Table& table, Slice<Sample> batch) {
    find_links(table, batch);
    create_links(table, batch);
    return file(table, batch);
  }

  /// Samples are filed by runs of links, so that a thread files those that it will also linearize.
  template <class Execution, class Table>
  std::size_t share(Table& table, Slice<Sample> batch) {
    constexpr Index unknown = parts;
    const std::uint64_t scale = (std::uint64_t{parts} << 32U) / (table.links.size() + 1);
    for_each_task<Execution>(parts, [&](Index source) {
      const Slice<Sample> some = {batch.first + batch.size() * source / parts,
                                  batch.first + batch.size() * (source + 1) / parts};
      find_links(table, some);
      sorted_[source].fill(parts + 1, [&](const auto& put) {
        for (const Sample& sample : some)
          put(sample.link == no_index ? unknown : static_cast<Index>((sample.link * scale) >> 32U), sample);
      });
    });
    std::array<std::size_t, parts + 1> refused{};
    for_each_task<Execution>(parts, [&](Index part) {
      std::size_t count = 0;
      for (Buckets<Sample>& sorted : sorted_) count += file(table, sorted[part]);
      refused[part] = count;
    });
    for (Buckets<Sample>& sorted : sorted_) {
      create_links(table, sorted[unknown]);
      refused[unknown] += file(table, sorted[unknown]);
    }
    std::size_t total = 0;
    for (const std::size_t each : refused) total += each;
    return total;
  }

  FlatArray<Sample> samples_{small_batch};
  std::size_t size_ = 0;
  std::array<Buckets<Sample>, parts> sorted_;  ///< each share of a batch, by the run of links that it goes to
};

}  // namespace rangeguard::detail
