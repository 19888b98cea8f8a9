// One function for each format. Each adds the tables that it finds, and throws std::runtime_error with the
// cause if there is none.
#pragma once

#include <string>

#include "logs/files/bytes.hpp"
#include "logs/inputs.hpp"

namespace rangeguard::tools {

/// A file that was given for one kind of sample.
struct InputFile {
  ByteSource bytes;
  std::string path;
  std::string name;  ///< printable
  SampleKind kind;
  MatchOptions options;

  /// The robot that a flag or a pattern in the path names, or else nothing.
  std::string given_robot() const;
  /// For a file that holds one robot: that, or else the file's stem.
  std::string robot() const;
};

/// The kinds that `flags` does not take from other files. Under `whole`, each that a replay needs must be
/// there.
void add_bag(const LogFlags& flags, bool whole, Inputs& inputs);

void add_ulog(const InputFile& file, const LogFlags& flags, Inputs& inputs);

// These give positions alone.
void add_tlog(const InputFile& file, Inputs& inputs);
void add_ardupilot(const InputFile& file, const LogFlags& flags, Inputs& inputs);
void add_nmea(const InputFile& file, Inputs& inputs);
void add_rtklib(const InputFile& file, Inputs& inputs);

/// PlotJuggler's export, with a column for each field of each topic. False if the file is another CSV table.
bool add_wide_csv(const InputFile& file, const LogFlags& flags, Inputs& inputs);

}  // namespace rangeguard::tools
