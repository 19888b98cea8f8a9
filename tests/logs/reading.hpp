#pragma once

#include <string>
#include <vector>

#include "common/scratch.hpp"
#include "common/text.hpp"
#include "logs/export.hpp"
#include "logs/log.hpp"
#include "logs/table.hpp"

namespace rangeguard::tools {

/// A log read to its end.
struct Reading {
  explicit Reading(const LogFlags& flags) {
    Log log(flags, Options{});
    for (Sample sample; log.next(sample);) samples.push_back(sample);
    facts = log.facts();
    remarks = log.remarks();
  }

  /// A line for each sample, such as "0.1 a b 5".
  std::string text() const {
    std::string lines;
    for (const Sample& sample : samples) {
      lines += time_text(sample.time);
      for (std::size_t i = 0; i < robots_in(sample.kind); ++i) lines += " " + facts.names[sample.robots[i]];
      for (std::size_t i = 0; i < static_cast<std::size_t>(is_vector(sample.kind) ? facts.dimension : 1);
           ++i) {
        lines += " " + time_text(sample.value[i]);
      }
      lines += "\n";
    }
    return lines;
  }

  std::string warnings() const { return listed(remarks.warnings, 100); }

  std::uint64_t set_aside(const std::string& part_of_cause = "") const {
    std::uint64_t total = 0;
    for (const auto& [cause, count] : remarks.set_aside)
      total += cause.find(part_of_cause) == std::string::npos ? 0 : count;
    return total;
  }

  std::vector<Sample> samples;
  LogFacts facts;
  LogRemarks remarks;
};

/// What --export writes and says.
struct Exported {
  explicit Exported(const LogFlags& flags) {
    const Scratch scratch;
    std::ostringstream said;
    export_log(flags, scratch.path(), said);
    positions = scratch.read("positions.csv");
    ranges = scratch.read("ranges.csv");
    summary = said.str();
  }

  std::string positions, ranges, summary;
};

inline Exported export_positions(const std::string& name, const std::string& bytes,
                                 const std::string& pattern = "") {
  const Scratch scratch;
  LogFlags flags;
  scratch.write(name, bytes);
  flags.positions = {scratch.path(pattern.empty() ? name : pattern)};
  return Exported(flags);
}

inline LogFlags bag_flags(const std::string& path) {
  LogFlags flags;
  flags.bag = path;
  return flags;
}

inline Reading read_csv(const std::string& positions, const std::string& ranges = "time,from,to,range\n",
                        LogFlags flags = {}) {
  const Scratch scratch;
  flags.positions = {scratch.write("positions.csv", positions)};
  flags.ranges = {scratch.write("ranges.csv", ranges)};
  return Reading(flags);
}

}  // namespace rangeguard::tools
