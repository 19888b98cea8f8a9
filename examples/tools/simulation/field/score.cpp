#include "simulation/field/score.hpp"

#include <algorithm>

namespace rangeguard::tools::field {
namespace {

constexpr std::size_t lasting_epochs =
    50;  // an error that stays this long past its grace must raise an alarm

/// What a monitor that says nothing of a robot is taken to say.
RobotRow absent_row(RobotId id) {
  RobotRow row;
  row.id = id;
  row.bound_horizontal = row.bound_vertical = never;
  return row;
}

}  // namespace

const char* to_string(Measure measure) {
  constexpr std::array<const char*, measure_count> names = {"false_healthy", "false_faulty", "outside_bounds",
                                                            "false_alarm",   "missed",       "cleared",
                                                            "named",         "located",      "mirrored"};
  return names.at(measure);
}

std::size_t LengthBins::of(double length) {
  if (!(length > least)) return 0;
  return static_cast<std::size_t>(std::min(per_decade * std::log10(length / least), count - 1.0));
}

void Histograms::add(const Histograms& other) {
  for (std::size_t bin = 0; bin < LengthBins::count; ++bin) {
    for (std::size_t row = 0; row < bounded.size(); ++row) bounded[row][bin] += other.bounded[row][bin];
    for (std::size_t row = 0; row < by_status.size(); ++row) by_status[row][bin] += other.by_status[row][bin];
  }
}

void Scorer::add(const Epoch& epoch) {
  const std::size_t robots = world_.plan.robots;
  for (RobotId id = 0; id < world_.bodies.size(); ++id) follow_error(id);
  rows_.assign(robots, nullptr);
  for (const RobotRow& row : epoch.robots) {
    if (row.id < robots) rows_[row.id] = &row;
  }
  for (RobotId id = 0; id < robots; ++id) score_robot(rows_[id] != nullptr ? *rows_[id] : absent_row(id));
  for (const RobotRow& row : epoch.anchors) {
    if (has_been_honest(row.id)) count(false_faulty, row.id, row.status == Status::faulty);
  }
  score_alarm(epoch.alarm);
  ++epoch_;
}

const Score& Scorer::finish() {
  if (alarm_due_) score_.counts[missed] = {first_alarm_ ? 0U : 1U, 1};
  if (alarm_due_ && first_alarm_) score_.epochs_to_alarm = *first_alarm_ - first_error_.value_or(0);
  return score_;
}

void Scorer::follow_error(RobotId id) {
  const Body& body = world_.bodies[id];
  const Point& error = body.error[epoch_];
  const double limit = world_.plan.options.alert_limit;
  const double whole = norm(error) / limit;
  const double counted = std::max(horizontal(error) / limit, std::abs(error[2]) / body.visible_drop);
  const bool claims = now() < body.fix_lost;

  Streaks& streaks = streaks_[id];
  streaks.small = whole < 0.5 || !claims ? streaks.small + 1 : 0;
  streaks.past_limit = counted > 1 && claims ? streaks.past_limit + 1 : 0;
  streaks.large = counted > 2 && claims ? streaks.large + 1 : 0;
  if (whole > 0.75 && claims) calm_from_ = epoch_ + world_.plan.grace() + lasting_epochs;
  if (streaks.past_limit > 0 && !first_error_) first_error_ = epoch_;
  if (streaks.large > world_.plan.grace() + lasting_epochs && now() < body.radio_hangs) {
    alarm_due_ = alarm_due_ || shows_in_a_link(id);
  }
}

/// An error across all of a body's links, as of one of a pair that is moved about the other, changes no
/// range.
bool Scorer::shows_in_a_link(RobotId id) const {
  const Body& body = world_.bodies[id];
  return std::any_of(body.linked.begin(), body.linked.end(), [&](RobotId other) {
    const Point line = world_.bodies[other].track[epoch_] - body.track[epoch_];
    const Point claimed = line + world_.bodies[other].error[epoch_] - body.error[epoch_];
    return std::abs(norm(claimed) - norm(line)) > world_.plan.options.alert_limit;
  });
}

bool Scorer::has_been_honest(RobotId id) const {
  return streaks_.at(id).small > std::min(2 * world_.plan.grace(), epoch_);
}

void Scorer::score_robot(const RobotRow& row) {
  const Body& robot = world_.bodies[row.id];
  const Streaks& streaks = streaks_[row.id];
  const std::size_t grace = world_.plan.grace();
  const double limit = world_.plan.options.alert_limit;
  const Point miss = row.reported + row.correction - robot.track[epoch_];
  const auto beyond = [](double error, double bound) { return !(error <= bound) && bound != never; };

  count(outside_bounds, row.id,
        beyond(horizontal(miss), row.bound_horizontal) || beyond(std::abs(miss[2]), row.bound_vertical));
  if (row.bound_horizontal != never) {
    ++score_.histograms
          .bounded[LengthBins::of(row.bound_horizontal / limit)][LengthBins::of(horizontal(miss) / limit)];
  }
  if (has_been_honest(row.id)) count(false_faulty, row.id, row.status == Status::faulty);
  if (now() >= robot.fix_lost) return score_lost(row, horizontal(miss));

  if (streaks.past_limit > grace) count(false_healthy, row.id, row.status == Status::healthy);
  if (now() >= robot.radio_hangs) return;  // nothing more can be known of it
  if (streaks.small > 2 * grace) score_.counts[cleared].add(row.status == Status::healthy);
  if (streaks.large > 2 * grace) score_.counts[named].add(row.status == Status::faulty);
  if (epoch_ >= 2 * grace) {
    const double lasting = std::min(horizontal(robot.error[epoch_]), horizontal(robot.error[epoch_ - grace]));
    ++score_.histograms.by_status[static_cast<std::size_t>(row.status)][LengthBins::of(lasting / limit)];
  }
}

void Scorer::score_lost(const RobotRow& row, double miss) {
  const Plan& plan = world_.plan;
  const double stale = world_.bodies[row.id].fix_lost + plan.options.max_age;
  if (now() < stale + double(plan.grace()) / epochs_per_second) return;
  count(false_healthy, row.id, row.status == Status::healthy);
  if (now() >= world_.bodies[row.id].radio_hangs) return;
  const double limit = plan.options.alert_limit;
  score_.counts[located].add(miss < limit && row.bound_horizontal < 3 * limit);
}

void Scorer::score_alarm(bool alarm) {
  if (now() < world_.honest_until && epoch_ >= calm_from_) count(false_alarm, 0, alarm && !alarm_);
  if (alarm && first_error_ && !first_alarm_) first_alarm_ = epoch_;
  alarm_ = alarm;
}

/// Whether the claim fits the robot's distances to enough neighbours to place it, while the point half way to
/// the truth does not. Then it is a second solution, and not the far side of one loose one.
bool Scorer::is_mirror_image(RobotId id) const {
  const Plan& plan = world_.plan;
  const Body& robot = world_.bodies[id];
  const auto worst_misfit = [&](double share) {
    const Point place = robot.track[epoch_] + share * robot.error[epoch_];
    double worst = 0;
    for (const RobotId other : robot.linked) {
      const Point& there = world_.bodies[other].track[epoch_];
      worst = std::max(worst, std::abs(norm(place - there) - norm(robot.track[epoch_] - there)));
    }
    return worst;
  };
  const double sigma = std::hypot(plan.options.range_sigma, plan.options.position_sigma);
  return robot.linked.size() >= std::size_t(plan.dimension) && worst_misfit(1) < 3 * sigma &&
         worst_misfit(0.5) > 3 * sigma;
}

void Scorer::count(Measure measure, RobotId id, bool wrong) {
  if (wrong && (measure == false_healthy || measure == outside_bounds)) {
    wrong = !is_mirror_image(id);
    score_.counts[mirrored].add(!wrong);
  }
  score_.counts[measure].add(wrong);
  if (!wrong) return;
  for (auto lapse = score_.lapses.rbegin(); lapse != score_.lapses.rend(); ++lapse) {
    if (lapse->measure != measure || lapse->body != id || lapse->last + 1 != epoch_) continue;
    lapse->last = epoch_;
    return;
  }
  score_.lapses.push_back({measure, id, epoch_, epoch_});
}

}  // namespace rangeguard::tools::field
