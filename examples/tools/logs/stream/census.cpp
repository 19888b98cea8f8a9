#include "logs/stream/census.hpp"

#include <algorithm>
#include <unordered_set>

#include "common/text.hpp"
#include "logs/limits.hpp"

namespace rangeguard::tools {
namespace {

constexpr double grace_after_last_position = 10;  // s; a monitor has forgotten every robot by then
constexpr double grace_with_anchors = 3600;       // s; they locate a team that has lost every fix
constexpr std::size_t most_strangers = 100;
constexpr const char* nameless_row = "no time or no robot name";

/// The robot or the anchor that a name in a measurement stands for, or that carries it.
std::optional<RobotId> carrier_of(const Census& census, std::string_view name) {
  if (const Rig::Radio* radio = census.rig.radio(name)) return radio->robot;
  return census.names.find(name);
}

void note_stranger(Census& census, std::string_view name) {
  name = name.substr(0, limits::name_bytes);
  std::vector<std::string>& strangers = census.strangers;
  if (strangers.size() < most_strangers &&
      std::find(strangers.begin(), strangers.end(), name) == strangers.end())
    strangers.emplace_back(name);
}

void note_names(Census& census, TableCensus& source, const NamedSample& row, const Span::End& end) {
  bool all_known = true;
  for (std::size_t i = 0; i < robots_in(row.kind); ++i) {
    const std::optional<RobotId> carrier = carrier_of(census, row.robots[i]);
    all_known = all_known && carrier;
    if (!carrier) note_stranger(census, row.robots[i]);
    if (carrier && *carrier < census.robots.size()) census.robots[*carrier].measurements.include(end);
  }
  source.names_known_robots = source.names_known_robots || all_known;
}

void count_measurements(Census& census, std::size_t index, std::unordered_set<std::uint64_t>& links) {
  TableCensus& source = census.tables[index];
  LogRemarks unheard;
  const auto reader = source.table.open(unheard);
  Sample sample;
  for (NamedSample row; reader->next(row);) {
    if (!has_time_and_names(row)) {
      source.dropped_rows = true;
      continue;
    }
    const Span::End end = {to_microsecond(row.time + source.time_offset), index, row.place};
    source.all.include(end);
    source.has_third_value = source.has_third_value || std::isfinite(row.value[2]);
    note_names(census, source, row, end);
    if (census.admit(source, row, sample) != nullptr) continue;
    source.note_used(end);
    auto link = static_cast<std::uint64_t>(sample.kind);
    for (const RobotId robot : sample.robots) link = link * census.names.size() + robot;
    if (links.insert(link).second && links.size() > limits::links) {
      throw std::runtime_error(source.table.where(row.place) + ": more than the limit of " +
                               counted(limits::links, "link"));
    }
  }
  source.dropped_rows = source.dropped_rows || !unheard.set_aside.empty();
}

void place_rig(Census& census, NamedRig& rig) {
  if (census.geodetic) {
    std::vector<FirstFix> fixes;
    for (const RobotCensus& robot : census.robots) fixes.push_back(robot.first_fix);
    census.frame.emplace(origin_among(fixes));
  }
  if (census.robots.empty()) return;
  RobotNames carriers = census.names;
  for (const NamedRig::Anchor& anchor : rig.anchors) {
    carriers.add(anchor.name);
    census.flattens_anchors =
        census.flattens_anchors || (census.dimension == 2 && std::abs(anchor.position[2]) > 0);
  }
  const auto is_orphan = [&](const NamedRig::Radio& radio) { return !carriers.find(radio.robot); };
  rig.radios.erase(std::remove_if(rig.radios.begin(), rig.radios.end(), is_orphan), rig.radios.end());
  census.rig = PlacedRig(rig, census.frame, census.dimension, census.names);
}

const char* admit_own_report(const Census& census, const NamedSample& row, Sample& sample) {
  const std::optional<RobotId> robot = census.names.find(row.robots[0]);
  const bool known = robot && *robot < census.robots.size();
  if (known && census.positions.holds(sample.time)) {
    sample.robots[0] = *robot;
    return nullptr;
  }
  if (row.kind == SampleKind::attitude) return "";
  return census.positions.holds(sample.time) || (robot && !known) ? "position of an anchor"
                                                                  : "stamped days from the rest of the log";
}

}  // namespace

void TableCensus::note_used(const Span::End& row) {
  lateness = std::max(lateness, used.last.time - row.time);
  used.include(row);
}

std::string Census::span_text() const {
  const auto at = [&](const Span::End& end) {
    const Table& table = tables[end.table].table;
    const std::string place = table.place_word + " " + std::to_string(end.place);
    return time_text(end.time) + " s (" +
           (end.table == positions.first.table ? place : table.where(end.place)) + ")";
  };
  return tables[positions.first.table].table.name + ": positions run from " + at(positions.first) + " to " +
         at(positions.last);
}

const char* Census::admit(const TableCensus& source, const NamedSample& row, Sample& sample) const {
  if (!has_time_and_names(row)) {
    const bool listed_anchor =
        row.kind == SampleKind::position &&
        std::count(timeless_anchors.begin(), timeless_anchors.end(), row.robots[0]) > 0;
    return listed_anchor || row.kind == SampleKind::attitude ? "" : nameless_row;
  }
  sample = {row.kind,    to_microsecond(row.time + source.time_offset), {}, row.value, row.accuracy,
            row.attitude};
  if (!is_measurement(row.kind)) return admit_own_report(*this, row, sample);
  for (std::size_t i = 0; i < robots_in(sample.kind); ++i) {
    const Rig::Radio* radio = sample.kind == SampleKind::range ? rig.radio(row.robots[i]) : nullptr;
    const std::optional<RobotId> end = radio != nullptr ? radio->id : carrier_of(*this, row.robots[i]);
    if (!end) return "names a robot that reports no position";
    sample.robots[i] = *end;
  }
  if (sample.time < positions.first.time) return "measured before the first position";
  if (sample.time >
      positions.last.time + (rig.rig().anchors.empty() ? grace_after_last_position : grace_with_anchors))
    return "measured long after the last position";
  const std::size_t width = is_vector(sample.kind) ? static_cast<std::size_t>(dimension) : 1;
  for (std::size_t i = 0; i < sample.value.size(); ++i) {
    if (i >= width) sample.value[i] = 0;
    if (!std::isfinite(sample.value[i])) return "no reading: empty, NaN or infinite";
  }
  return sample.kind == SampleKind::range ? failed_range_cause(sample.value[0]) : nullptr;
}

Census take_census(const std::vector<Table>& tables, double time_offset, const NamedRig& rig,
                   const std::map<std::string, double>& clock_offsets) {
  Census census;
  for (const Table& table : tables) {
    TableCensus& source = census.tables.emplace_back();
    source.table = is_measurement(table.kind) ? table : on_one_clock(table, {}, clock_offsets);
    source.time_offset = is_measurement(table.kind) ? time_offset : 0;
  }
  NamedRig whole_rig = rig;
  count_positions(census, whole_rig);
  place_rig(census, whole_rig);
  std::unordered_set<std::uint64_t> links;
  for (std::size_t i = 0; i < tables.size(); ++i) {
    if (is_measurement(tables[i].kind)) count_measurements(census, i, links);
  }
  std::sort(census.strangers.begin(), census.strangers.end(), natural_less);
  return census;
}

}  // namespace rangeguard::tools
