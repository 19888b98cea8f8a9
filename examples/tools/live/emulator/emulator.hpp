// Stands in for robots' sensors: it plays a log, or makes ranges from true poses.
#pragma once

#include <cstdint>
#include <limits>
#include <string>
#include <vector>

#include "live/emulator/spoof.hpp"
#include "live/node/flags.hpp"
#include "logs/log.hpp"

namespace rangeguard::tools {

struct EmulatorFlags {
  LogFlags log;  ///< its topics are also those that the emulator publishes
  Options options;
  NetworkFlags network;
  std::vector<PoseSpoof> spoofs;

  int subscribers = 1;
  bool describe = false;
  std::string mavlink;

  std::string truth_topic;
  double rate = 10;
  double reach = std::numeric_limits<double>::infinity();
  std::uint64_t seed = 1;
};

/// Publishes the log's poses and ranges in real time, under its own stamps.
void play_log(const EmulatorFlags& flags);

/// Sends a tlog's telemetry over UDP in real time, and prints the ranges as a radio would.
void play_tlog(const EmulatorFlags& flags);

/// Prints the log's dimension, first and last epoch, topics, files, robots, anchors and radios, one a line.
void describe_log(const EmulatorFlags& flags);

/// Runs until it is stopped.
void emulate_sensors(const EmulatorFlags& flags);

}  // namespace rangeguard::tools
