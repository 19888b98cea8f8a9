// Who reports positions, and which of their times belong to the log.
#include <algorithm>
#include <map>
#include <numeric>

#include "common/text.hpp"
#include "logs/limits.hpp"
#include "logs/stream/census.hpp"

namespace rangeguard::tools {
namespace {

constexpr double latest_time = 1e11;  // s; the year 5138, and well within a count of microseconds
constexpr const char* time_advice = ". Remove a stray time, or pass --time-unit if times are not in seconds";

/// One pass over the tables of positions, which sets aside the times outside `window`.
class PositionPass {
 public:
  PositionPass(Census& census, const NamedRig& rig, const Span& window) : census_(census), window_(window) {
    for (const NamedRig::Anchor& anchor : rig.anchors) anchors_.add(anchor.name);
    for (std::size_t i = 0; i < census.tables.size() && census.tables[i].table.kind == SampleKind::position;
         ++i)
      read_table(i);
  }

  /// Makes the tables of `census` undo the steps that this pass met. Returns whether there were any.
  bool undo_steps(Census& census) const {
    ClockSteps all;
    for (std::size_t i = 0; i < census.tables.size(); ++i) {
      TableCensus& source = census.tables[i];
      if (i < steps_.size()) {
        source.clock_steps = steps_[i];
        source.table = on_one_clock(source.table, steps_[i], {});
        all.insert(steps_[i].begin(), steps_[i].end());
      } else {
        source.table = following_steps(source.table, all);
      }
    }
    return !all.empty();
  }

  /// The run of days that holds most positions, if it holds more than half.
  std::optional<Span> main_stretch() const {
    Span run;
    double previous = 0;
    for (const auto& [day, span] : days_) {
      if (day > previous + 1 && 2 * run.rows > census_.positions.rows) break;
      if (day > previous + 1) run = {};
      run.include(span);
      previous = day;
    }
    return 2 * run.rows > census_.positions.rows ? std::optional(run) : std::nullopt;
  }

  void finish(NamedRig& rig) {
    std::vector<RobotId> order(seen_.size());
    std::iota(order.begin(), order.end(), 0);
    std::sort(order.begin(), order.end(),
              [&](RobotId a, RobotId b) { return natural_less(seen_[a], seen_[b]); });
    for (const RobotId id : order) {
      const Reporter& reporter = reporters_[id];
      if (reporter.strays) census_.strays.robots.push_back(seen_[id]);
      if (!reporter.robot.positions.empty()) {
        census_.names.add(seen_[id]);
        census_.robots.push_back(reporter.robot);
      } else if (reporter.strays) {
        census_.strays.lost_robots.push_back(seen_[id]);
      } else if (is_timeless_anchor(reporter, rig)) {
        rig.anchors.push_back({seen_[id], reporter.timeless_place});
        rig.geodetic = census_.geodetic;
        census_.timeless_anchors.push_back(seen_[id]);
      }
    }
  }

 private:
  struct Reporter {
    RobotCensus robot;
    bool strays = false;
    std::uint64_t timeless_rows = 0;
    Point timeless_place{};
  };

  bool is_timeless_anchor(const Reporter& reporter, const NamedRig& rig) const {
    const Point& place = reporter.timeless_place;
    return reporter.timeless_rows == 1 && !census_.positions.empty() && !is_no_fix(place, census_.geodetic) &&
           (census_.dimension == 2 || std::isfinite(place[2])) &&
           (rig.anchors.empty() || rig.geodetic == census_.geodetic);
  }

  void read_table(std::size_t index) {
    TableCensus& source = census_.tables[index];
    LogRemarks unheard;
    const auto reader = source.table.open(unheard);
    StepSurvey survey;
    std::uint64_t rows = 0;
    for (NamedSample row; reader->next(row);) {
      ++rows;
      source.dropped_rows = source.dropped_rows || row.robots[0].empty() || !std::isfinite(row.time);
      if (row.robots[0].empty() || (anchors_.size() > 0 && anchors_.find(row.robots[0]))) continue;
      const Span::End end = {to_microsecond(row.time), index, row.place};
      if (window_.holds(end.time)) source.note_used(end);
      if (row.kind != SampleKind::position) continue;
      const RobotId robot = enrol(source.table, row);
      note_position(source, reporters_[robot], row, end);
      if (std::abs(row.time) <= latest_time) survey.add(robot, row.time, rows, row.place);
    }
    steps_.push_back(survey.steps(seen_));
    source.dropped_rows = source.dropped_rows || !unheard.set_aside.empty();
  }

  void note_position(TableCensus& source, Reporter& reporter, const NamedSample& row, const Span::End& end) {
    if (row.geodetic != census_.geodetic) {
      throw std::runtime_error(source.table.where(row.place) +
                               ": some positions are in latitude and longitude and some in x and y, which "
                               "share no frame");
    }
    if (!std::isfinite(row.time)) {
      ++reporter.timeless_rows;
      reporter.timeless_place = row.value;
      return;
    }
    source.all.include(end);
    if (!window_.holds(end.time)) {
      reporter.strays = true;
      census_.strays.span.include(end);
      return;
    }
    constexpr double day = 86400;  // s
    constexpr std::size_t most_days = 10'000;
    if (const double key = std::floor(end.time / day); days_.size() < most_days || days_.count(key) > 0)
      days_[key].include(end);
    census_.positions.include(end);
    reporter.robot.positions.include(end);
    if (row.geodetic && std::abs(row.value[0]) > 90) census_.has_huge_degrees = true;
    if (is_no_fix(row.value, row.geodetic)) return;
    census_.has_fix = true;
    if (std::isfinite(row.value[2])) census_.dimension = 3;
    FirstFix& first = reporter.robot.first_fix;
    if (end.time < first.time && !is_at_origin(row.value)) first = {end.time, row.value};
  }

  RobotId enrol(const Table& table, const NamedSample& row) {
    if (seen_.size() == 0) census_.geodetic = row.geodetic;
    const RobotId id = seen_.add(row.robots[0]);
    if (id < reporters_.size()) return id;
    if (row.robots[0].size() > limits::name_bytes) {
      throw std::runtime_error(table.where(row.place) + ": the name " + quote(row.robots[0]) +
                               " is longer than the limit of " + counted(limits::name_bytes, "byte"));
    }
    if (seen_.size() > limits::robots) {
      throw std::runtime_error(table.where(row.place) + ": more than the limit of " +
                               counted(limits::robots, "robot") +
                               "; does the robot column hold something else?");
    }
    reporters_.emplace_back();
    return id;
  }

  Census& census_;
  Span window_;
  RobotNames anchors_, seen_;
  std::vector<Reporter> reporters_;
  std::map<double, Span> days_;
  std::vector<ClockSteps> steps_;
};

/// The cause for refusing positions that span these times, if there is one.
std::string past_time_limits(const Census& census) {
  const Span& span = census.positions;
  if (span.empty()) return "";
  for (const Span::End& end : {span.first, span.last}) {
    if (std::abs(end.time) <= latest_time) continue;
    return census.tables[end.table].table.where(end.place) + ": the time " + brief(end.time) +
           " s is beyond any clock" + time_advice;
  }
  if (span.seconds() <= limits::seconds) return "";
  return census.span_text() + ", which is past the limit of " + counted(limits::seconds, "second") +
         time_advice;
}

}  // namespace

void count_positions(Census& census, NamedRig& rig) {
  Census blank = census;
  constexpr double any_time = std::numeric_limits<double>::max();
  const Span always = {{-any_time}, {any_time}};
  std::optional<PositionPass> whole(std::in_place, census, rig, always);
  if (whole->undo_steps(blank)) {
    census = blank;
    whole.emplace(census, rig, always);
  }
  const std::string cause = past_time_limits(census);
  if (cause.empty()) return whole->finish(rig);
  const std::optional<Span> window = whole->main_stretch();
  if (!window) throw std::runtime_error(cause);
  census = blank;
  PositionPass(census, rig, *window).finish(rig);
  if (!past_time_limits(census).empty()) throw std::runtime_error(cause);
}

}  // namespace rangeguard::tools
