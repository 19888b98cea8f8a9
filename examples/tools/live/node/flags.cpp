#include "live/node/flags.hpp"

#include <charconv>
#include <cstdlib>
#include <stdexcept>
#include <string_view>

#include "common/text.hpp"
#include "live/node/process.hpp"
#include "live/node/ros_arguments.hpp"

namespace rangeguard::tools {
namespace {

constexpr std::uint32_t last_domain = 232;  // the ports of the next would pass 65535

std::uint32_t parse_domain(const std::string& source, std::string_view text) {
  std::uint32_t domain = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), domain);
  if (error != std::errc() || end != text.data() + text.size() || domain > last_domain) {
    throw std::invalid_argument(source + " is " + quote(text) + ", not a number from 0 to 232");
  }
  return domain;
}

std::string environment_variable(const char* name) {
  const char* value = std::getenv(name);
  return value == nullptr ? "" : value;
}

}  // namespace

NetworkSettings NetworkFlags::settings() const {
  NetworkSettings network{0, interface, config_file, std::nullopt, remaps};
  if (!domain.empty()) {
    network.domain = parse_domain("--domain", domain);
  } else if (const std::string variable = environment_variable("ROS_DOMAIN_ID"); !variable.empty()) {
    network.domain = parse_domain("ROS_DOMAIN_ID", variable);
  }
  if (ros) {
    network.ros = RosDiscovery::from(environment_variable);
    for (const std::string& warning : network.ros->warnings) say("warning: " + warning);
  }
  return network;
}

int run_with_ros_arguments(CommandLine& line, int argc, const char* const* argv, NetworkFlags& flags,
                           const std::function<int()>& body) {
  const RosArguments arguments(argc, argv);
  flags.remaps = arguments.remaps;
  return line.run(static_cast<int>(arguments.own.size()), arguments.own.data(), [&] {
    if (!arguments.ignored.empty()) {
      say("warning: ignoring " + listed(arguments.ignored) +
          ": of --ros-args only -r /topic:=/other applies, and the settings are flags");
    }
    return body();
  });
}

void add_network_flags(CommandLine& line, NetworkFlags& flags) {
  line.section("Network");
  line.flag("--ros", flags.ros,
            "Find others as a ROS 2 node in this environment would, not on loopback alone");
  line.option("--domain", flags.domain, "N", "DDS domain, in place of ROS_DOMAIN_ID or 0");
  line.option("--interface", flags.interface, "NAME",
              "Use this interface, with multicast, in place of loopback. Plain DDS trusts all who reach it");
  line.option("--dds-config", flags.config_file, "FILE",
              "Further Cyclone DDS settings, such as DDS Security");
}

void add_node_flags(CommandLine& line, NodeFlags& flags) {
  line.section("Input");
  add_topic_flags(line, flags.topics);
  line.option("--mavlink", flags.mavlink, "[HOST:]PORT",
              "Take the positions from MAVLink on UDP, by default on 127.0.0.1");
  const Flag ranges = line.option("--ranges", flags.ranges, "PATH",
                                  "Take the ranges as CSV rows from -, a FIFO or a serial device");
  line.option("--baud", flags.baud, "N", "Speed of that device; 0: as it is").needs(ranges);
  add_rig_flags(line, flags.rig);
  add_field_flags(line, flags.fields);
  line.option("--time-offset", flags.time_offset, "S", "Moves the ranges' stamps onto the positions' clock")
      .within(-1e11, 1e11);
  line.option("--dimension", flags.dimension, "N", "3, or 2 to ignore each pose's z").within(2, 3);
  line.option("--until", flags.until, "TIME", "Stop after the last epoch up to this stamp")
      .within(-1e10, 1e10);
  line.option("--loss", flags.loss, "SHARE", "Drop this share of what others send, as a poor radio would")
      .within(0, 1);
  line.section("Monitor");
  add_monitor_flags(line, flags.monitor);
  add_network_flags(line, flags.network);
  line.section("Output");
  line.option("--output", flags.output, "FILE", "Write the verdicts here, not to standard output");
  line.flag("--details", flags.details,
            "Add the alarm, the reason and the corrected position to each verdict");
  line.option("--corrected-topic", flags.corrected_topic, "PATTERN",
              "Where each corrected position is published");
}

}  // namespace rangeguard::tools
