// A recorded flight, from any of its files, as one stream of samples in time order.
#pragma once

#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "common/command_line.hpp"
#include "common/flags.hpp"
#include "common/robot_names.hpp"
#include "common/samples.hpp"
#include "logs/remarks.hpp"
#include "logs/rig/rig_files.hpp"
#include "logs/rows/field_flags.hpp"

namespace rangeguard::tools {

/// Where a log is, and how to read it. What is empty is absent, or left to the files.
struct LogFlags : FieldFlags {
  std::vector<std::string> positions, ranges;
  std::string bearings, tdoa, angles;
  RigFlags rig;
  std::string bag;
  TopicFlags topics;
  double time_offset = 0;                  ///< s added to the time of every measurement, and of no position
  std::vector<std::string> clock_offsets;  ///< each "ROBOT=S": that robot's positions are stamped S s ahead
  bool force = false;                      ///< warn of a likely mistake instead of refusing the log

  /// Whether no input is named.
  bool empty() const;
  bool has_measurement_files() const;
  /// Throws std::runtime_error if one is malformed.
  std::map<std::string, double> clock_offsets_by_robot() const;
};

/// Adds a flag for each field, the topic patterns included.
void add_log_flags(CommandLine& line, LogFlags& flags);

/// What is known of a log as soon as it is open.
struct LogFacts {
  RobotNames names;  ///< the robots that report positions, in natural order; then anchors; then radios
  Rig rig;
  std::optional<LocalFrame> frame;  ///< if the positions are in latitude and longitude
  int dimension = 3;
  double start = 0;                  ///< the time of the first position
  double last_position = 0;          ///< the time of the last
  double end = 0;                    ///< the time of the last sample
  std::string span;                  ///< the times of those two positions and where they stand, in words
  std::vector<std::string> files;    ///< all that it reads
  std::vector<std::string> choices;  ///< that were made for the user, in words
  bool mistaken = false;             ///< a warning names a mistake that explains the misfits of its opening

  std::size_t robot_count() const { return names.size() - rig.anchors.size() - rig.radios.size(); }
  bool is_robot(RobotId id) const { return id < robot_count(); }
};

/// Throws std::runtime_error with the file, the line and the cause when the input cannot be read, is past a
/// limit, or shows a mistake that would make its verdicts wrong.
class Log {
 public:
  /// Reads the input through once, so that most faults come to light before the first sample. The sigmas and
  /// the alert limit in `options` say what counts as disagreement.
  Log(const LogFlags& flags, const Options& options);
  ~Log();
  Log(const Log&) = delete;
  Log& operator=(const Log&) = delete;

  const LogFacts& facts() const;
  const LogRemarks& remarks() const;

  /// The next sample, in SI units and the log's own time to the microsecond; at one time, attitudes and
  /// then positions come first. A position without a fix has NaN coordinates. False at the end.
  bool next(Sample& sample);

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace rangeguard::tools
