#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

#include "rangeguard/linearize/adjacency.hpp"
#include "rangeguard/swarm/link.hpp"

namespace rangeguard::detail {

/// Which robots each link of a table joins, and whether it is active. It is small, so one thread can go
/// through all of it quickly, and leave the links in the caches of the threads that use them.
template <std::size_t Width>
class LinkGraph {
 public:
  struct Outline {
    std::array<Index, Width> robots{};
    std::uint8_t arity = 0;
    Life life = Life::idle;
    bool is_listed = false;  ///< in its robots' adjacency lists

    std::size_t size() const { return Width == 2 ? 2 : arity; }
  };

  /// Drops the dead links, each by drop(k), after which the last has number k. The lists then hold the active
  /// ones. They are mended in place if they still `stand`, and otherwise made anew.
  template <class Drop>
  void settle(Adjacency& lists, Index robots, bool stand, const Drop& drop) {
    for (Index k = 0; k < outlines.size();) {
      if ((outlines[k].life == Life::active) != outlines[k].is_listed) stand = stand && relist(k, lists);
      if (outlines[k].life != Life::dead) {
        ++k;
        continue;
      }
      drop(k);
      outlines.remove(k);
      const auto last = static_cast<Index>(outlines.size());
      if (stand && k < last && outlines[k].is_listed)
        for_each_end(k, [&](Index robot, const Edge& edge) { lists.find(robot, last) = edge; });
    }
    if (!stand) list_all(lists, robots);
  }

  /// Calls visit(robot, other) for a link's first robot and each other, whether the link is active or idle.
  template <class Visit>
  void for_each_pair(const Visit& visit) const {
    for (const Outline& outline : outlines) {
      for (std::size_t k = 1; k < outline.size(); ++k) visit(outline.robots[0], outline.robots[k]);
    }
  }

  FlatArray<Outline> outlines;  ///< one for each link

 private:
  /// Calls visit(robot, edge) for each of a link's robots.
  template <class Visit>
  void for_each_end(Index k, const Visit& visit) const {
    const Outline& outline = outlines[k];
    for (std::size_t role = 0; role < outline.size(); ++role)
      visit(outline.robots[role], Edge{k, outline.robots[(role + 1) % outline.size()], std::uint8_t(role)});
  }

  /// Adds a link to its robots' lists, or takes it out. False if there was no room.
  [[gnu::noinline]] bool relist(Index k, Adjacency& lists) {
    const bool is_listed = outlines[k].is_listed = !outlines[k].is_listed;
    bool done = true;
    for_each_end(k, [&](Index robot, const Edge& edge) {
      if (is_listed) {
        done = done && lists.insert(robot, edge);
      } else {
        lists.erase(robot, k);
      }
    });
    return done;
  }

  void list_all(Adjacency& lists, Index robots) {
    for (Outline& outline : outlines) outline.is_listed = outline.life == Life::active;
    lists.fill(robots, [&](const auto& put) {
      for (Index k = 0; k < outlines.size(); ++k) {
        if (outlines[k].is_listed) for_each_end(k, put);
      }
    });
  }
};

}  // namespace rangeguard::detail
