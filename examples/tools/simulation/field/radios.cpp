#include "simulation/field/radios.hpp"

#include <algorithm>

namespace rangeguard::tools::field {

Radios::Radios(const World& world)
    : world_(world),
      dice_(world.plan.seed, Dice::Stream::radios),
      period_ms_(world.plan.has(Trait::held) ? epoch_ms : world.plan.link_ms),
      sigma_(world.plan.options.range_sigma) {
  const Plan& plan = world.plan;
  dropped_ = dice_.one_of({0.0, 0.02, 0.1});
  hangs_both_ways_ = dice_.chance(0.5);
  if (plan.has(Trait::blocked)) wild_ = dice_.between(0, 0.01);
  if (plan.has(Trait::scaled)) scale_ += dice_.between(0.02, 0.15);
  if (dice_.chance(0.5)) scale_ = 2 - scale_;
  if (plan.has(Trait::lopsided)) lobe_ = sigma_ * dice_.between(1, 4);
  if (plan.has(Trait::coarse)) {  // rounding has a variance of step²/12, and makes most of the stated sigma
    step_ = sigma_ * dice_.between(2.5, 3.4);
    sigma_ = std::sqrt(sigma_ * sigma_ - step_ * step_ / 12);
  }

  std::vector<double> delay(world.bodies.size(), 0.0);  // m that each antenna adds
  if (plan.has(Trait::biased)) {
    const double unit = std::min(plan.options.alert_limit, 1.0);
    const double shared = unit * dice_.between(-0.1, 0.25);
    for (double& each : delay) each = shared + unit * dice_.between(-0.12, 0.12);
  }
  for (RobotId a = 0; a < plan.robots; ++a) {
    for (const RobotId b : world.bodies[a].linked) {
      if (a < b) join(a, b, delay[a] + delay[b]);
    }
  }
  std::stable_sort(links_.begin(), links_.end(),
                   [](const Link& a, const Link& b) { return a.phase_ms < b.phase_ms; });
}

std::vector<Radios::End> Radios::ends_on(RobotId body) const {
  std::vector<End> ends;
  for (const Rig::Radio& radio : world_.rig.radios) {
    if (radio.robot == body) ends.push_back({radio.id, body, radio.offset});
  }
  if (ends.empty()) ends.push_back({body, body, {}});
  return ends;
}

void Radios::join(RobotId a, RobotId b, double bias) {
  const Plan& plan = world_.plan;
  Link link;
  link.bias = bias;
  if (plan.has(Trait::blocked) && dice_.chance(0.12)) {
    link.blocked_from = plan.seconds() * dice_.between(-0.3, 0.8);
    link.blocked_until = link.blocked_from + plan.seconds() * dice_.between(0.1, 1);
    link.detour = dice_.spanning(0.3, 5);
  }
  const bool to_anchor = b >= plan.robots;
  const bool forward = to_anchor || dice_.chance(0.5);
  const auto add = [&](const End& from, const End& to) {
    link.from = from;
    link.to = to;
    link.phase_ms = int(dice_.whole(0, std::size_t(period_ms_ - 1)));
    link.fresh_ms = int(dice_.whole(0, std::size_t(plan.link_ms - period_ms_)));
    links_.push_back(link);
  };
  for (const End& here : ends_on(forward ? a : b)) {
    for (const End& there : ends_on(forward ? b : a)) {
      add(here, there);
      if (plan.both_ways && !to_anchor) add(there, here);
    }
  }
}

bool Radios::repeats(const Link& link, int ms) const {
  const auto hung = [&](const End& end) { return ms >= 1000 * world_.bodies[end.body].radio_hangs; };
  return ms < link.fresh_ms || hung(link.from) || (hangs_both_ways_ && hung(link.to));
}

double Radios::measure(const Link& link, int ms) {
  const Body& from = world_.bodies[link.from.body];
  const Body& to = world_.bodies[link.to.body];
  Point line = to.at(ms) - from.at(ms);
  double excess = link.bias + sigma_ * dice_.normal();
  if (lobe_ > 0 || !world_.rig.radios.empty()) {
    const Point from_nose = heading(from.yaw_at(ms));
    const Point to_nose = heading(to.yaw_at(ms));
    line = line + turned(link.to.offset, to_nose) - turned(link.from.offset, from_nose);
    excess += lobe_ * (1 + dot(unit(line), to_nose - from_nose) / 2);
  }
  if (ms >= 1000 * link.blocked_from && ms < 1000 * link.blocked_until) {
    excess += link.detour * dice_.between(0.7, 1.3);
  }
  if (wild_ > 0 && dice_.chance(wild_)) excess += dice_.spanning(1, 100);
  const double range = scale_ * norm(line) + excess;
  return as_logged(step_ > 0 ? step_ * std::nearbyint(range / step_) : range);
}

std::optional<Sample> Radios::next() {
  const int ms = next_ms();
  Link& link = links_[turn_];
  if (++turn_ == links_.size()) {
    turn_ = 0;
    round_ms_ += period_ms_;
  }
  if (!repeats(link, ms)) {
    link.last = measure(link, ms);
    link.fresh_ms = ms + world_.plan.link_ms;
  }
  if (link.last <= 0 || dice_.chance(dropped_)) return std::nullopt;
  return Sample{SampleKind::range, ms / 1000.0, {link.from.name, link.to.name, 0}, {link.last, 0, 0}};
}

}  // namespace rangeguard::tools::field
