#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <utility>

#include "rangeguard/core/axes.hpp"
#include "rangeguard/core/flat_array.hpp"
#include "rangeguard/core/flat_index.hpp"
#include "rangeguard/swarm/history.hpp"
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
    Axes<Dim> arm{};
    double variance = 0;  ///< m² along any line
  };

  bool empty() const { return radio_index_.empty(); }
  std::size_t size() const { return radios_.size(); }
  void reserve(std::size_t links) {
    pair_index_.reserve(empty() ? 0 : 2 * links);
    last_ranges_.reserve(empty() ? 0 : 2 * links);
  }

  void add_radio(RobotId radio, RobotId robot, const Vector<Dim>& offset) {
    require_point(offset, "a radio's offset");
    const Index carrier = place_of(carrier_index_, attitudes_, {robot});
    if (find(radio) == no_index) radio_index_.set({radio}, vacancy());
    radios_[find(radio)] = {radio, robot, carrier, {offset[0], offset[1], Dim == 3 ? offset[Dim - 1] : 0}};
  }

  /// A radio, or all that a robot carries. The others keep their numbers.
  void remove(RobotId id) {
    for (Radio& radio : radios_) {
      if (radio.carrier == no_index || (radio.id != id && radio.robot != id)) continue;
      if (radio.robot == id) attitudes_[radio.carrier].clear();
      radio_index_.erase({radio.id});
      radio.carrier = no_index;
    }
  }

  void forget_samples() {
    for (auto& history : attitudes_) history.clear();
    for (LastRange& last : last_ranges_) last = {};
  }

  /// Of no use, and so not kept, for a robot without radios. They reach back for `span` seconds.
  void add_attitude(double time, RobotId robot, const Attitude& q, double now, double span) {
    const Index index = carrier_index_.find({robot});
    if (index == no_index) return;
    auto& history = attitudes_[index];
    // A stamp from the future would stay the newest.
    if (history.size() > 0 && history[0].time > (std::max)(now, time) + span) history.clear();
    history.add(time, q, span);
  }

  /// `no_index` for a name that is no radio's, and so a robot's own.
  Index find(RobotId name) const { return radio_index_.find({name}); }
  RobotId robot_of(RobotId name) const { return find(name) == no_index ? name : radios_[find(name)].robot; }

  /// Between the attitudes that bracket the time, or a little beyond them.
  Lever lever(Index index, double time) const {
    if (index == no_index || radios_[index].carrier == no_index) return {};
    const Axes<3>& offset = radios_[index].offset;
    const auto& history = attitudes_[radios_[index].carrier];
    // Pointing anywhere, an offset has half its square along a line in its plane.
    const double variance = offset.squared() / 2;
    if (history.size() == 0 || variance == 0) return {{}, variance};
    const auto [before, after] = history.around(time);
    const auto& nearest = time - before.time < after.time - time ? before : after;
    const double age = time - nearest.time;
    const double unseen_turn = unseen_turn_rate * std::abs(age);
    if (!(unseen_turn < 1)) return {{}, variance};

    const double span = after.time - before.time;
    Axes<Dim> arm = turned(nearest.value, offset);
    if (age != 0 && std::abs(age) <= 2 * span) {
      const auto& other = &nearest == &before ? after : before;
      arm += age / (other.time - nearest.time) * (turned(other.value, offset) - arm);
    }
    return {arm, variance * square(unseen_turn)};
  }

  /// Moves what a robot claimed at some time to one of its radios.
  template <class Moment>
  [[gnu::noinline]] void add_lever(Index index, double time, Moment& moment) const {
    const auto [arm, variance] = lever(index, time);
    moment.position += arm;
    moment.variance += variance;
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
  static constexpr double unseen_turn_rate = 0.5;           ///< rad/s, beyond what its attitudes show
  static constexpr std::size_t most_pairs_per_radio = 256;  ///< so that junk ids cannot fill the memory

  struct Radio {
    RobotId id = 0;
    RobotId robot = 0;
    Index carrier = no_index;  ///< none once it has been removed
    Axes<3> offset{};
  };
  struct LastRange {
    double metres = never;
  };

  Index vacancy() {
    Index place = 0;
    if (radio_index_.size() == radios_.size())
      place = static_cast<Index>(&radios_.append() - radios_.begin());
    while (radios_[place].carrier != no_index) ++place;
    return place;
  }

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
  FlatArray<History<Attitude>> attitudes_;
  FlatIndex<2> pair_index_;
  FlatArray<LastRange> last_ranges_;
};

}  // namespace rangeguard::detail
