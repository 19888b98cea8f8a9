// Flags that several tools share, so that they are spelled and explained alike.
#pragma once

#include <string>

#include "common/command_line.hpp"
#include "common/monitors.hpp"

namespace rangeguard::tools {

struct MonitorFlags {
  Options options;
  std::string method = "robust";
  double rate = 10;  ///< epochs a second

  MonitorSettings settings(int dimension) const;
};

/// --position-sigma, --vertical-sigma, --range-sigma, --alert-limit, --method and --rate.
void add_monitor_flags(CommandLine& line, MonitorFlags& flags);

/// --bearing-sigma, --tdoa-sigma and --angle-sigma.
void add_other_sensor_flags(CommandLine& line, Options& options);

struct TopicFlags {
  std::string pose = "/{robot}/pose";
  std::string range = "/{from}/range/{to}";
};

/// --pose-topic and --range-topic.
void add_topic_flags(CommandLine& line, TopicFlags& flags);

}  // namespace rangeguard::tools
