#include "report/findings/robot_totals.hpp"

#include <algorithm>
#include <cmath>

namespace rangeguard::tools {
namespace {

void count_fault(RobotTotals& totals, const RobotRow& row, std::uint64_t epoch, double time,
                 const MonitorSettings& settings) {
  // The paper's method places every robot, and bounds none.
  const bool placed = std::isfinite(row.bound_horizontal) || settings.method == Method::paper;
  const double error = std::hypot(row.correction[0], row.correction[1], row.correction[2]);
  const double size = placed && error >= settings.options.alert_limit ? error : 0;
  if (!placed) ++totals.unplaced_epochs;
  if (totals.faulty.epochs() == 0 || size > totals.worst_error) {
    totals.worst_error = size;
    totals.worst_time = time;
  }
  totals.faulty.add(epoch, time, size);
}

}  // namespace

Reason reason_of(const RobotRow& row) {
  if (row.status == Status::healthy) return Reason::none;
  if (row.status == Status::faulty) return Reason::position_error;
  return std::isnan(row.reported[0]) ? Reason::no_fix : row.reason;
}

Reason ReasonCounts::commonest() const {
  return static_cast<Reason>(std::max_element(epochs.begin(), epochs.end()) - epochs.begin());
}

void RobotTotals::add(const RobotRow& row, std::uint64_t epoch, double time, std::optional<double> last_fix,
                      const MonitorSettings& settings) {
  ++epochs;
  last_seen = time;
  last_status = row.status;
  last_reason = reason_of(row);
  if (row.status == Status::healthy) range_bias = row.range_bias;
  if (row.status == Status::faulty) count_fault(*this, row, epoch, time, settings);
  if (row.status == Status::unverified) {
    ++unverified_epochs;
    reasons.add(last_reason);
  }
  if (last_reason == Reason::stuck_radio) stuck.add(epoch, time);

  if (last_reason == Reason::no_fix) {
    add_absence(time, last_fix, settings.options);
    if (outages.open_since && row.bound_horizontal <= Outages::useful_bound * settings.options.alert_limit) {
      ++outages.located_epochs;
      outages.bound_sum += row.bound_horizontal;
    }
  } else if (outages.open_since && last_fix == outages.open_since) {
    ++outages.epochs;  // whatever the reason now, no fix has come
  } else {
    if (outages.open_since && !outages.first_to) outages.first_to = time;
    outages.open_since.reset();
    last_with_fix = time;
  }
}

void RobotTotals::add_absence(double time, std::optional<double> last_fix, const Options& options) {
  if (!last_with_fix || time - last_fix.value_or(*last_with_fix) <= options.max_age) return;
  ++outages.epochs;
  if (outages.open_since) return;
  outages.open_since = last_fix.value_or(*last_with_fix);
  if (outages.count++ == 0) outages.first_from = *outages.open_since;
}

}  // namespace rangeguard::tools
