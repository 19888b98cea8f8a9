#include "logs/stream/merged.hpp"

#include <algorithm>
#include <tuple>

#include "common/text.hpp"
#include "logs/limits.hpp"

namespace rangeguard::tools {
namespace {

std::vector<FirstFix> first_fixes_in(const Census& census) {
  std::vector<FirstFix> fixes;
  for (const RobotCensus& robot : census.robots) fixes.push_back(robot.first_fix);
  return fixes;
}

/// At one time, an attitude comes before its position, and that before the measurements.
int turn_of(SampleKind kind) {
  return kind == SampleKind::attitude ? -1 : static_cast<int>(kind);
}

}  // namespace

MergedTables::Held::Held(const Sample& sample, std::uint64_t order)
    : time(sample.time),
      numbers{sample.value[0], sample.value[1], sample.value[2], sample.accuracy.horizontal,
              sample.accuracy.vertical},
      robots(sample.robots),
      kind(sample.kind),
      arrival(order) {
  if (kind == SampleKind::attitude)
    std::copy(sample.attitude.begin(), sample.attitude.end(), numbers.begin());
}

Sample MergedTables::Held::sample() const {
  const auto [a, b, c, d, e] = numbers;
  if (kind == SampleKind::attitude) return {kind, time, robots, {}, {}, {a, b, c, d}};
  return {kind, time, robots, {a, b, c}, {d, e}};
}

bool MergedTables::Held::operator>(const Held& other) const {
  if (time != other.time) return time > other.time;
  if (kind != other.kind) return turn_of(kind) > turn_of(other.kind);
  return std::tie(robots[0], robots[1], robots[2], arrival) >
         std::tie(other.robots[0], other.robots[1], other.robots[2], other.arrival);
}

bool MergedTables::Open::operator>(const Open& other) const {
  return std::tie(horizon, table) > std::tie(other.horizon, other.table);
}

MergedTables::MergedTables(const Census& census, const Options& options, LogRemarks& remarks)
    : census_(census),
      remarks_(remarks),
      fixes_(first_fixes_in(census), census.frame, census.dimension, options.alert_limit, census.rig.rig()) {
  for (const TableCensus& source : census.tables) {
    open_.push({-std::numeric_limits<double>::infinity(), readers_.size()});
    readers_.push_back(source.table.open(remarks));
  }
}

/// Reads until the table's horizon moves.
void MergedTables::read_from(Open open) {
  const TableCensus& source = census_.tables[open.table];
  Sample sample;
  for (NamedSample row; readers_[open.table]->next(row);) {
    if (const char* cause = census_.admit(source, row, sample)) {
      if (*cause != '\0') ++remarks_.set_aside[cause];
      continue;
    }
    if (held_.size() >= limits::rows_held_for_sorting) {
      throw std::runtime_error(source.table.name + ": more than the limit of " +
                               counted(limits::rows_held_for_sorting, "row") +
                               " are out of order; sort it by time");
    }
    held_.emplace(sample, arrivals_++);
    constexpr double rounding = 1e-6;  // s
    const double horizon = sample.time - source.lateness - (source.lateness > 0 ? rounding : 0);
    if (horizon > open.horizon) return open_.push({horizon, open.table});
  }
  readers_[open.table].reset();
}

bool MergedTables::next(Sample& sample) {
  while (!open_.empty() && (held_.empty() || held_.top().time >= open_.top().horizon)) {
    const Open earliest = open_.top();
    open_.pop();
    read_from(earliest);
  }
  if (held_.empty()) return false;
  sample = held_.top().sample();
  held_.pop();
  if (sample.kind == SampleKind::range) fixes_.hear(sample);
  if (sample.kind == SampleKind::position && !fixes_.clean(sample))
    ++remarks_.set_aside["no fix: NaN, zero or a stock value"];
  return true;
}

}  // namespace rangeguard::tools
