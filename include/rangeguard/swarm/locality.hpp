#pragma once

#include <algorithm>
#include <cmath>

#include "rangeguard/core/axes.hpp"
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

/// Renumbers a large swarm as the leaves of a k-d tree, so that neighbours lie near each other in memory.
/// Otherwise nearly every link would miss the cache, and threads would share every cache line.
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
    for (Index robot = 0; robot < swarm.size(); ++robot)
      order_.append({Axes<3, float>::of(swarm.nodes[robot].claim.position), robot});
    split(order_.begin(), order_.end());
    places_.resize(swarm.size());
    for (Index place = 0; place < swarm.size(); ++place) places_[order_[place].robot] = place;
    sort_links(swarm.ranges, swarm.system.pairs);
    permute(places_, [&](Index a, Index b) { swarm.exchange(a, b); });
  }

 private:
  struct Site {
    Axes<3, float> position;
    Index robot = 0;
  };

  /// Halves them across the axis along which they spread most, and then each half likewise.
  static void split(Site* first, Site* last) {  // NOLINT(misc-no-recursion): as deep as the logarithm
    constexpr std::ptrdiff_t leaf = 8;
    if (last - first <= leaf) return;
    Axes<3, float> spread;
    for (const Site* site = first + 1; site != last; ++site) {
      for (int axis = 0; axis < 3; ++axis)
        spread[axis] += std::abs(site->position[axis] - site[-1].position[axis]);
    }
    const int axis = spread.z > (std::max)(spread.x, spread.y) ? 2 : int{spread.y > spread.x};
    Site* const middle = first + ((last - first) / 2 + leaf - 1) / leaf * leaf;
    std::nth_element(first, middle, last,
                     [&](const Site& a, const Site& b) { return a.position[axis] < b.position[axis]; });
    split(first, middle);
    split(middle, last);
  }

  template <class Table, class AnyTerms>
  void sort_links(Table& table, AnyTerms& terms) {
    Index count = 0;
    link_places_.assign(table.links.size(), no_index);
    for (const Site& site : order_) {
      for (const auto& edge : terms.of(site.robot)) {
        if (places_[edge.other] < places_[site.robot]) link_places_[edge.term] = count++;
      }
    }
    for (Index& place : link_places_) place = place == no_index ? count++ : place;
    table.rearrange(link_places_, terms);
  }

  FlatArray<Site> order_;
  FlatArray<Index> places_;
  FlatArray<Index> link_places_;
};

}  // namespace rangeguard::detail
