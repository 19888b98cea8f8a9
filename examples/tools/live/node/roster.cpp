#include "live/node/roster.hpp"

#include <utility>

#include "common/text.hpp"

namespace rangeguard::tools {

std::optional<RobotId> Roster::enrol(const std::string& name) {
  if (names_.size() < most_robots || names_.find(name)) return names_.add(name);
  warnings_.add("ignoring robots beyond the first " + std::to_string(most_robots));
  return std::nullopt;
}

bool Roster::enrol_agent(const std::string& name) {
  const std::optional<RobotId> place = enrol(name);
  if (!place) return false;
  const RobotId holder = agent_places_.emplace(agent_id(name), *place).first->second;
  if (holder != *place) {
    warnings_.add("ignoring " + quote(name) + ", whose name hashes to the same id as " +
                  quote(names_[holder]) + ": rename one");
  }
  return holder == *place;
}

std::optional<RobotId> Roster::place_of_agent(RobotId id) {
  const auto known = agent_places_.find(id);
  return known != agent_places_.end() ? known->second : enrol("#" + std::to_string(id));
}

MonitorSettings Roster::with_agent_ids(MonitorSettings settings) const {
  for (Rig::Anchor& anchor : settings.rig.anchors) anchor.id = agent_id(names_[anchor.id]);
  for (Rig::Radio& radio : settings.rig.radios) {
    radio.id = agent_id(names_[radio.id]);
    radio.robot = agent_id(names_[radio.robot]);
  }
  return settings;
}

Epoch Roster::renumbered(Epoch epoch) {
  for (std::vector<RobotRow>* rows : {&epoch.robots, &epoch.anchors}) {
    for (RobotRow row : std::exchange(*rows, {})) {
      if (const std::optional<RobotId> place = place_of_agent(row.id)) {
        row.id = *place;
        rows->push_back(row);
      }
    }
  }
  for (const SuspectLink& link : std::exchange(epoch.suspect_links, {})) {
    const std::optional<RobotId> from = place_of_agent(link.from);
    const std::optional<RobotId> to = place_of_agent(link.to);
    if (from && to) epoch.suspect_links.push_back({link.sensor, *from, *to, link.excess});
  }
  return epoch;
}

}  // namespace rangeguard::tools
