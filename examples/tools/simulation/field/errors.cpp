#include <algorithm>
#include <utility>

#include "simulation/field/dice.hpp"
#include "simulation/field/world.hpp"

namespace rangeguard::tools::field {
namespace {

/// The course of one attack on one robot.
struct Spoof {
  double start = 0;  ///< s; negative if it is under way when the log begins
  double end = never;
  Point direction{};
  double size = 0;   ///< m; for a team that shrinks, the share of its size
  double speed = 0;  ///< of that, per second
};

Spoof draw_spoof(const Plan& plan, Dice& dice) {
  const double limit = plan.options.alert_limit;
  const bool moves_robot = plan.attack == Attack::lure || plan.attack == Attack::sink;
  const bool must_be_seen = plan.has(Trait::outnumbered) || plan.has(Trait::jam_first) ||
                            plan.attack == Attack::sink || plan.attack == Attack::shrink;
  Spoof spoof;
  spoof.start = plan.seconds() * dice.between(0.15, 0.5);
  if (!must_be_seen && plan.attack != Attack::freeze && dice.chance(0.15)) spoof.start = -5;
  if (!moves_robot && dice.chance(0.2)) spoof.end = plan.seconds() * dice.between(0.65, 0.85);
  spoof.direction = heading(dice.between(0, full_turn));
  if (plan.dimension == 3 && dice.chance(0.3)) spoof.direction[2] = dice.between(-0.5, 0.5);
  spoof.direction = unit(spoof.direction);
  spoof.size = limit * dice.spanning(must_be_seen ? 3 : 1.2, moves_robot ? 12 : 60);
  spoof.speed = limit * dice.spanning(0.05, 1);
  if (plan.attack == Attack::sink) {
    spoof.direction = {0, 0, 1};
    spoof.size = plan.spacing * dice.between(1, 2);
    spoof.speed = dice.between(0.3, 2);
  }
  if (plan.attack == Attack::creep) {
    spoof.size = limit * dice.between(1.3, 3);
    spoof.speed = limit * dice.between(0.08, 0.2);
  }
  if (plan.attack == Attack::shrink) {
    spoof.size = dice.between(0.1, 0.2);
    spoof.speed = spoof.size / dice.between(8, 20);
  }
  return spoof;
}

Point middle_at(const World& world, std::size_t k) {
  Point sum{};
  for (std::size_t i = 0; i < world.plan.robots; ++i) sum = sum + world.bodies[i].track[k];
  return 1 / double(world.plan.robots) * sum;
}

/// The level direction in which a shift of these robots changes the links that leave them least, in
/// mid-flight.
Point least_seen(const World& world, const std::vector<RobotId>& cluster) {
  const std::size_t k = world.plan.epochs / 2;
  Point doubled{};  // the sum of the links' directions, with their angles doubled
  for (const RobotId robot : cluster) {
    for (const RobotId other : world.bodies[robot].linked) {
      if (std::count(cluster.begin(), cluster.end(), other) > 0) continue;
      const Point line = unit(world.bodies[other].track[k] - world.bodies[robot].track[k]);
      doubled = doubled + Point{line[0] * line[0] - line[1] * line[1], 2 * line[0] * line[1], 0};
    }
  }
  return heading(std::atan2(doubled[1], doubled[0]) / 2 + full_turn / 4);
}

/// What the attack adds to a robot's error at an epoch within it. `beacon` is the point that captives claim.
Point spoofed_by(const World& world, const Spoof& spoof, const Body& robot, const Point& beacon,
                 std::size_t k) {
  const Plan& plan = world.plan;
  const double travelled = spoof.speed * (double(k) / epochs_per_second - spoof.start);
  switch (plan.attack) {
    case Attack::jump:
      return spoof.size * spoof.direction;
    case Attack::swing: {
      const double reach = std::min(spoof.size, 5 * plan.options.alert_limit);
      return reach * std::sin(travelled / reach) * spoof.direction;
    }
    case Attack::freeze:
      return robot.track[static_cast<std::size_t>(spoof.start * epochs_per_second)] - robot.track[k];
    case Attack::capture:
      return beacon - robot.track[k];
    case Attack::shrink:
      return std::min(travelled, spoof.size) * (middle_at(world, k) - robot.track[k]);
    default:
      return std::min(travelled, spoof.size) * spoof.direction;
  }
}

/// A drop h lengthens a level link d by h²/2d. It counts once three links have grown by four sigmas.
double least_visible_drop(const World& world, RobotId robot) {
  const Options& options = world.plan.options;
  const Point third = world.bodies[by_distance_from(world, robot)[3]].track[0];
  const double sigma = std::hypot(options.range_sigma, std::sqrt(2.0) * options.position_sigma);
  return std::max(options.alert_limit, std::sqrt(8 * sigma * norm(third - world.bodies[robot].track[0])));
}

/// Returns all robots, the victims first.
std::vector<RobotId> add_attack(World& world, Dice& dice) {
  const Plan& plan = world.plan;
  std::vector<RobotId> robots = by_distance_from(world, RobotId(dice.whole(0, plan.robots - 1)));
  for (std::size_t i = 0; i < robots.size() && !plan.together; ++i) {
    std::swap(robots[i], robots[dice.whole(i, robots.size() - 1)]);
  }
  Spoof spoof = draw_spoof(plan, dice);
  if (plan.attack == Attack::creep)
    spoof.direction = least_seen(world, {robots.begin(), robots.begin() + std::ptrdiff_t(plan.victims)});
  std::array<Outage, 2> outages{};
  if (plan.has(Trait::jam_first)) {
    const double again = spoof.start + dice.between(5, 15);
    outages = {{{spoof.start - dice.between(0.6, 3), spoof.start}, {again, again + 1}}};
  }
  const Point beacon = world.bodies[robots[0]].track[0] + (40 * plan.spacing + spoof.size) * spoof.direction;
  for (std::size_t i = 0; i < plan.victims; ++i) {
    if (!plan.together) spoof = draw_spoof(plan, dice);
    world.honest_until = std::min(world.honest_until, spoof.start);
    Body& robot = world.bodies[robots[i]];
    robot.outages = outages;
    if (plan.attack == Attack::sink) robot.visible_drop = least_visible_drop(world, robots[i]);
    for (std::size_t k = 0; k <= plan.epochs; ++k) {
      const double time = double(k) / epochs_per_second;
      if (time < spoof.start || time >= spoof.end) continue;
      const Point offset = spoofed_by(world, spoof, robot, beacon, k);
      robot.error[k] = robot.error[k] + offset;
      if (plan.attack == Attack::lure || plan.attack == Attack::sink)
        robot.track[k] = robot.track[k] - offset;
    }
  }
  return robots;
}

/// A third of the receivers lose accuracy for a spell. It comes and goes over two seconds.
void degrade(const Plan& plan, Body& robot, Dice& dice) {
  if (!dice.chance(1.0 / 3)) return;
  const double worst = dice.spanning(2, 25);
  const double start = plan.seconds() * dice.between(-0.2, 0.6);
  const double end = start + plan.seconds() * dice.between(0.3, 0.8);
  for (std::size_t k = 0; k <= plan.epochs; ++k) {
    const double time = double(k) / epochs_per_second;
    robot.degradation[k] += (worst - 1) * std::clamp(std::min(time - start, end - time) / 2, 0.0, 1.0);
  }
}

/// A first-order Gauss-Markov process on each axis.
void wander(const Plan& plan, Body& robot, Dice& dice) {
  const double kept = std::exp(-1 / (epochs_per_second * dice.spanning(3, 60)));
  const double fresh = std::sqrt(1 - kept * kept);
  const Options& options = plan.options;
  const Point sigma = std::sqrt(plan.wandering_share) *
                      Point{options.position_sigma, options.position_sigma, options.vertical_sigma};
  for (std::size_t axis = 0; axis < 3; ++axis) {
    double state = dice.normal();
    for (std::size_t k = 0; k <= plan.epochs && sigma[axis] > 0; ++k) {
      state = kept * state + fresh * dice.normal();
      robot.error[k][axis] += robot.degradation[k] * sigma[axis] * state;
    }
  }
}

/// It was badly surveyed, or is knocked over during the flight.
void move_anchor(World& world, Dice& dice) {
  const Plan& plan = world.plan;
  Body& anchor = world.bodies[plan.robots + dice.whole(0, plan.anchors - 1)];
  const double distance = plan.options.alert_limit * dice.between(2, 6);
  const Point shift = distance * heading(dice.between(0, full_turn));
  const std::size_t first = dice.chance(0.5) ? 0 : dice.whole(plan.epochs / 5, plan.epochs / 2);
  world.honest_until = double(first) / epochs_per_second;
  for (std::size_t k = first; k <= plan.epochs; ++k) {
    anchor.track[k] = anchor.track[k] - shift;
    anchor.error[k] = shift;
  }
}

}  // namespace

void add_errors(World& world) {
  const Plan& plan = world.plan;
  Dice dice(plan.seed, Dice::Stream::errors);
  for (Body& body : world.bodies) {
    body.error.assign(plan.epochs + 1, Point{});
    body.degradation.assign(plan.epochs + 1, 1);
  }
  for (std::size_t i = 0; i < plan.robots; ++i) {
    if (plan.has(Trait::stated_accuracy)) degrade(plan, world.bodies[i], dice);
    wander(plan, world.bodies[i], dice);
  }
  const std::vector<RobotId> robots = add_attack(world, dice);
  if (plan.has(Trait::moved_anchor)) move_anchor(world, dice);
  if (plan.has(Trait::stuck)) {
    Body& robot = world.bodies[dice.chance(0.5) ? robots.front() : robots.back()];
    robot.radio_hangs = plan.seconds() * dice.between(0.1, 0.5);
  }
  // The robots that lose their fix are honest, and leave the other honest ones a majority.
  if (plan.has(Trait::lost_fix)) {
    const std::size_t spare = plan.robots - 2 * plan.victims - 1;
    const std::size_t lost = std::min(dice.whole(1, plan.robots / 4), spare);
    for (std::size_t i = 1; i <= lost; ++i) {
      world.bodies[robots[plan.robots - i]].fix_lost = plan.seconds() * dice.between(0.1, 0.6);
    }
  }
}

}  // namespace rangeguard::tools::field
