#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "rangeguard/integrity/report.hpp"
#include "rangeguard/swarm/claim.hpp"
#include "rangeguard/swarm/rig.hpp"

namespace rangeguard {

/// What an agent broadcasts: versioned bytes, the same on every platform. docs/agents.md gives the layout.
using Message = std::vector<std::uint8_t>;

namespace detail {

/// A measurement, as agents pass it on.
struct Reading {
  static constexpr std::size_t max_names = 4;
  static constexpr std::size_t max_values = 3;

  std::uint8_t model = 0;  ///< its place in the agent's list of models
  std::uint8_t name_count = 0;
  std::uint8_t value_count = 0;
  double time = 0;
  std::array<RobotId, max_names> names{};  ///< of robots, radios or anchors; the first made it
  std::array<double, max_values> values{};
};

/// Whether the sender's links fit what a neighbour says of itself.
struct Testimony {
  RobotId subject = 0;
  bool fits = false;
  bool first_hand = false;  ///< from the sender's own readings
};

/// Where the sender's share of the paper's ADMM stands.
template <int Dim>
struct Iterates {
  struct Dual {
    std::uint32_t tag = 0;  ///< the model's number and the row's; zero for a range
    std::uint8_t robot_count = 0;
    std::array<RobotId, Reading::max_names> robots{};
    double value = 0;
  };

  Vector<Dim> correction = Vector<Dim>::Zero();  ///< x̄ + x
  bool restart = false;                          ///< of the duals on its links
  std::vector<Dual> duals;                       ///< one for each of its rows
};

/// A message of any version, decoded.
template <int Dim>
struct Packet {
  struct Radio {
    RobotId id = 0;
    Vector<Dim> offset = Vector<Dim>::Zero();
  };

  RobotId sender = 0;
  double time = 0;
  std::uint16_t round = 0;  ///< among the updates at that time
  Claim<Dim> claim;
  double attitude_time = never;
  Attitude attitude{1, 0, 0, 0};
  std::vector<Radio> radios;  ///< the sender's own

  Verdict<Dim> verdict;  ///< less what follows from the claim
  bool alarm = false;
  double range_scale = 1;
  double range_sigma = 0;
  std::vector<Reading> readings;
  std::vector<Testimony> testimonies;

  bool has_iterates = false;  ///< as only version 3 has
  Iterates<Dim> iterates;
};

/// What a field may hold and not be absurd.
namespace wire_limit {

inline constexpr double time = 1e15;  ///< s
inline constexpr double speed = 1e5;  ///< m/s
inline constexpr double length = 4 * max_coordinate;
inline constexpr double bias = 1e6;  ///< m
inline constexpr double unknown = std::numeric_limits<double>::infinity();

}  // namespace wire_limit
}  // namespace detail
}  // namespace rangeguard
