#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <limits>
#include <utility>

#include "rangeguard/core/axes.hpp"
#include "rangeguard/core/flat_array.hpp"
#include "rangeguard/core/flat_index.hpp"
#include "rangeguard/swarm/lifetime.hpp"
#include "rangeguard/swarm/screening.hpp"

namespace rangeguard::detail {

/// A quaternion w, x, y, z that turns the body frame into the shared one.
using Attitude = std::array<double, 4>;

inline std::optional<Cause> screen_attitude(double time, const Attitude& q) {
  const double squared = square(q[0]) + square(q[1]) + square(q[2]) + square(q[3]);
  if (!std::isfinite(time) || !std::isfinite(squared)) return Cause::not_finite;
  if (squared < 0.5 || squared > 2) return Cause::impossible;  // rounding never takes it so far from 1
  return std::nullopt;
}

/// Which robot carries each radio, where, and how those robots are turned.
template <int Dim>
class Rig {
 public:
  /// From a robot's centre to one of its radios, in the shared frame.
  struct Lever {
    RobotId robot = 0;
    Axes<Dim> arm{};
    double variance = 0;  ///< m² along any line
  };

  bool empty() const { return radios_.empty(); }
  std::size_t size() const { return radios_.size(); }
  void reserve(std::size_t links) {
    pair_index_.reserve(empty() ? 0 : 2 * links);
    last_ranges_.reserve(empty() ? 0 : 2 * links);
  }

  void add_radio(RobotId radio, RobotId robot, const Vector<Dim>& offset) {
    require_point(offset, "a radio's offset");
    const Index carrier = place_of(carrier_index_, carriers_, {robot});
    radios_[place_of(radio_index_, radios_, {radio})] = {
        robot, carrier, {offset[0], offset[1], Dim == 3 ? offset[Dim - 1] : 0}};
  }

  /// Of no use, and so not kept, for a robot without radios.
  void add_attitude(double time, RobotId robot, const Attitude& q, double now, SetAside& set_aside) {
    if (const auto cause = screen_attitude(time, q)) return set_aside.add(*cause);
    const Index index = carrier_index_.find({robot});
    if (index == no_index) return;
    auto& [latest, previous, samples] = carriers_[index];
    if (time < latest.time && latest.time <= now + future_tolerance)
      return set_aside.add(Cause::out_of_order);
    if (time != latest.time) previous = time > latest.time ? latest : Sample{};
    latest = {time, q};
    ++samples;
  }

  /// A name that is no radio's is a robot's own.
  RobotId robot_of(RobotId name) const {
    const Index radio = radio_index_.find({name});
    return radio == no_index ? name : radios_[radio].robot;
  }

  Lever lever(RobotId name, double time) {
    const Index index = radio_index_.find({name});
    if (index == no_index) return {name};
    Radio& radio = radios_[index];
    const auto& [latest, previous, samples] = carriers_[radio.carrier];
    const double age = time - latest.time;
    const double unseen_turn = unseen_turn_rate * std::abs(age);
    // Pointing anywhere, an offset has half its square along a line in its plane.
    const double variance = radio.offset.squared() / 2;
    if (!(unseen_turn < 1)) return {radio.robot, {}, variance};

    const double span = latest.time - previous.time;
    if (std::exchange(radio.samples, samples) != samples) {
      radio.arm = turned(latest.q, radio.offset);
      radio.swing = (radio.arm - turned(previous.q, radio.offset)) / span;
    }
    const Axes<Dim> arm = std::abs(age) <= 2 * span ? radio.arm + age * radio.swing : radio.arm;
    return {radio.robot, arm, variance * square(unseen_turn)};
  }

  /// By how much a range differs from the last one between the same two radios. Infinite for the first.
  double change(RobotId from, RobotId to, double metres) {
    Index pair = pair_index_.find({from, to});
    if (pair == no_index) {
      if (last_ranges_.size() >= most_pairs_per_radio * radios_.size())
        return std::numeric_limits<double>::infinity();
      pair = place_of(pair_index_, last_ranges_, {from, to});
    }
    return metres - std::exchange(last_ranges_[pair].metres, metres);
  }

 private:
  static constexpr double unseen_turn_rate = 0.5;  ///< rad/s, beyond what its last two attitudes show
  static constexpr std::size_t most_pairs_per_radio = 256;  ///< so that junk ids cannot fill the memory

  struct Radio {
    RobotId robot = 0;
    Index carrier = 0;
    Axes<3> offset{};
    std::uint64_t samples = 0;  ///< of its carrier's attitude, when the next two were worked out
    Axes<Dim> arm{};
    Axes<Dim> swing{};  ///< m/s
  };
  struct Sample {
    double time = never;
    Attitude q{1, 0, 0, 0};
  };
  struct Carrier {
    Sample latest;
    Sample previous;
    std::uint64_t samples = 0;
  };
  struct LastRange {
    double metres = never;
  };

  template <std::size_t Arity, class Item>
  static Index place_of(FlatIndex<Arity>& index, FlatArray<Item>& items,
                        const typename FlatIndex<Arity>::Key& key) {
    if (const Index found = index.find(key); found != no_index) return found;
    index.set(key, static_cast<Index>(items.size()));
    items.append();
    return static_cast<Index>(items.size() - 1);
  }

  static Axes<Dim> turned(const Attitude& q, const Axes<3>& v) {
    const Axes<3> axis{q[1], q[2], q[3]};
    const Axes<3> across = cross(axis, v);
    return Axes<Dim>::of(v + 2 / (square(q[0]) + axis.squared()) * (q[0] * across + cross(axis, across)));
  }

  FlatIndex<1> radio_index_;
  FlatArray<Radio> radios_;
  FlatIndex<1> carrier_index_;
  FlatArray<Carrier> carriers_;
  FlatIndex<2> pair_index_;
  FlatArray<LastRange> last_ranges_;
};

}  // namespace rangeguard::detail
