// Agents never meet to agree on ids, so each robot's id is a hash of its name.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <unordered_map>

#include "common/monitors.hpp"
#include "common/robot_names.hpp"
#include "live/node/process.hpp"

namespace rangeguard::tools {

/// 32-bit FNV-1a. Agents of different builds must agree on it.
constexpr RobotId agent_id(std::string_view name) {
  RobotId hash = 2166136261U;
  for (const char letter : name) hash = (hash ^ static_cast<unsigned char>(letter)) * 16777619U;
  return hash;
}

/// The robots that a program has heard of. Their places in `names` are the ids that its output uses.
class Roster {
 public:
  static constexpr std::size_t most_robots = 10'000;

  explicit Roster(Warnings& warnings) : warnings_(warnings) {}

  const RobotNames& names() const { return names_; }

  /// The place of a name. Gives nothing, and warns, when the roster is full.
  std::optional<RobotId> enrol(const std::string& name);
  /// Enrols a name under its `agent_id`. False, with a warning, if another name has that id.
  bool enrol_agent(const std::string& name);
  /// The settings with the rig's places turned into agents' ids.
  MonitorSettings with_agent_ids(MonitorSettings settings) const;
  /// Turns agents' ids into places. A robot that only its neighbours speak of is named by its id.
  Epoch renumbered(Epoch epoch);

 private:
  std::optional<RobotId> place_of_agent(RobotId id);

  Warnings& warnings_;
  RobotNames names_;
  std::unordered_map<RobotId, RobotId> agent_places_;
};

}  // namespace rangeguard::tools
