// A link holds the latest of what some robots measure of each other.
#pragma once

#include <array>
#include <cstdint>

#include "rangeguard/core/axes.hpp"
#include "rangeguard/core/flat_index.hpp"
#include "rangeguard/swarm/lifetime.hpp"

namespace rangeguard::detail {

/// What every link has. Its key begins with the ids of its robots.
template <std::size_t KeySize, std::size_t Width>
struct LinkHead {
  using Key = std::array<RobotId, KeySize>;

  Key key{};
  std::array<Index, Width> robots{no_index};
  std::uint16_t unresolved = 0;  ///< readings that arrived while `robots` was not yet looked up
  std::uint8_t unread = 0;       ///< bit k: the method has not seen reading k

  void note_arrival(std::size_t way) {
    unread = static_cast<std::uint8_t>(unread | (1U << way));
    if (robots[0] == no_index && unresolved != UINT16_MAX) ++unresolved;
  }
  bool is_unread(std::size_t way) const { return ((unsigned{unread} >> way) & 1U) != 0; }
};

/// Both directions of a range between two robots, whichever radios made it. Reading k was measured by robot
/// k. `State` is what the method keeps of it.
template <int Dim, class State>
struct RangeLink : LinkHead<2, 2> {
  struct Reading {
    double time = never;
    double metres = 0;
    float change = 0;  ///< m from the last reading of the same two radios; zero for a repeat
    float merged = 0;  ///< how many readings of off-centre radios it is the mean of; zero without such radios
  };

  /// From the second robot's radio to the first's, less the same between their centres.
  struct Lever {
    Axes<Dim, float> arm;
    float variance = 0;
  };

  using Extra = std::array<Lever, 2>;  ///< one for each reading

  static constexpr std::size_t arity() { return 2; }
  static constexpr bool is_counted() { return true; }

  std::array<Reading, 2> readings{};
  State state{};
};

/// One row of a measurement of any other model. The key ends with the model's number and the row's.
template <class Sensor>
struct OtherLink : LinkHead<Sensor::width + 1, Sensor::width> {
  struct Reading {
    double time = never;
    typename Sensor::Numbers numbers{};
  };

  struct Extra {};

  static RobotId tag(std::size_t model, std::size_t row) { return static_cast<RobotId>(model << 16U | row); }
  std::size_t model() const { return this->key.back() >> 16U; }
  std::size_t row() const { return this->key.back() & 0xFFFFU; }
  std::size_t arity() const { return robot_count; }
  /// A sample that is set aside counts once, however many rows it has.
  bool is_counted() const { return row() == 0; }

  std::array<Reading, 1> readings{};
  double interval = 0;
  std::size_t robot_count = 0;
};

/// What becomes of a link in an epoch.
enum class Life : std::uint8_t {
  dead,    ///< it is dropped
  idle,    ///< it waits for another reading
  active,  ///< its term is part of the system
};

}  // namespace rangeguard::detail
