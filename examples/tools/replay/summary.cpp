// What the summary remembers, and the warnings that follow from it. Its wording is in summary_text.cpp.
#include "replay/summary.hpp"

#include <algorithm>
#include <cmath>

#include "common/text.hpp"
#include "logs/checks/excerpt.hpp"

namespace rangeguard::tools {
namespace {

Point corrected_position(const RobotRow& row) {
  return {row.reported[0] + row.correction[0], row.reported[1] + row.correction[1],
          row.reported[2] + row.correction[2]};
}

}  // namespace

Summary::Summary(const LogFacts& facts, const MonitorSettings& settings) : facts_(facts), ledger_{settings} {}

void Summary::add(const Epoch& epoch) {
  const auto is_overdue = [&](const auto& robot) {
    const Options& options = ledger_.settings.options;
    return epoch.time - ledger_.last_time > std::max(options.forget_after, robot.second.patience(options));
  };
  if (was_empty_ && !first_silence_ && std::all_of(ledger_.fixes.begin(), ledger_.fixes.end(), is_overdue))
    first_silence_ = {ledger_.last_time, epoch.time};
  was_empty_ = epoch.robots.empty();
  ledger_.add(epoch);
  note_swaps(epoch);
}

/// Two robots that carry each other's radios look like two spoofs, each onto the other's place.
void Summary::note_swaps(const Epoch& epoch) {
  constexpr std::size_t most_compared = 16;
  std::vector<const RobotRow*> faulty;
  for (const RobotRow& row : epoch.robots) {
    if (row.status == Status::faulty && faulty.size() < most_compared) faulty.push_back(&row);
  }
  const auto is_where_claimed_by = [&](const RobotRow* robot, const RobotRow* other) {
    const Point place = corrected_position(*robot);
    return std::hypot(place[0] - other->reported[0], place[1] - other->reported[1]) <
           ledger_.settings.options.alert_limit;
  };
  for (const RobotRow* a : faulty) {
    for (const RobotRow* b : faulty) {
      if (a->id < b->id && is_where_claimed_by(a, b) && is_where_claimed_by(b, a))
        ++swapped_epochs_[{a->id, b->id}];
    }
  }
}

std::vector<std::string> Summary::warnings(const LogRemarks& remarks) const {
  std::vector<std::string> all = remarks.warnings;
  const Options& options = ledger_.settings.options;
  const double noise = std::hypot(options.position_sigma, options.range_sigma);
  if (options.alert_limit < 2.5 * noise && 2 * ledger_.healthy_verdicts <= ledger_.verdicts) {
    all.push_back("The alert limit of " + brief(options.alert_limit) +
                  " m is too small against the sigmas (" + brief(options.position_sigma) + " m and " +
                  brief(options.range_sigma) +
                  " m): noise hides errors of that size, so few robots or none can be "
                  "cleared. Raise --alert-limit to about " +
                  brief(7 * noise) + ".");
  }
  for (const auto& [pair, epochs] : swapped_epochs_) {
    if (2 * epochs <= ledger_.robots.at(pair.first).epochs) continue;
    all.push_back("Robots " + narrator().name(pair.first) + " and " + narrator().name(pair.second) +
                  " are each where the other claims to be. Are their names or radios swapped?");
  }
  if (first_silence_) {
    all.push_back("The log has no robots " +
                  narrator().time().span(first_silence_->first, first_silence_->second) +
                  ". Is there a stray time in it? " + facts_.span + ".");
  }
  return all;
}

Narrator Summary::narrator() const {
  return {ledger_, [this](RobotId id) { return facts_.names[id]; }};
}

}  // namespace rangeguard::tools
