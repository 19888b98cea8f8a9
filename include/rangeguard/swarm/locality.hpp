#pragma once

#include "rangeguard/core/flat_array.hpp"
#include "rangeguard/core/flat_index.hpp"

namespace rangeguard::detail {

/// Moves item k to `places[k]`, by calls of exchange(a, b). `places` is used up.
template <class Exchange>
void permute(FlatArray<Index>& places, const Exchange& exchange) {
  for (Index k = 0; k < places.size(); ++k) {
    while (places[k] != k) {
      const Index place = places[k];
      exchange(k, place);
      places[k] = places[place];
      places[place] = place;
    }
  }
}

/// Renumbers a large swarm breadth first, so that neighbours lie near each other in memory. Otherwise nearly
/// every link would miss the cache, and threads would share every cache line.
class Locality {
 public:
  static constexpr Index least_robots = 256;

  void reserve(std::size_t robots, std::size_t links) {
    if (robots < least_robots) return;
    order_.reserve(robots);
    places_.reserve(robots);
    link_places_.reserve(links);
  }

  /// Between epochs: it leaves the edges out of date.
  template <class Swarm>
  void improve(Swarm& swarm) {
    order_.clear();
    places_.assign(swarm.size(), no_index);
    const auto reach = [&](Index robot) {
      if (places_[robot] != no_index) return;
      places_[robot] = static_cast<Index>(order_.size());
      order_.append(robot);
    };
    for (Index next = 0, seed = 0; next < swarm.size(); ++next) {
      while (next == order_.size()) reach(seed++);
      swarm.system.for_each_neighbour(order_[next], reach);
    }
    sort_links(swarm.ranges, swarm.system.pairs);
    permute(places_, [&](Index a, Index b) { swarm.exchange(a, b); });
  }

 private:
  template <class Table, class AnyTerms>
  void sort_links(Table& table, AnyTerms& terms) {
    Index count = 0;
    link_places_.assign(table.links.size(), no_index);
    for (const Index robot : order_) {
      for (const auto& edge : terms.of(robot)) {
        if (link_places_[edge.term] == no_index) link_places_[edge.term] = count++;
      }
    }
    for (Index& place : link_places_) place = place == no_index ? count++ : place;
    table.rearrange(link_places_, terms);
  }

  FlatArray<Index> order_;
  FlatArray<Index> places_;
  FlatArray<Index> link_places_;
};

}  // namespace rangeguard::detail
