#pragma once

#include <algorithm>
#include <cmath>

#include "rangeguard/swarm/inbox.hpp"
#include "rangeguard/swarm/link_table.hpp"
#include "rangeguard/swarm/rig.hpp"
#include "rangeguard/swarm/roster.hpp"
#include "rangeguard/swarm/sensor.hpp"

namespace rangeguard::detail {

/// A roster of robots, the links between them, and those links' terms. A monitor's holds every robot; an
/// agent's holds itself and its neighbours. `Parts` names what the method keeps of a robot and of a range
/// (`RobotState`, `LinkState`), and its terms (`Pair`, `Wide`).
template <class AnySensor, class Parts>
class Swarm : public Roster<AnySensor::dimension, typename Parts::RobotState> {
  using Robots = Roster<AnySensor::dimension, typename Parts::RobotState>;

 public:
  using Sensor = AnySensor;
  static constexpr int dimension = Sensor::dimension;
  using Point = Vector<dimension>;
  using RangeLink = detail::RangeLink<dimension, typename Parts::LinkState>;
  using OtherLink = detail::OtherLink<Sensor>;
  using Pair = typename Parts::Pair;
  using Wide = typename Parts::Wide;
  using Robots::clock;
  using Robots::set_aside;
  using Robots::size;

  Swarm(const Options& given, const FlatArray<Sensor>& models) : Robots(given), sensors(models) {}

  /// Room for one model's links comes on top of that for the others.
  void reserve(std::size_t robots, std::size_t model, std::size_t links) {
    robots += this->anchor_count();
    this->reserve_nodes(robots);
    const std::size_t range_links = model == 0 ? links : ranges.links.capacity();
    const std::size_t other_rows = others.links.capacity() + (model == 0 ? 0 : links * sensors[model].rows);
    ranges.reserve(robots, range_links, system.pairs);
    others.reserve(robots, other_rows, system.wides);
    inbox_.reserve(range_links);
    rig.reserve(range_links);
    if (!rig.empty()) ranges.reserve_extras();
    locality_.reserve(robots, range_links);
  }

  /// `from` and `to` may name radios.
  template <class Execution>
  void add_range(double time, RobotId from, RobotId to, double metres) {
    if (const auto cause = screen_reading<Range<dimension>>(time, {from, to}, metres))
      return set_aside.add(*cause);
    if (!rig.empty()) return add_mounted_range(time, from, to, metres);
    if (inbox_.put(time, from, to, metres)) file_ranges<Execution>();
  }

  /// A measurement of any other model, made by the first of `ids`. Their radios' offsets are not used.
  void add_other(std::size_t model, double time, typename Sensor::Ids ids,
                 const typename Sensor::Numbers& numbers) {
    const Sensor& sensor = sensors[model];
    typename OtherLink::Key key{};
    for (std::size_t k = 0; k < sensor.arity; ++k) key[k] = ids[k] = rig.robot_of(ids[k]);
    if (const auto cause = sensor.screen(time, ids, numbers)) return set_aside.add(*cause);
    for (std::size_t row = 0; row < sensor.rows; ++row) {
      key.back() = OtherLink::tag(model, row);
      OtherLink& link = others.links[others.find_or_create(key)];
      auto& held = link.readings[0];
      if (time < held.time) return set_aside.add(Cause::out_of_order);
      if (time > held.time && held.time != never)
        link.interval = next_interval(link.interval, time - held.time);
      held = {time, numbers};
      link.robot_count = sensor.arity;
      link.note_arrival(0);
    }
  }

  void add_attitude(double time, RobotId robot, const Attitude& attitude) {
    rig.add_attitude(time, robot, attitude, clock.now(), set_aside);
  }

  /// Moves the clock. False if this update is to be skipped.
  template <class Execution>
  bool tick(double time) {
    this->file_positions();
    file_ranges<Execution>();
    const Clock::Tick tick = clock.tick(time, set_aside);
    if (tick == Clock::Tick::set_back) start_again(time);
    return tick != Clock::Tick::skip;
  }

  /// Settles who is in this epoch. Call `connect` next.
  void call_roll() {
    if (size() >= Locality::least_robots && system.robots == size() && ranges.disordered() && has_edges()) {
      locality_.improve(*this);
      this->reindex();
    }
    Robots::call_roll();
    system.robots = size();
  }

  /// See `LinkTable::refresh`. admit_other(link, term) takes one link, and returns its `Life`.
  template <class Execution, class AdmitRanges, class AdmitOther>
  void connect(const AdmitRanges& admit_ranges, const AdmitOther& admit_other) {
    const bool renumbered = this->take_renumbered();
    ranges.template refresh<Execution>(system.pairs, *this, renumbered, admit_ranges);
    others.template refresh<Execution>(system.wides, *this, renumbered,
                                       [&](Slice<const Index> run, Life* lives) {
                                         for (const Index k : run)
                                           *lives++ = admit_other(others.links[k], system.wides.terms[k]);
                                       });
  }

  FlatArray<Sensor> sensors;
  Rig<dimension> rig;
  LinkTable<RangeLink> ranges;
  LinkTable<OtherLink> others;
  System<Pair, Wide> system;

 private:
  /// Sigmas by which two radio pairs of the same robots may differ, beyond their levers, and still be
  /// averaged.
  static constexpr double merging_sigmas = 5;

  /// The last epoch's edges are still those of these links.
  bool has_edges() {
    if (system.pairs.edges.empty()) return false;
    while (system.pairs.terms.size() < ranges.links.size()) system.pairs.terms.append();
    return true;
  }

  template <class Execution>
  void file_ranges() {
    set_aside.add(Cause::out_of_order, inbox_.template empty_into<Execution>(ranges));
  }

  /// Readings that several radios of two robots give within an epoch are averaged, and so are their levers.
  [[gnu::noinline]] void add_mounted_range(double time, RobotId from, RobotId to, double metres) {
    const auto measurer = rig.lever(from, time);
    const auto target = rig.lever(to, time);
    if (measurer.robot == target.robot) return set_aside.add(Cause::self_link);
    const std::size_t way = measurer.robot > target.robot ? 1 : 0;
    RangeLink& link = ranges.links[ranges.find_or_create(
        {(std::min)(measurer.robot, target.robot), (std::max)(measurer.robot, target.robot)})];
    auto& held = link.readings[way];
    auto& lever = ranges.make_extra(link)[way];
    const bool unread = link.is_unread(way) && held.merged > 0;
    if (time < held.time && !unread) return set_aside.add(Cause::out_of_order);

    const auto change = float(rig.change(from, to, metres));
    if (change == 0 && unread && held.change != 0) return;  // must not hide the news
    const auto arm = Axes<dimension, float>::of((way == 0 ? 1 : -1) * (measurer.arm - target.arm));
    const auto variance = float(measurer.variance + target.variance);
    const auto reach = [&] {
      return double((arm - lever.arm).norm()) +
             merging_sigmas * std::sqrt(square(this->options.range_sigma) + double(variance));
    };
    const bool alike =
        unread && std::abs(time - held.time) < future_tolerance && (held.change == 0) == (change == 0);
    const bool agrees = alike && std::abs(metres - held.metres) < reach();
    if (alike && !agrees && held.merged > 1) return;  // the readings that agree stand
    if (!agrees) held = {time, metres, change, 0};
    const float share = 1 / ++held.merged;
    held.time += double(share) * (time - held.time);
    held.metres += double(share) * (metres - held.metres);
    lever.arm += share * (arm - lever.arm);
    lever.variance += share * (variance - lever.variance);
    link.note_arrival(way);
  }

  /// Keeps only the samples that are no later than `time`.
  void start_again(double time) {
    for (Index node = 0; node < size(); ++node) {
      this->states[node] = {};
      if (this->nodes[node].claim.time > time) this->nodes[node].claim.time = never;
    }
    for (RangeLink& link : ranges.links) {
      link.state = {};
      for (auto& reading : link.readings) reading.time = reading.time > time ? never : reading.time;
    }
    for (OtherLink& link : others.links) {
      if (link.readings[0].time > time) link.readings[0].time = never;
    }
  }

  Inbox inbox_;
  Locality locality_;
};

}  // namespace rangeguard::detail
