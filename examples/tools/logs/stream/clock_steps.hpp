// A robot's clock that steps shows only in the order of a file's rows, which sorting would wipe out.
#pragma once

#include <array>
#include <cstdint>
#include <limits>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "common/robot_names.hpp"
#include "logs/table.hpp"

namespace rangeguard::tools {

/// From here on, a robot's stamps are ahead by `offset` seconds.
struct ClockStep {
  double offset = 0;
  double stamp_before = 0, stamp_after = 0;  ///< as written
  std::uint64_t row_before = 0;              ///< the number, among all of its table's, of the last row before
  std::uint64_t place = 0;                   ///< of the first row after

  double time() const { return stamp_after - offset; }
};

/// By robot, in order. A step whose `row_before` is zero holds from the start.
using ClockSteps = std::map<std::string, std::vector<ClockStep>, std::less<>>;

/// Finds the steps in one table of positions. A break in a robot's cadence is a step if its stamps then keep
/// another distance from those of the rows around them. With no such rows, it is one if they repeat a time
/// that has been. Stamps that often run backwards are only out of order.
class StepSurvey {
 public:
  /// Takes each position in the order of the file. `row` counts from 1.
  void add(RobotId robot, double stamp, std::uint64_t row, std::uint64_t place);
  ClockSteps steps(const RobotNames& names) const;

 private:
  /// The latest differences between a robot's stamps and those of the rows before them.
  struct Leads {
    void add(double lead) { values[count++ % values.size()] = lead; }
    /// The median, and the distance between the quartiles.
    std::pair<double, double> middle_and_spread() const;

    std::array<double, 9> values{};
    std::size_t count = 0;
  };

  /// A break, until enough rows have followed to say what it was.
  struct Doubt {
    ClockStep step;
    double due = 0;              ///< the stamp that the cadence called for
    double others_at_start = 0;  ///< NaN if there are none
    Leads leads{};
    std::uint64_t rows = 0;
  };

  struct Clock {
    double offset() const { return steps.empty() ? 0 : steps.back().offset; }

    std::uint64_t rows = 0, reversals = 0, last_row = 0;
    double last = 0, interval = 0;
    Leads leads;
    std::optional<Doubt> doubt;
    std::vector<ClockStep> steps;
    // The stamps so far span this, but for their widest gap.
    double earliest = 0, latest = 0, gap_start = 0, gap_end = 0;
    bool unproven = false;  ///< the last step has neither witnesses nor repeated times
    int repeats = 0;
  };

  struct Heard {
    RobotId robot = 0;
    double time = std::numeric_limits<double>::quiet_NaN();
  };

  static void note_coverage(Clock& clock, double stamp);
  static void settle(Clock& clock, double stamp, double others);
  static void settle_alone(Clock& clock, ClockStep step, double due);

  std::vector<Clock> clocks_;
  std::array<Heard, 2> heard_;  // the last two robots whose clocks were not in doubt
};

/// The table with those steps undone, and with `offsets` taken off the stamps of the robots that they name.
Table on_one_clock(const Table& positions, const ClockSteps& steps,
                   const std::map<std::string, double>& offsets);

/// The table with those steps undone in the rows of a robot whose measurements' stamps step with them.
Table following_steps(const Table& measurements, const ClockSteps& steps);

}  // namespace rangeguard::tools
