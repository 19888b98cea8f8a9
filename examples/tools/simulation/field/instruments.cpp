#include "simulation/field/instruments.hpp"

#include <algorithm>

namespace rangeguard::tools::field {

Instruments::Instruments(const World& world)
    : world_(world), dice_(world.plan.seed, Dice::Stream::receivers), radios_(world) {
  const Plan& plan = world.plan;
  logs_attitude_ = plan.has(Trait::off_centre) && dice_.chance(0.75);
  // The first fix falls at zero, where replay starts its epochs.
  const bool in_step = dice_.chance(0.4);
  for (RobotId robot = 0; robot < plan.robots; ++robot) {
    slots_.push_back(
        {robot, in_step || robot == 0 ? 0 : int(dice_.whole(0, std::size_t(plan.position_ms - 1)))});
  }
  std::stable_sort(slots_.begin(), slots_.end(),
                   [](const Slot& a, const Slot& b) { return a.phase_ms < b.phase_ms; });
}

void Instruments::take_fix() {
  const Plan& plan = world_.plan;
  const int ms = next_fix_ms();
  const RobotId id = slots_[turn_].robot;
  if (++turn_ == slots_.size()) {
    turn_ = 0;
    round_ms_ += plan.position_ms;
  }
  const Body& robot = world_.bodies[id];
  if (!robot.has_fix(ms / 1000.0)) return;

  const auto epoch = static_cast<std::size_t>(ms / epoch_ms);
  const double sigma = robot.degradation[epoch] * plan.options.position_sigma;
  const double vertical_sigma = robot.degradation[epoch] * plan.options.vertical_sigma;
  const Point white = std::sqrt(1 - plan.wandering_share) *
                      Point{sigma * dice_.normal(), sigma * dice_.normal(), vertical_sigma * dice_.normal()};
  Sample fix{
      SampleKind::position, ms / 1000.0, {id, 0, 0}, as_logged(robot.at(ms) + robot.error[epoch] + white)};
  if (plan.has(Trait::stated_accuracy)) fix.accuracy = {as_logged(sigma), as_logged(vertical_sigma)};
  if (logs_attitude_) {
    const double yaw = robot.yaw_at(ms) + 0.02 * dice_.normal();  // a compass is good to about a degree
    fix.attitude = {std::cos(yaw / 2), 0, 0, std::sin(yaw / 2)};
  }
  samples_.push_back(fix);
  fix.kind = SampleKind::attitude;
  if (logs_attitude_) samples_.push_back(fix);
}

const std::vector<Sample>& Instruments::up_to(std::size_t epoch) {
  const int now_ms = int(epoch) * epoch_ms;
  samples_.clear();
  while (std::min(next_fix_ms(), radios_.next_ms()) <= now_ms) {
    if (next_fix_ms() <= radios_.next_ms()) {
      take_fix();
    } else if (const std::optional<Sample> range = radios_.next()) {
      samples_.push_back(*range);
    }
  }
  return samples_;
}

}  // namespace rangeguard::tools::field
