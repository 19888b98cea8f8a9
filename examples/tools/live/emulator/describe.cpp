#include <fmt/core.h>

#include "common/text.hpp"
#include "live/emulator/emulator.hpp"
#include "live/node/topics.hpp"
#include "replay/epochs.hpp"

namespace rangeguard::tools {

void describe_log(const EmulatorFlags& flags) {
  const Log log(flags.log, flags.options);
  const LogFacts& facts = log.facts();
  const EpochClock clock(facts, flags.rate);
  const TopicFlags topics = publishable(flags.log.topics);
  std::string text =
      fmt::format("dimension {}\nstart {}\nend {}\npose-topic {}\nrange-topic {}\n", facts.dimension,
                  time_text(facts.start), time_text(clock.log_time_at(clock.count() - 1)),
                  printable(topics.pose), printable(topics.range));
  for (const std::string& file : facts.files) text += "file " + printable(file) + '\n';
  for (RobotId id = 0; id < facts.robot_count(); ++id) text += "robot " + printable(facts.names[id]) + '\n';
  // As rows of the files that --anchors and --radios take, in the frame that the poses are played in.
  for (const auto& [id, at] : facts.rig.anchors) {
    text += fmt::format("anchor {},{},{},{}\n", csv_cell(facts.names[id]), at[0], at[1], at[2]);
  }
  for (const auto& [id, robot, at] : facts.rig.radios) {
    text += fmt::format("radio {},{},{},{},{}\n", csv_cell(facts.names[id]), csv_cell(facts.names[robot]),
                        at[0], at[1], at[2]);
  }
  fmt::print("{}", text);
}

}  // namespace rangeguard::tools
