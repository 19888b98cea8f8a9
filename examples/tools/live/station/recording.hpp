// The station's input, as the two CSV files that replay reads.
#pragma once

#include <string>

#include "live/dds/message.hpp"
#include "live/node/live_file.hpp"
#include "logs/rig/rig_files.hpp"

namespace rangeguard::tools {

/// Writes positions.csv and ranges.csv with every digit, so that replay reads the very same numbers.
class InputRecording {
 public:
  /// Creates the folder. An earlier recording in it is kept: the new files are then positions-2.csv and
  /// ranges-2.csv, and so on.
  InputRecording(const std::string& folder, int dimension);
  /// Gives a recording without positions its header.
  ~InputRecording();

  void add(const Message& message);
  void flush();

  /// Replay's flags for these files.
  std::string replay_flags(const RigFlags& rig) const;

 private:
  struct Paths {
    std::string positions;
    std::string ranges;
  };
  static Paths unused_paths(const std::string& folder);

  void start_positions(bool geodetic);

  int dimension_;
  bool has_header_ = false;
  Paths paths_;
  LiveFile positions_;
  LiveFile ranges_;
};

}  // namespace rangeguard::tools
