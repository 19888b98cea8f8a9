#include "logs/stream/clock_steps.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace rangeguard::tools {
namespace {

constexpr double least_step = 0.5;          // s; a network's jitter stays below it
constexpr double doubting_time = 1;         // s of rows that settle a break,
constexpr std::uint64_t doubting_rows = 5;  // and so many of them
constexpr std::size_t most_steps = 1000;

/// Gives each row of a table to `retime`, with its number. A copy of `retime` serves each reading.
template <class Retime>
Table retimed(const Table& table, Retime retime) {
  struct Reader : TableReader {
    Reader(std::unique_ptr<TableReader> source, Retime change)
        : rows(std::move(source)), retime(std::move(change)) {}
    bool next(NamedSample& row) override {
      if (!rows->next(row)) return false;
      retime(row, ++count);
      return true;
    }
    std::unique_ptr<TableReader> rows;
    Retime retime;
    std::uint64_t count = 0;
  };
  Table result = table;
  result.open = [open = table.open, retime](LogRemarks& remarks) {
    return std::make_unique<Reader>(open(remarks), retime);
  };
  return result;
}

/// How far one robot's rows have come through its steps.
struct StepCursor {
  const ClockStep* upcoming() const { return taken < steps.size() ? &steps[taken] : nullptr; }
  double offset() const { return taken > 0 ? steps[taken - 1].offset : 0; }

  std::vector<ClockStep> steps;
  std::size_t taken = 0;
  double last_stamp = std::numeric_limits<double>::quiet_NaN();
};

std::map<std::string, StepCursor, std::less<>> cursors_for(const ClockSteps& steps) {
  std::map<std::string, StepCursor, std::less<>> cursors;
  for (const auto& [robot, own] : steps) cursors[robot].steps = own;
  return cursors;
}

}  // namespace

std::pair<double, double> StepSurvey::Leads::middle_and_spread() const {
  std::vector<double> sorted(values.begin(), values.begin() + std::min(count, values.size()));
  std::sort(sorted.begin(), sorted.end());
  const std::size_t size = sorted.size();
  return {sorted[size / 2], sorted[size - 1 - size / 4] - sorted[size / 4]};
}

void StepSurvey::add(RobotId robot, double stamp, std::uint64_t row, std::uint64_t place) {
  if (robot >= clocks_.size()) clocks_.resize(std::size_t{robot} + 1);
  Clock& clock = clocks_[robot];
  const double others = heard_[heard_[0].robot == robot ? 1 : 0].time;
  const double wait = stamp - clock.last, longest_wait = least_step + 2 * clock.interval;
  if (clock.rows > 0 && wait < 0) ++clock.reversals;
  if (clock.rows > 1 && (wait < -least_step || wait > longest_wait)) {
    const double due = clock.doubt ? clock.doubt->due : clock.last + clock.interval;
    clock.doubt = Doubt{{0, clock.last, stamp, clock.last_row, place}, due, others};
  } else if (clock.rows > 0 && wait >= 0) {
    constexpr std::uint64_t memory = 20;  // intervals
    clock.interval += (wait - clock.interval) / static_cast<double>(std::min(clock.rows, memory));
  }
  note_coverage(clock, stamp);
  clock.last = stamp;
  clock.last_row = row;
  ++clock.rows;

  if (!std::isnan(others)) (clock.doubt ? clock.doubt->leads : clock.leads).add(stamp - others);
  if (clock.doubt) {
    if (++clock.doubt->rows >= doubting_rows && stamp - clock.doubt->step.stamp_after >= doubting_time)
      settle(clock, stamp, others);
    return;
  }
  if (heard_[0].robot != robot) heard_[1] = heard_[0];
  heard_[0] = {robot, stamp - clock.offset()};
}

void StepSurvey::note_coverage(Clock& clock, double stamp) {
  if (clock.rows == 0) clock.earliest = clock.latest = stamp;
  const bool in_gap = stamp > clock.gap_start && stamp < clock.gap_end;
  if (stamp >= clock.earliest && stamp < clock.latest && !in_gap) ++clock.repeats;
  if (clock.unproven && clock.repeats >= static_cast<int>(doubting_rows)) clock.unproven = false;
  if (stamp - clock.latest > clock.gap_end - clock.gap_start) {
    clock.gap_start = clock.latest;
    clock.gap_end = stamp;
  }
  clock.latest = std::max(clock.latest, stamp);
  if (!clock.doubt && !clock.unproven) clock.repeats = 0;
}

void StepSurvey::settle(Clock& clock, double stamp, double others) {
  const Doubt doubt = *std::exchange(clock.doubt, std::nullopt);
  const Leads before = std::exchange(clock.leads, doubt.leads);
  if (std::exchange(clock.unproven, false)) clock.steps.pop_back();
  if (clock.steps.size() >= most_steps) return;
  ClockStep step = doubt.step;
  const double pace = (others - doubt.others_at_start) / (stamp - step.stamp_after);
  if (before.count == 0 || !(pace > 0.5 && pace < 2)) return settle_alone(clock, step, doubt.due);

  const auto [old_lead, old_spread] = before.middle_and_spread();
  const auto [new_lead, new_spread] = doubt.leads.middle_and_spread();
  const double doubtful = std::max(least_step, clock.interval) + old_spread + new_spread;
  const double by_cadence = step.stamp_after - doubt.due;
  double size = new_lead - old_lead;
  // The cadence is the more exact, if no sample was lost.
  if (std::abs(by_cadence - size) < 0.7 * clock.interval + old_spread + new_spread) size = by_cadence;
  if (std::abs(size) < doubtful) return;
  const bool back_in_line = std::abs(new_lead) < doubtful;
  const bool ran_backwards = step.stamp_after < step.stamp_before;
  if (clock.offset() == 0) {
    // A link that becomes slower, or catches up, moves the rows and leaves the stamps right.
    if (!ran_backwards && (size < 0 || back_in_line)) return;
    if (back_in_line && clock.steps.empty())
      clock.steps.push_back({-size, clock.earliest, clock.earliest, 0, 0});  // it was wrong until now
  }
  step.offset = back_in_line || std::abs(clock.offset() + size) < doubtful ? 0 : clock.offset() + size;
  if (step.offset != clock.offset()) clock.steps.push_back(step);
}

/// Nothing tells how long the break lasted, so a step ahead is a gap, unless it makes up for one back.
void StepSurvey::settle_alone(Clock& clock, ClockStep step, double due) {
  const double size = step.stamp_after - due;
  if (size < -least_step - clock.interval) {
    step.offset = clock.offset() + size;
    clock.steps.push_back(step);
    clock.unproven = clock.repeats < static_cast<int>(doubting_rows);
  } else if (clock.offset() < 0 && clock.offset() + size > -least_step) {
    clock.steps.push_back(step);
  }
}

ClockSteps StepSurvey::steps(const RobotNames& names) const {
  constexpr std::uint64_t rows_a_reversal = 20;  // fewer, and the rows are out of order
  ClockSteps found;
  for (RobotId robot = 0; robot < clocks_.size(); ++robot) {
    const Clock& clock = clocks_[robot];
    const std::size_t proven = clock.steps.size() - (clock.unproven ? 1 : 0);
    const bool in_order = clock.reversals <= 1 || clock.reversals * rows_a_reversal <= clock.rows;
    if (proven > 0 && in_order)
      found[names[robot]].assign(clock.steps.begin(),
                                 clock.steps.begin() + static_cast<std::ptrdiff_t>(proven));
  }
  return found;
}

Table on_one_clock(const Table& positions, const ClockSteps& steps,
                   const std::map<std::string, double>& offsets) {
  if (steps.empty() && offsets.empty()) return positions;
  const std::map<std::string, double, std::less<>> given(offsets.begin(), offsets.end());
  return retimed(positions,
                 [cursors = cursors_for(steps), given](NamedSample& row, std::uint64_t number) mutable {
                   if (const auto found = cursors.find(row.robots[0]); found != cursors.end()) {
                     StepCursor& cursor = found->second;
                     // An attitude may stand on either side of its position.
                     const ClockStep* step = cursor.upcoming();
                     if (step != nullptr && number > step->row_before &&
                         std::abs(row.time - step->stamp_after) <= std::abs(row.time - step->stamp_before))
                       ++cursor.taken;
                     row.time -= cursor.offset();
                   }
                   if (const auto offset = given.find(row.robots[0]); offset != given.end())
                     row.time -= offset->second;
                 });
}

Table following_steps(const Table& measurements, const ClockSteps& steps) {
  if (steps.empty()) return measurements;
  // Either end may have stamped a row, so a robot's rows as the one and as the other are followed apart.
  const std::array by_end = {cursors_for(steps), cursors_for(steps)};
  return retimed(measurements, [cursors = by_end](NamedSample& row, std::uint64_t) mutable {
    constexpr double slack = 2;  // s between a robot's measurements, or from one to its positions
    const std::size_t end = cursors[0].count(row.robots[0]) > 0 ? 0 : 1;
    const auto found = cursors[end].find(row.robots[end]);
    if (found == cursors[end].end() || !std::isfinite(row.time)) return;
    StepCursor& cursor = found->second;
    const double before = std::exchange(cursor.last_stamp, row.time), jump = row.time - before;
    const ClockStep* step = cursor.upcoming();
    const double size = step != nullptr ? step->offset - cursor.offset() : 0;
    if (step != nullptr && std::abs(jump - size) < std::min(slack, std::abs(size) / 2) &&
        before > step->stamp_before - slack && row.time < step->stamp_after + slack) {
      ++cursor.taken;
    } else if (jump < -slack) {
      cursor.taken = 0;  // the file goes on to another link
    }
    row.time -= cursor.offset();
  });
}

}  // namespace rangeguard::tools
