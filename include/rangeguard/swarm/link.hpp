// A link holds what some robots measure of each other.
#pragma once

#include <array>
#include <cstdint>

#include "rangeguard/core/flat_index.hpp"
#include "rangeguard/swarm/lifetime.hpp"

namespace rangeguard::detail {

/// Both directions of a range between two robots, whichever radios made it. `State` is what the method keeps
/// of it.
template <class State>
struct RangeLink {
  using Key = std::array<RobotId, 2>;  ///< the lower id first

  /// What is kept of a reading once it has been taken.
  struct Latest {
    double time = never;
    double metres = never;
    std::array<Index, 2> radios{no_index, no_index};  ///< on each robot, if it is not at the centre
  };

  struct Reading : Latest {
    bool has_lever(std::size_t role) const { return this->radios[role] != no_index; }

    float change = 0;      ///< m from the last reading of the same two radios, where there is a rig
    float sigma = 0;       ///< m, if the radio states one
    std::uint8_t way = 0;  ///< which of the two measured it
  };

  static constexpr std::size_t model() { return 0; }
  static constexpr std::size_t arity() { return 2; }
  static constexpr bool is_counted(const Key& /*key*/) { return true; }

  Key key{};
  std::array<Index, 2> robots{no_index};
  std::array<Latest, 2> readings{};  ///< the latest that was taken in each direction
  State state{};
};

/// One row of a measurement of any other model.
template <class Sensor, class State>
struct OtherLink {
  using Key = std::array<RobotId, Sensor::width + 1>;  ///< its robots' ids, and then its `tag`

  struct Reading {
    double time = never;
    typename Sensor::Numbers numbers{};
    static constexpr std::uint8_t way = 0;
    static constexpr bool has_lever(std::size_t /*role*/) { return false; }
  };

  using Latest = Reading;

  static RobotId tag(std::size_t model, std::size_t arity, std::size_t row) {
    return static_cast<RobotId>(model << 20U | arity << 16U | row);
  }
  std::size_t model() const { return key.back() >> 20U; }
  std::size_t arity() const { return (key.back() >> 16U) & 0xFU; }
  std::size_t row() const { return key.back() & 0xFFFFU; }
  /// A sample that is set aside counts once, however many rows it has.
  static bool is_counted(const Key& key) { return (key.back() & 0xFFFFU) == 0; }

  Key key{};
  std::array<Index, Sensor::width> robots{no_index};
  std::array<Latest, 1> readings{};
  State state{};
};

/// What becomes of a link in an epoch.
enum class Life : std::uint8_t {
  dead,    ///< it is dropped
  idle,    ///< it waits for another reading
  active,  ///< its term is part of the system
};

}  // namespace rangeguard::detail
