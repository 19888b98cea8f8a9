#pragma once

#include <algorithm>

#include "rangeguard/agent/contacts.hpp"
#include "rangeguard/agent/ledger.hpp"
#include "rangeguard/agent/wire_v2.hpp"

namespace rangeguard::detail {

/// Passes samples between one agent's swarm and the packets that it sends and hears. An agent that
/// `SharesIterates` must hold each link just as its other robots do. So it keeps only the links that name it,
/// sends each fresh reading in every round, and uses none before they could have heard it.
template <class Swarm, bool SharesIterates>
class Exchange {
 public:
  static constexpr int dim = Swarm::dimension;

  explicit Exchange(RobotId id) : id_(id) {}

  void add_own_radio(RobotId radio, const Vector<dim>& offset) {
    remove_own_radio(radio);
    own_.radios.push_back({radio, offset});
  }

  /// Before the swarm forgets that robot, anchor or radio.
  void remove(const Swarm& swarm, RobotId id) {
    remove_own_radio(id);
    if (id == id_) own_.radios.clear();
    ledger_.remove_if([&](const Ledger::Entry& entry) {
      const auto* names = entry.reading.names.data();
      return std::any_of(names, names + entry.reading.name_count,
                         [&](RobotId name) { return name == id || swarm.rig.robot_of(name) == id; });
    });
  }

  /// Keeps the agent's own radios.
  void reset() {
    contacts_ = {};
    ledger_ = {};
    own_.attitude_time = never;
  }

  void add_own_attitude(Swarm& swarm, double time, const Attitude& attitude) {
    swarm.add_attitude(time, id_, attitude);
    if (screen_attitude(time, attitude) || own_.radios.empty()) return;
    own_.attitude_time = time;
    own_.attitude = attitude;
  }

  /// It has been screened.
  void add_own_reading(Swarm& swarm, const Reading& reading) {
    put(swarm, reading, true);
    for (std::size_t k = 1; k < reading.name_count; ++k) {
      for (const RobotId name : {reading.names[k], swarm.rig.robot_of(reading.names[k])}) {
        if (auto* contact = contacts_.link(name, reading.time)) contact->measured = reading.time;
      }
    }
  }

  /// Takes in a packet's samples, unless it is from a stranger or has been overtaken.
  bool hear(Swarm& swarm, const Packet<dim>& packet) {
    const bool linked = std::any_of(packet.readings.begin(), packet.readings.end(),
                                    [&](const Reading& each) { return names_me(swarm, each); }) ||
                        std::any_of(packet.radios.begin(), packet.radios.end(),
                                    [&](const auto& radio) { return contacts_.find(radio.id) != nullptr; });
    auto* contact = linked ? contacts_.link(packet.sender, packet.time) : contacts_.find(packet.sender);
    if (contact == nullptr || !contact->messages.advance(packet.time, packet.round, swarm.clock.now()))
      return false;

    for (const auto& radio : packet.radios) {
      // Nobody may claim a name that is taken.
      const bool free =
          radio.id != id_ && swarm.find(radio.id) == no_index && swarm.rig.robot_of(radio.id) == radio.id;
      if (free && swarm.rig.size() < Contacts::most)
        swarm.rig.add_radio(radio.id, packet.sender, radio.offset);
    }
    if (packet.attitude_time != never)
      swarm.add_attitude(packet.attitude_time, packet.sender, packet.attitude);
    const Index known = swarm.find(packet.sender);
    if (packet.claim.time > (known == no_index ? never : swarm.nodes[known].claim.time)) {
      swarm.file_position(packet.claim.time, packet.sender, packet.claim.position.vector(),
                          packet.claim.accuracy);
    }
    for (const Reading& reading : packet.readings) {
      const bool its_own = swarm.rig.robot_of(reading.names[0]) == packet.sender;
      if (!its_own || !is_of_known_model(swarm, reading)) continue;
      const bool shared = names_me(swarm, reading);
      if (shared || !SharesIterates) put(swarm, reading, false);
      for (std::size_t k = 1; shared && k < reading.name_count; ++k)
        contacts_.link(reading.names[k], packet.time);
    }
    return true;
  }

  /// Gives the swarm each new reading whose robots it knows.
  void feed(Swarm& swarm) {
    for (auto& entry : ledger_.entries) feed(swarm, entry);
  }

  /// A packet with the agent's own samples, for its verdict to be added to.
  Packet<dim>& compose(Swarm& swarm) {
    const double now = swarm.clock.now();
    ledger_.expire(now, memory, swarm.set_aside);
    contacts_.expire(now, memory);
    own_.round = now == swarm.clock.before() ? static_cast<std::uint16_t>(own_.round + 1) : std::uint16_t{0};
    own_.sender = id_;
    own_.time = now;
    own_.claim = swarm.find(id_) == no_index ? Claim<dim>{} : swarm.nodes[swarm.find(id_)].claim;
    own_.readings.clear();
    for (auto& entry : ledger_.entries) {
      const bool is_fresh = SharesIterates && now - entry.reading.time <= future_tolerance;
      if (!entry.own || (entry.sent == copies && !is_fresh)) continue;
      entry.sent = (std::min)(entry.sent + 1, copies);
      own_.readings.push_back(entry.reading);
    }
    own_.testimonies.clear();
    return own_;
  }

  /// Whether the agent's word on a robot rests on readings of its own.
  bool has_measured(const Swarm& swarm, RobotId robot) {
    const auto* contact = contacts_.find(robot);
    return contact != nullptr && swarm.clock.now() - contact->measured <= memory;
  }

 private:
  static constexpr double memory = 2 * slowest_interval;  ///< s, of readings and of who they link
  static_assert(memory < wire_span);
  static constexpr int copies = 4;  ///< of each reading: at 20% loss, 1 in 600 misses a neighbour

  void remove_own_radio(RobotId id) {
    auto& radios = own_.radios;
    radios.erase(
        std::remove_if(radios.begin(), radios.end(), [&](const auto& each) { return each.id == id; }),
        radios.end());
  }

  /// The ledger holds only a link's latest reading, so the one that it replaces goes to the swarm first.
  void put(Swarm& swarm, const Reading& reading, bool own) {
    Ledger::Entry* const held = ledger_.find(reading);
    if (held != nullptr && !SharesIterates) {
      feed(swarm, *held);
      Ledger::Entry late{reading, own};
      if (own && reading.time < held->reading.time) return feed(swarm, late);
    }
    ledger_.put(reading, own, swarm.set_aside);
  }

  static void feed(Swarm& swarm, Ledger::Entry& entry) {
    const Reading& reading = entry.reading;
    const auto* names = reading.names.data();
    if (entry.used || (SharesIterates && entry.own && entry.sent == 0) ||
        std::any_of(names, names + reading.name_count,
                    [&](RobotId name) { return swarm.find(swarm.rig.robot_of(name)) == no_index; }))
      return;
    entry.used = true;
    if (reading.model == 0)
      return swarm.add_range(reading.time, names[0], names[1], reading.values[0],
                             reading.value_count > 1 ? reading.values[1] : 0);
    typename Swarm::Sensor::Ids ids{};
    typename Swarm::Sensor::Numbers numbers{};
    std::copy_n(names, (std::min)(ids.size(), Reading::max_names), ids.begin());
    std::copy_n(reading.values.begin(), Reading::max_values, numbers.begin());
    swarm.add_other(reading.model, reading.time, ids, numbers);
  }

  bool names_me(const Swarm& swarm, const Reading& reading) const {
    const auto* names = reading.names.data();
    return std::any_of(names, names + reading.name_count,
                       [&](RobotId name) { return swarm.rig.robot_of(name) == id_; });
  }

  static bool is_of_known_model(const Swarm& swarm, const Reading& reading) {
    if (reading.model == 0 && reading.value_count == 2) return reading.name_count == 2;  // with its sigma
    return reading.model < swarm.sensors.size() && swarm.sensors[reading.model].arity == reading.name_count &&
           swarm.sensors[reading.model].count == reading.value_count;
  }

  RobotId id_;
  Contacts contacts_;
  Ledger ledger_;
  Packet<dim> own_;
};

}  // namespace rangeguard::detail
