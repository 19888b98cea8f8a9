// Where a program looks for others: on loopback, on one interface, or wherever a ROS 2 node would.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <utility>
#include <vector>

namespace rangeguard::tools {

/// What the environment tells a ROS 2 node about discovery.
struct RosDiscovery {
  /// ROS_AUTOMATIC_DISCOVERY_RANGE's values, and Humble's ROS_LOCALHOST_ONLY. That keeps to the loopback
  /// interface, whereas a `localhost` node uses the real one and only refrains from multicast.
  enum class Range : std::uint8_t { subnet, localhost, off, system_default, loopback };
  /// Gives a variable's value, or nothing if it is unset.
  using Environment = std::function<std::string(const char* name)>;

  static RosDiscovery from(const Environment& variable);

  Range range = Range::subnet;
  std::vector<std::string> peers;
  std::string cyclone_uri;
  std::string variables;              ///< those that were set, as NAME=value
  std::vector<std::string> warnings;  ///< about settings that cannot be followed
};

struct NetworkSettings {
  std::uint32_t domain = 0;
  std::string interface;    ///< empty for loopback alone, or for Cyclone's choice under `ros`
  std::string config_file;  ///< further Cyclone DDS settings, such as DDS Security's
  std::optional<RosDiscovery> ros;
  std::vector<std::pair<std::string, std::string>> remaps;  ///< a topic's name here, and on the network

  bool loopback_only() const;
};

/// The settings in Cyclone's own terms. Without `ros`, CYCLONEDDS_URI plays no part: many ROS 2 users have it
/// set, and it would open other interfaces unasked.
std::string cyclone_config(const NetworkSettings& settings);

/// What to try when nobody is heard with these settings.
std::string discovery_advice(const NetworkSettings& settings);

}  // namespace rangeguard::tools
