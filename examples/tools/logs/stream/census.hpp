// The first pass over a log: who is in it, when, and how far out of order.
#pragma once

#include <cmath>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "common/robot_names.hpp"
#include "logs/rig/rig_files.hpp"
#include "logs/stream/clock_steps.hpp"
#include "logs/stream/fixes.hpp"
#include "logs/stream/span.hpp"
#include "logs/table.hpp"

namespace rangeguard::tools {

struct TableCensus {
  Table table;             ///< with the clocks put right
  ClockSteps clock_steps;  ///< that were found in it
  double time_offset = 0;
  Span all;                   ///< every row that has a time and its names
  Span used;                  ///< the rows that the stream will give
  double lateness = 0;        ///< s by which one of those may come after a later one
  bool dropped_rows = false;  ///< that the reader could not make out, or that lack a time or a name
  bool has_third_value = false;
  bool names_known_robots = false;  ///< in at least one row

  void note_used(const Span::End& row);
};

struct RobotCensus {
  FirstFix first_fix;
  Span positions;
  Span measurements;  ///< that name it or one of its radios
};

/// Positions whose times lie days from the rest of the log.
struct Strays {
  Span span;
  std::vector<std::string> robots;
  std::vector<std::string> lost_robots;  ///< that have no other position
};

struct Census {
  std::vector<TableCensus> tables;  ///< those of positions first
  /// The robots in natural order, so that the order of rows changes nothing; then anchors; then radios.
  RobotNames names;
  std::vector<RobotCensus> robots;
  PlacedRig rig;
  std::optional<LocalFrame> frame;
  Span positions;
  Strays strays;
  std::vector<std::string> timeless_anchors;  ///< listed among the positions, once and with no time
  std::vector<std::string> strangers;         ///< the first of the names that only measurements have
  int dimension = 2;
  bool geodetic = false;
  bool has_fix = false;
  bool has_huge_degrees = false;  ///< as counts of 1e-7 degrees are
  bool flattens_anchors = false;  ///< they have heights, and the positions have none

  /// The times of the first and last positions and where they stand, in words.
  std::string span_text() const;

  /// Makes a sample of a row, or else gives the cause for setting it aside. An empty cause needs no count.
  const char* admit(const TableCensus& source, const NamedSample& row, Sample& sample) const;
};

/// `tables` has the positions first. Throws std::runtime_error if they cannot be read or are past a limit.
/// `clock_offsets` are the seconds by which the stamps of some robots' positions are known to be ahead.
Census take_census(const std::vector<Table>& tables, double time_offset, const NamedRig& rig = {},
                   const std::map<std::string, double>& clock_offsets = {});

/// The first step of `take_census`. It undoes the steps of clocks, and adds timeless anchors to the rig.
void count_positions(Census& census, NamedRig& rig);

/// Times are kept to the microsecond, which a double still resolves at Unix times. So a log gives the same
/// verdicts whichever way its times are written.
inline double to_microsecond(double time) {
  return std::abs(time) < 1e12 ? std::rint(time * 1e6) / 1e6 : time;
}

}  // namespace rangeguard::tools
