#pragma once

#include <algorithm>
#include <cmath>

#include "rangeguard/swarm/rig.hpp"
#include "rangeguard/swarm/roster.hpp"
#include "rangeguard/swarm/sensor.hpp"
#include "rangeguard/swarm/timeline.hpp"

namespace rangeguard::detail {

/// A roster of robots, the links between them, and those links' terms. A monitor's holds every robot; an
/// agent's holds itself and its neighbours. `Parts` names what the method keeps of a robot and of a link
/// (`RobotState`, `RangeState`, `OtherState`), and its terms (`Pair`, `Wide`).
template <class AnySensor, class Parts>
class Swarm : public Roster<AnySensor::dimension, typename Parts::RobotState> {
  using Robots = Roster<AnySensor::dimension, typename Parts::RobotState>;

 public:
  using Sensor = AnySensor;
  static constexpr int dimension = Sensor::dimension;
  using Point = Vector<dimension>;
  using RangeLink = detail::RangeLink<typename Parts::RangeState>;
  using OtherLink = detail::OtherLink<Sensor, typename Parts::OtherState>;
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
    rig.reserve(range_links);
    locality_.reserve(robots, range_links);
  }

  /// `from` and `to` may name radios.
  void add_range(double time, RobotId from, RobotId to, double metres, double sigma = 0) {
    if (const auto cause = screen_range<dimension>(time, from, to, metres, sigma))
      return set_aside.add(*cause);
    double change = 0;
    std::array<Index, 2> radios{no_index, no_index};
    if (!rig.empty()) {
      change = rig.change(from, to, metres);
      radios = {rig.find(from), rig.find(to)};
      from = rig.robot_of(from);
      to = rig.robot_of(to);
      if (from == to) return set_aside.add(Cause::self_link);
      if (from > to) std::swap(radios[0], radios[1]);
    }

    ranges.add(
        {(std::min)(from, to), (std::max)(from, to)},
        {{this->time_of(time, from), metres, radios}, float(change), float(sigma), std::uint8_t{from > to}},
        set_aside);
  }

  /// A measurement of any other model, made by the first of `ids`. Their radios' offsets are not used.
  void add_other(std::size_t model, double time, typename Sensor::Ids ids,
                 const typename Sensor::Numbers& numbers) {
    const Sensor& sensor = sensors[model];
    typename OtherLink::Key key{};
    for (std::size_t k = 0; k < sensor.arity; ++k) key[k] = ids[k] = rig.robot_of(ids[k]);
    if (const auto cause = sensor.screen(time, ids, numbers)) return set_aside.add(*cause);
    for (std::size_t row = 0; row < sensor.rows; ++row) {
      key.back() = OtherLink::tag(model, sensor.arity, row);
      others.add(key, {this->time_of(time, ids[0]), numbers}, set_aside);
    }
  }

  void add_attitude(double time, RobotId robot, const Attitude& attitude) {
    if (const auto cause = screen_attitude(time, attitude)) return set_aside.add(*cause);
    rig.add_attitude(this->time_of(time, robot), robot, attitude, clock.now(), this->options.max_age);
  }

  /// A robot with its radios and links, an anchor, or a radio.
  void remove(RobotId id) {
    rig.remove(id);
    this->remove_node(id);
    ranges.forget([&](const auto& key) { return key[0] == id || key[1] == id; });
    others.forget([&](const auto& key) {
      const auto last = key.begin() + OtherLink{key}.arity();
      return std::find(key.begin(), last, id) != last;
    });
  }

  /// Keeps the anchors and the radios.
  void reset() {
    this->remove_robots();
    ranges.clear(system.pairs);
    others.clear(system.wides);
    rig.forget_samples();
    clock = {};
    set_aside = {};
  }

  /// Moves the clock, and files the positions that wait. False if this update is to be skipped.
  bool tick(double time) {
    const Clock::Tick tick = clock.tick(time, set_aside);
    if (tick == Clock::Tick::skip) return false;
    if (tick == Clock::Tick::set_back) start_again();
    this->file_positions(true);
    return true;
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

  /// See `LinkTable::refresh`.
  template <class Execution, class AdmitRange, class AdmitOther>
  void connect(const AdmitRange& admit_range, const AdmitOther& admit_other) {
    const bool renumbered = this->take_renumbered();
    ranges.template refresh<Execution>(system.pairs, *this, renumbered, admit_range);
    others.template refresh<Execution>(system.wides, *this, renumbered, admit_other);
  }

  FlatArray<Sensor> sensors;
  Rig<dimension> rig;
  LinkTable<RangeLink> ranges;
  LinkTable<OtherLink> others;
  System<Pair, Wide> system;

 private:
  /// The last epoch's edges are still those of these links.
  bool has_edges() {
    if (system.pairs.edges.empty()) return false;
    while (system.pairs.terms.size() < ranges.links.size()) system.pairs.terms.append();
    return true;
  }

  /// Keeps only the samples that wait.
  void start_again() {
    for (Index node = 0; node < size(); ++node) {
      this->states[node] = {};
      this->forget_claims(node);
    }
    for (RangeLink& link : ranges.links) link = {link.key};
    for (OtherLink& link : others.links) link = {link.key};
  }

  Locality locality_;
};

/// Calls visit(link, term, edge) for each of a robot's active links, the ranges first.
template <class AnySwarm, class Visit>
void for_each_link(AnySwarm& swarm, Index robot, const Visit& visit) {
  auto& system = swarm.system;
  for (const Edge& edge : system.pairs.of(robot))
    visit(swarm.ranges.links[edge.term], system.pairs.terms[edge.term], edge);
  for (const Edge& edge : system.wides.of(robot))
    visit(swarm.others.links[edge.term], system.wides.terms[edge.term], edge);
}

}  // namespace rangeguard::detail
