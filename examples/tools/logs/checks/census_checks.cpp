#include "logs/checks/census_checks.hpp"

#include <cctype>
#include <cmath>
#include <map>

#include "common/text.hpp"
#include "logs/rows/values.hpp"

namespace rangeguard::tools {
namespace {

template <class Test>
std::vector<std::string> names_where(const Census& census, Test test) {
  std::vector<std::string> names;
  for (RobotId robot = 0; robot < census.robots.size(); ++robot) {
    if (test(census.robots[robot])) names.push_back(census.names[robot]);
  }
  return names;
}

std::vector<std::string> unmeasured_names(const Census& census) {
  return names_where(census, [](const RobotCensus& robot) { return robot.measurements.empty(); });
}

/// All the tables of one kind, as one.
TableCensus joined_tables(const Census& census, SampleKind kind) {
  TableCensus whole;
  std::vector<std::string> names;
  for (const TableCensus& source : census.tables) {
    if (source.table.kind != kind) continue;
    names.push_back(source.table.name);
    whole.time_offset = source.time_offset;
    whole.all.include(source.all);
    whole.used.include(source.used);
    whole.names_known_robots = whole.names_known_robots || source.names_known_robots;
  }
  whole.table.kind = kind;
  whole.table.name = listed(names, 3);
  return whole;
}

void check_clocks(const Span& positions, const TableCensus& source, Findings& findings) {
  const Span& own = source.all;
  const std::string both = "The positions run from " + time_text(positions.first.time) + " to " +
                           time_text(positions.last.time) + " s and the " + plural(source.table.kind) +
                           " from " + time_text(own.first.time) + " to " + time_text(own.last.time) + " s";
  const double shift = positions.first.time - own.first.time;
  const std::string cure = "pass --time-offset " + time_text(source.time_offset + shift) + ".";
  constexpr double slack = 1;  // s between two loggers that start or stop together
  const double powers_of_ten = std::abs(std::log10(own.seconds() / positions.seconds()));
  const bool thousandfold = powers_of_ten > 2 && std::abs(std::remainder(powers_of_ten, 3)) < 0.05;
  const bool mostly_unused = 2 * source.used.rows < own.rows || own.seconds() < positions.seconds();
  if (thousandfold && mostly_unused) {
    findings.push_back(
        {both + ", so their clocks seem to count in different units. Name the unit in each header, "
                "as in 'time [ms]', or remove a stray time.",
         true});
  } else if (own.first.time > positions.last.time + slack || own.last.time < positions.first.time) {
    findings.push_back({both + ", so they are on different clocks. If they began together, " + cure, true});
  } else if (std::abs(shift) > 5 * slack && std::abs(positions.last.time - own.last.time - shift) < slack) {
    findings.push_back({both + ". If that is because their clocks differ, " + cure});
  }
}

/// The name without letter case, punctuation and leading zeros.
std::string bare_name(const std::string& name) {
  std::string bare;
  for (const char letter : lower_case(name)) {
    const auto byte = static_cast<unsigned char>(letter);
    const bool leading_zero = letter == '0' && (bare.empty() || bare.back() > '9');
    if (!leading_zero && (byte >= 0x80 || std::isalpha(byte) != 0 || std::isdigit(byte) != 0)) bare += letter;
  }
  return bare;
}

/// Two spellings of one name, of which at most one is a robot that is both placed and measured.
void check_spellings(const Census& census, Findings& findings) {
  std::map<std::string, std::string> doubtful;
  for (const std::string& name : unmeasured_names(census)) doubtful.emplace(bare_name(name), name);
  for (const std::string& name : census.strangers) doubtful[bare_name(name)] = name;
  for (RobotId robot = 0; robot < census.names.size() && !doubtful.empty(); ++robot) {
    const std::string& name = census.names[robot];
    const auto twin = doubtful.find(bare_name(name));
    if (twin == doubtful.end() || twin->second == name) continue;
    findings.push_back({quote(name) + " and " + quote(twin->second) +
                        " count as two robots. If they are one, spell them alike."});
    return;
  }
}

void check_table(const Census& census, const TableCensus& source, Findings& findings) {
  const std::string what = plural(source.table.kind);
  if (source.all.empty()) {
    const std::string text = source.table.name + " holds no " + what;
    findings.push_back(
        {text + (source.dropped_rows ? " that can be used: each is malformed, or lacks its time or "
                                       "a robot's name."
                                     : "."),
         source.dropped_rows});
  } else if (source.table.kind == SampleKind::bearing && source.has_third_value != (census.dimension == 3)) {
    findings.push_back(
        {"Of the positions and the bearings, only one has a z. Give it to both or to neither.", true});
  }
}

void check_measurements(const Census& census, const TableCensus& source, Findings& findings) {
  if (source.all.empty()) return;
  const std::string what = plural(source.table.kind);
  if (!source.names_known_robots) {
    const auto all = names_where(census, [](const RobotCensus&) { return true; });
    findings.push_back(
        {"The robot names do not match: none of the " + what + " in " + source.table.name +
             " is between robots with positions. The " + what + " name " + listed(census.strangers) +
             "; the positions name " + listed(all) +
             ". Names of radios go to --radios, and fixed points to --anchors." +
             (all.size() == 1 ? " If a column tells robots apart, pass --position-fields robot=COLUMN." : ""),
         true});
  }
  check_clocks(census.positions, source, findings);
}

void check_names(const Census& census, Findings& findings) {
  if (const std::string both = unmatched_names(census); !both.empty()) {
    findings.push_back({"Some robot names may not match: " + both + "."});
  } else if (!census.strangers.empty()) {
    findings.push_back({"These robots are measured but report no position: " + listed(census.strangers) +
                        ". If they are fixed points or radios, give them with --anchors or --radios."});
  } else if (const auto alone = unmeasured_names(census); !alone.empty()) {
    findings.push_back(
        {"No measurement names these robots, so they stay unverified: " + listed(alone) + "."});
  }
  check_spellings(census, findings);
  const auto fixless =
      names_where(census, [](const RobotCensus& robot) { return std::isinf(robot.first_fix.time); });
  if (!fixless.empty()) {
    findings.push_back({"These robots report nothing but zeros or no fix: " + listed(fixless) +
                        ". Zeros throughout are taken for a real place."});
  }
}

void check_anchors(const Census& census, Findings& findings) {
  constexpr double long_silence = 5;  // s
  // It may as well be a robot that lost its fix, so it is not trusted unasked.
  const auto once = names_where(census, [](const RobotCensus& robot) {
    return robot.positions.rows == 1 && robot.measurements.seconds() > long_silence;
  });
  if (!once.empty()) {
    findings.push_back(
        {"These report one position only, though they are measured for long: " + listed(once) +
         ". They count as robots that lost their fix. If they are fixed points, list them in a "
         "file of anchor,x,y[,z] and pass it with --anchors."});
  }
  if (!census.timeless_anchors.empty()) {
    findings.push_back(
        {"These have one position and no time, and are taken for anchors, as under --anchors: " +
         listed(census.timeless_anchors) + "."});
  }
  if (census.flattens_anchors) {
    findings.push_back(
        {"The positions have no height, so the anchors' heights are not used. Ranges to an anchor "
         "above or below the robots will read long: give the positions a z."});
  }
}

void check_strays(const Census& census, Findings& findings) {
  const Strays& strays = census.strays;
  if (strays.span.empty()) return;
  const Span::End& first = strays.span.first;
  const std::string text = counted(strays.span.rows, "position") + " of " + listed(strays.robots) +
                           " are stamped days from the rest, and are set aside. The earliest is at " +
                           brief(first.time) + " s (" + census.tables[first.table].table.where(first.place) +
                           ").";
  if (strays.lost_robots.empty()) return findings.push_back({text});
  findings.push_back({text + " That leaves nothing of " + listed(strays.lost_robots) +
                          ": all robots' positions must be on one clock.",
                      true});
}

std::string step_text(const ClockStep& step, const Table& table) {
  const std::string offset = time_text(std::round(100 * std::abs(step.offset)) / 100) + " s " +
                             (step.offset > 0 ? "ahead" : "behind");
  if (step.row_before == 0) return offset + " at first";
  return (step.offset == 0 ? "right again" : offset) + " from " +
         time_text(std::round(100 * step.time()) / 100) + " s (" + table.where(step.place) + ")";
}

void check_clock_steps(const Census& census, Findings& findings) {
  std::vector<std::string> robots;
  for (const TableCensus& source : census.tables) {
    for (const auto& [robot, steps] : source.clock_steps) {
      std::string text = "the stamps of " + robot + " are " + step_text(steps[0], source.table);
      if (steps.size() > 1) text += " and " + step_text(steps[1], source.table);
      if (steps.size() > 2) text += ", with " + counted(steps.size() - 2, "more step");
      robots.push_back(text);
    }
  }
  if (robots.empty()) return;
  findings.push_back({"A clock stepped: " + listed(robots, 4) +
                      ". Such positions are judged at the moment that the order of the rows gives them. Time "
                      "servers step clocks, and so do spoofers."});
}

/// A robot whose positions last as long as its measurements, but too far from them to be laid side by side.
void check_distant_clocks(const Census& census, Findings& findings) {
  constexpr double far = 60;  // s
  std::vector<std::string> robots;
  std::string flags;
  for (RobotId id = 0; id < census.robots.size(); ++id) {
    const Span &own = census.robots[id].positions, &measured = census.robots[id].measurements;
    const double lead = own.first.time - measured.first.time;
    if (measured.empty() || std::abs(lead) < std::min(far, measured.seconds()) ||
        !(std::abs(own.seconds() - measured.seconds()) < 0.1 * std::min(std::abs(lead), own.seconds())))
      continue;
    robots.push_back(census.names[id]);
    flags += " --clock-offset " + printable(robots.back()) + "=" + time_text(std::round(10 * lead) / 10);
  }
  if (robots.empty() || robots.size() == census.robots.size()) return;
  findings.push_back(
      {"The positions of " + listed(robots) +
           " last as long as their measurements but are stamped at another time, so they are on "
           "another clock. If both began together, add" +
           flags + ".",
       true});
}

}  // namespace

Findings check_census(const Census& census) {
  Findings findings;
  for (const TableCensus& source : census.tables) {
    if (!census.robots.empty() || !is_measurement(source.table.kind)) check_table(census, source, findings);
  }
  if (census.robots.empty()) return findings;
  if (!census.has_fix) {
    findings.push_back(
        {"No position in " + joined_tables(census, SampleKind::position).table.name +
             " has a fix: each is marked invalid, empty, NaN, out of range or a stock value." +
             (census.has_huge_degrees ? " If they count 1e-7 degrees, name the columns lat_e7 and lon_e7."
                                      : ""),
         true});
  }
  check_clock_steps(census, findings);
  check_strays(census, findings);
  check_distant_clocks(census, findings);
  for (const SampleKind kind : measurement_kinds)
    check_measurements(census, joined_tables(census, kind), findings);
  check_names(census, findings);
  check_anchors(census, findings);
  return findings;
}

std::string unmatched_names(const Census& census) {
  const std::vector<std::string> alone = unmeasured_names(census);
  if (alone.empty() || census.strangers.empty()) return "";
  return "only the measurements name " + listed(census.strangers) + ", and only the positions name " +
         listed(alone);
}

}  // namespace rangeguard::tools
