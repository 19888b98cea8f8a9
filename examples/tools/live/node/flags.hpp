// The flags that the live programs share.
#pragma once

#include <functional>
#include <limits>
#include <string>
#include <utility>
#include <vector>

#include "common/command_line.hpp"
#include "common/flags.hpp"
#include "live/dds/network.hpp"
#include "live/timing/pacer.hpp"
#include "logs/rig/rig_files.hpp"

namespace rangeguard::tools {

struct NetworkFlags {
  std::string domain;
  std::string interface;
  std::string config_file;
  bool ros = false;
  std::vector<std::pair<std::string, std::string>> remaps;

  /// Without --domain, the domain is ROS_DOMAIN_ID's, as for a ROS 2 node. Warns of what it cannot follow.
  NetworkSettings settings() const;
};

void add_network_flags(CommandLine& line, NetworkFlags& flags);

/// `line.run`, with any `--ros-args` taken out first.
int run_with_ros_arguments(CommandLine& line, int argc, const char* const* argv, NetworkFlags& flags,
                           const std::function<int()>& body);

/// What the station and an agent both take.
struct NodeFlags {
  MonitorFlags monitor;
  int dimension = 3;
  TopicFlags topics;
  FieldFlags fields;
  RigFlags rig;
  std::string mavlink;
  std::string ranges;
  int baud = 0;
  double time_offset = 0;
  bool force = false;
  NetworkFlags network;
  double loss = 0;
  double until = std::numeric_limits<double>::infinity();
  std::string output;
  bool details = false;
  std::string corrected_topic = "/{robot}/corrected";

  PacerSettings pacing(std::optional<double> origin, MessageKind leader) const {
    return {monitor.rate, origin, leader, until, time_offset};
  }
  /// Whether the epoch after the one at `time` would lie beyond --until.
  bool is_last_epoch(double time) const { return time + 1 / monitor.rate > until + 1e-6; }
};

/// Leaves "Output" as the open section of --help.
void add_node_flags(CommandLine& line, NodeFlags& flags);

}  // namespace rangeguard::tools
