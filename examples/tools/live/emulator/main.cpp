#include <stdexcept>

#include "live/emulator/emulator.hpp"

namespace rangeguard::tools {
namespace {

void add_emulator_flags(CommandLine& line, EmulatorFlags& flags, std::vector<std::string>& spoofs) {
  line.option("--spoof", spoofs, "ROBOT:X,Y[,Z][@S]",
              "Offset a robot's poses by these metres, from S seconds on");
  line.option("--position-sigma", flags.options.position_sigma, "M",
              "Noise to add to true poses, or that a log has")
      .within(0, 1e9);
  line.option("--range-sigma", flags.options.range_sigma, "M",
              "Noise to add to true ranges, or that a log has")
      .within(0, 1e9);

  line.section("Emulating radios");
  line.option("--truth-topic", flags.truth_topic, "PATTERN",
              "Topics of the true poses, with {robot} for the name");
  line.option("--reach", flags.reach, "M", "Longest range that a radio measures").within(0, 1e9);
  line.option("--rate", flags.rate, "HZ", "Ranges a second on each link").within(0.001, 10000);
  line.option("--seed", flags.seed, "N", "Seed of the noise");

  line.section("Playing a log");
  line.option("--subscribers", flags.subscribers, "N", "Wait until each pose has this many").within(0, 1000);
  line.flag("--describe", flags.describe,
            "Print the log's dimension, first and last epoch, topics, files and robots instead");
  line.option("--mavlink", flags.mavlink, "[HOST:]PORT",
              "Send a tlog there over UDP, and print the ranges, in place of DDS");
  line.option("--alert-limit", flags.options.alert_limit, "M", "Disagreement that a check of the log allows")
      .within(1e-9, 1e9);
  add_log_flags(line, flags.log);
  add_network_flags(line, flags.network);
}

void run_emulator(const EmulatorFlags& flags) {
  if (flags.log.empty() == flags.truth_topic.empty()) {
    throw std::invalid_argument("give either --truth-topic, or a log with --positions and --ranges or --bag");
  }
  if (!flags.log.bearings.empty() || !flags.log.tdoa.empty() || !flags.log.angles.empty()) {
    throw std::invalid_argument(
        "only poses and ranges travel over DDS; rangeguard-replay takes the other sensors");
  }
  if (flags.describe) {
    describe_log(flags);
  } else if (!flags.mavlink.empty()) {
    play_tlog(flags);
  } else if (flags.truth_topic.empty()) {
    play_log(flags);
  } else {
    emulate_sensors(flags);
  }
}

}  // namespace
}  // namespace rangeguard::tools

int main(int argc, char** argv) {
  using namespace rangeguard::tools;
  CommandLine line(
      "rangeguard-emulator",
      "Publishes poses and ranges on DDS: made from true poses, with noise, or played from a log.");
  EmulatorFlags flags;
  std::vector<std::string> spoofs;
  add_emulator_flags(line, flags, spoofs);
  return run_with_ros_arguments(line, argc, argv, flags.network, [&] {
    for (const std::string& spoof : spoofs) flags.spoofs.push_back(PoseSpoof::parse(spoof));
    run_emulator(flags);
    return exit_done;
  });
}
