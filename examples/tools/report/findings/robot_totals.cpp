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

void Cadence::add(double time) {
  constexpr std::uint64_t memory = 20;  // intervals
  constexpr double slowest = 60;        // s; a longer first wait is a stray time
  const double wait = time - last;
  if (count > 0 && !(wait > 0)) return;
  // No wait counts for more than a few intervals, so that an outage barely moves the mean.
  const double counted = count > 1 ? std::min(wait, 1 + 3 * interval) : std::min(wait, slowest);
  if (count > 0) interval += (counted - interval) / static_cast<double>(std::min(count, memory));
  last = time;
  ++count;
}

double Cadence::patience(const Options& options) const {
  constexpr double slow_misses = 10;  // an acoustic or satellite link often loses several in a row
  if (count == 1) return options.forget_after;
  return 2 * interval > options.max_age ? slow_misses * interval : options.max_age;
}

void RobotTotals::add(const RobotRow& row, std::uint64_t epoch, double time, const Cadence& fixes,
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
    add_absence(time, fixes, settings.options);
    if (outages.open_since && row.bound_horizontal <= Outages::useful_bound * settings.options.alert_limit) {
      ++outages.located_epochs;
      outages.bound_sum += row.bound_horizontal;
    }
  } else if (fixes.count > 0 && outages.open_since == fixes.last) {
    ++outages.epochs;  // whatever the reason now, no fix has come
  } else {
    if (outages.open_since && !outages.first_to) outages.first_to = time;
    outages.open_since.reset();
    last_with_fix = time;
  }
}

void RobotTotals::add_absence(double time, const Cadence& fixes, const Options& options) {
  if (!last_with_fix) return;
  const double last_fix = fixes.count > 0 ? fixes.last : *last_with_fix;
  if (time - last_fix <= fixes.patience(options)) return;
  ++outages.epochs;
  if (outages.open_since) return;
  outages.open_since = last_fix;
  if (outages.count++ == 0) outages.first_from = *outages.open_since;
}

}  // namespace rangeguard::tools
