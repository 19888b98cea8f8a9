#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>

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
    Vector<Dim> arm = Vector<Dim>::Zero();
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
    entry(radio_index_, radios_, {radio}) = {robot, {offset[0], offset[1], Dim == 3 ? offset[Dim - 1] : 0}};
    entry(carrier_index_, carriers_, {robot});
  }

  /// Of no use, and so not kept, for a robot without radios.
  void add_attitude(double time, RobotId robot, const Attitude& q, double now, SetAside& set_aside) {
    if (const auto cause = screen_attitude(time, q)) return set_aside.add(*cause);
    const Index index = carrier_index_.find({robot});
    if (index == no_index) return;
    auto& [latest, previous] = carriers_[index];
    if (time < latest.time && latest.time <= now + future_tolerance)
      return set_aside.add(Cause::out_of_order);
    if (time != latest.time) previous = time > latest.time ? latest : Sample{};
    latest = {time, q};
  }

  /// A name that is no radio's is a robot's own.
  RobotId robot_of(RobotId name) const {
    const Index radio = radio_index_.find({name});
    return radio == no_index ? name : radios_[radio].robot;
  }

  Lever lever(RobotId name, double time) const {
    const Index index = radio_index_.find({name});
    if (index == no_index) return {name};
    const Radio& radio = radios_[index];
    const auto& [latest, previous] = carriers_[carrier_index_.find({radio.robot})];
    const double age = time - latest.time;
    const double unseen_turn = unseen_turn_rate * std::abs(age);
    // Pointing anywhere, an offset has half its square along a line in its plane.
    const double variance = radio.offset.squaredNorm() / 2;
    if (!(unseen_turn < 1)) return {radio.robot, Vector<Dim>::Zero(), variance};

    Vector<3> arm = turned(latest.q, radio.offset);
    const double span = latest.time - previous.time;
    if (std::abs(age) <= 2 * span) arm += age / span * (arm - turned(previous.q, radio.offset));
    return {radio.robot, arm.template head<Dim>(), variance * square(unseen_turn)};
  }

  /// By how much a range differs from the last one between the same two radios. Infinite for the first.
  double change(RobotId from, RobotId to, double metres) {
    if (pair_index_.find({from, to}) == no_index &&
        last_ranges_.size() >= most_pairs_per_radio * radios_.size()) {
      return std::numeric_limits<double>::infinity();
    }
    LastRange& last = entry(pair_index_, last_ranges_, {from, to});
    return metres - std::exchange(last.metres, metres);
  }

 private:
  static constexpr double unseen_turn_rate = 0.5;  ///< rad/s, beyond what its last two attitudes show
  static constexpr std::size_t most_pairs_per_radio = 256;  ///< so that junk ids cannot fill the memory

  struct Radio {
    RobotId robot = 0;
    Vector<3> offset = Vector<3>::Zero();
  };
  struct Sample {
    double time = never;
    Attitude q{1, 0, 0, 0};
  };
  struct Carrier {
    Sample latest;
    Sample previous;
  };
  struct LastRange {
    double metres = never;
  };

  template <std::size_t Arity, class Item>
  static Item& entry(FlatIndex<Arity>& index, FlatArray<Item>& items,
                     const typename FlatIndex<Arity>::Key& key) {
    if (const Index found = index.find(key); found != no_index) return items[found];
    index.set(key, static_cast<Index>(items.size()));
    return items.append();
  }

  static Vector<3> turned(const Attitude& q, const Vector<3>& v) {
    const Vector<3> axis(q[1], q[2], q[3]);
    const Vector<3> across = cross(axis, v);
    return v + 2 / (square(q[0]) + axis.squaredNorm()) * (q[0] * across + cross(axis, across));
  }

  FlatIndex<1> radio_index_;
  FlatArray<Radio> radios_;
  FlatIndex<1> carrier_index_;
  FlatArray<Carrier> carriers_;
  FlatIndex<2> pair_index_;
  FlatArray<LastRange> last_ranges_;
};

}  // namespace rangeguard::detail
