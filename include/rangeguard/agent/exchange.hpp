#pragma once

#include <algorithm>

#include "rangeguard/agent/contacts.hpp"
#include "rangeguard/agent/ledger.hpp"
#include "rangeguard/agent/wire_v2.hpp"
#include "rangeguard/core/sequential.hpp"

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
    auto& radios = own_.radios;
    radios.erase(
        std::remove_if(radios.begin(), radios.end(), [&](const auto& each) { return each.id == radio; }),
        radios.end());
    radios.push_back({radio, offset});
  }

  void add_own_attitude(Swarm& swarm, double time, const Attitude& attitude) {
    swarm.add_attitude(time, id_, attitude);
    if (screen_attitude(time, attitude) || own_.radios.empty()) return;
    own_.attitude_time = time;
    own_.attitude = attitude;
  }

  /// It has been screened.
  void add_own_reading(Swarm& swarm, const Reading& reading) {
    ledger_.put(reading, true, swarm.set_aside);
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
      swarm.add_position(packet.claim.time, packet.sender, packet.claim.position.vector(),
                         packet.claim.accuracy);
      swarm.file_positions();
    }
    for (const Reading& reading : packet.readings) {
      const bool its_own = swarm.rig.robot_of(reading.names[0]) == packet.sender;
      if (!its_own || !is_of_known_model(swarm, reading)) continue;
      const bool shared = names_me(swarm, reading);
      if (shared || !SharesIterates) ledger_.put(reading, false, swarm.set_aside);
      for (std::size_t k = 1; shared && k < reading.name_count; ++k)
        contacts_.link(reading.names[k], packet.time);
    }
    return true;
  }

  /// Gives the swarm each new reading whose robots it knows.
  void feed(Swarm& swarm) {
    swarm.file_positions();
    for (auto& [reading, own, used, sent] : ledger_.entries) {
      const auto* names = reading.names.data();
      if (used || (SharesIterates && own && sent == 0) ||
          std::any_of(names, names + reading.name_count,
                      [&](RobotId name) { return swarm.find(swarm.rig.robot_of(name)) == no_index; })) {
        continue;
      }
      used = true;
      if (reading.model == 0) {
        swarm.template add_range<Sequential>(reading.time, names[0], names[1], reading.values[0]);
        continue;
      }
      typename Swarm::Sensor::Ids ids{};
      typename Swarm::Sensor::Numbers numbers{};
      std::copy_n(names, (std::min)(ids.size(), Reading::max_names), ids.begin());
      std::copy_n(reading.values.begin(), Reading::max_values, numbers.begin());
      swarm.add_other(reading.model, reading.time, ids, numbers);
    }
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

  bool names_me(const Swarm& swarm, const Reading& reading) const {
    const auto* names = reading.names.data();
    return std::any_of(names, names + reading.name_count,
                       [&](RobotId name) { return swarm.rig.robot_of(name) == id_; });
  }

  static bool is_of_known_model(const Swarm& swarm, const Reading& reading) {
    return reading.model < swarm.sensors.size() && swarm.sensors[reading.model].arity == reading.name_count &&
           swarm.sensors[reading.model].count == reading.value_count;
  }

  RobotId id_;
  Contacts contacts_;
  Ledger ledger_;
  Packet<dim> own_;
};

}  // namespace rangeguard::detail
