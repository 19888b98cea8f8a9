#include "replay/epochs.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <map>
#include <stdexcept>

#include "common/text.hpp"
#include "logs/limits.hpp"

namespace rangeguard::tools {
namespace {

std::int64_t to_microseconds(double seconds) {
  return std::llround(seconds * 1e6);
}

double to_seconds(std::int64_t microseconds) {
  return static_cast<double>(microseconds) / 1e6;
}

bool by_robot(const RobotRow& a, const RobotRow& b) {
  return a.id < b.id;
}

}  // namespace

void add_fixless_rows(Epoch& epoch, std::map<RobotId, double>& last_no_fix, double forget_after) {
  const auto known = static_cast<std::ptrdiff_t>(epoch.robots.size());
  for (auto entry = last_no_fix.begin(); entry != last_no_fix.end();) {
    if (epoch.time - entry->second > forget_after) {
      entry = last_no_fix.erase(entry);
      continue;
    }
    RobotRow row;
    row.id = (entry++)->first;
    row.reason = Reason::no_fix;
    row.reported.fill(std::numeric_limits<double>::quiet_NaN());
    row.bound_horizontal = row.bound_vertical = std::numeric_limits<double>::infinity();
    if (!std::binary_search(epoch.robots.begin(), epoch.robots.begin() + known, row, by_robot))
      epoch.robots.push_back(row);
  }
  std::inplace_merge(epoch.robots.begin(), epoch.robots.begin() + known, epoch.robots.end(), by_robot);
}

EpochClock::EpochClock(const LogFacts& facts, double rate)
    : start_(to_microseconds(facts.start)), rate_(rate) {
  if (facts.names.size() == 0) return;
  count_ = std::max(epoch_of(facts.last_position) + 1, epoch_of(facts.end + 1e-6));
  if (static_cast<std::uint64_t>(count_) > limits::epochs) {
    throw std::runtime_error(facts.span + ", which at " + brief(rate) + " Hz is past the limit of " +
                             counted(limits::epochs, "epoch") + ". Remove a stray time, or lower --rate");
  }
}

std::int64_t EpochClock::microseconds_at(std::int64_t epoch) const {
  return to_microseconds(static_cast<double>(epoch) / rate_);
}

double EpochClock::elapsed(double log_time) const {
  return to_seconds(to_microseconds(log_time) - start_);
}

double EpochClock::elapsed_at(std::int64_t epoch) const {
  return to_seconds(microseconds_at(epoch));
}

double EpochClock::log_time_at(std::int64_t epoch) const {
  return to_seconds(start_ + microseconds_at(epoch));
}

std::int64_t EpochClock::epoch_of(double log_time) const {
  auto epoch = static_cast<std::int64_t>(elapsed(log_time) * rate_);
  while (elapsed_at(epoch) < elapsed(log_time)) ++epoch;
  return epoch;
}

void replay(Log& log, const EpochClock& clock, SwarmMonitor& monitor, const Options& options,
            ReplayListener& listener) {
  std::map<RobotId, double> last_no_fix;
  Epoch epoch;
  Sample sample;
  bool more = log.next(sample);
  for (std::int64_t index = 0; index < clock.count(); ++index) {
    const double now = clock.elapsed_at(index);
    for (; more && clock.elapsed(sample.time) <= now; more = log.next(sample)) {
      Sample since_start = sample;
      since_start.time = clock.elapsed(sample.time);
      if (std::isnan(sample.value[0])) {
        last_no_fix[sample.robots[0]] = since_start.time;
      } else {
        monitor.add(since_start);
        listener.on_sample(sample);
      }
    }
    epoch = monitor.update(now);
    epoch.time = now;
    std::sort(epoch.robots.begin(), epoch.robots.end(), by_robot);
    add_fixless_rows(epoch, last_no_fix, options.forget_after);
    epoch.time = clock.log_time_at(index);
    listener.on_epoch(epoch, static_cast<double>(index + 1) / static_cast<double>(clock.count()));
    if (epoch.robots.empty() && more) index = clock.epoch_of(sample.time) - 1;
  }
  while (more) more = log.next(sample);  // completes the log's remarks
}

}  // namespace rangeguard::tools
