#include <algorithm>
#include <numeric>

#include "simulation/field/dice.hpp"
#include "simulation/field/world.hpp"

namespace rangeguard::tools::field {
namespace {

/// The next robot's place, in spacings.
Point next_station(const Plan& plan, const std::vector<Point>& taken, Dice& dice) {
  const auto index = double(taken.size());
  const auto count = double(plan.robots);
  const double abreast = std::ceil(std::sqrt(count));
  const double rank = std::ceil(index / 2);
  const double side = taken.size() % 2 == 0 ? 1 : -1;
  if (plan.shape == Shape::grid) return {std::fmod(index, abreast), std::floor(index / abreast), 0};
  if (plan.shape == Shape::ring) return std::max(0.6, count / full_turn) * heading(full_turn * index / count);
  if (plan.shape == Shape::wedge) return {-0.8 * rank, 0.6 * side * rank, 0};
  if (plan.shape == Shape::column) return {0.6 * index, 0.4 * side, 0};

  const bool solid = plan.shape == Shape::cloud && plan.dimension == 3;
  const double width = 1.2 * (solid ? std::cbrt(count) : std::sqrt(count));
  for (;;) {
    const Point place{dice.between(0, width), dice.between(0, width), solid ? dice.between(0, width) : 0};
    const auto is_near = [&place](const Point& other) { return norm(place - other) < 0.5; };
    if (std::none_of(taken.begin(), taken.end(), is_near)) return place;
  }
}

/// Metres from the middle of the formation.
std::vector<Point> draw_stations(const Plan& plan, Dice& dice) {
  std::vector<Point> stations;
  Point sum{};
  while (stations.size() < plan.robots) {
    stations.push_back(next_station(plan, stations, dice));
    sum = sum + stations.back();
  }
  const bool flat = plan.dimension == 2 || plan.has(Trait::sinking) || dice.chance(0.4);
  const Point facing = heading(dice.between(0, full_turn));
  for (Point& station : stations) {
    const Point nudge{dice.between(-0.1, 0.1), dice.between(-0.1, 0.1), flat ? 0 : dice.between(-0.3, 0.3)};
    station = plan.spacing * turned(station - 1 / double(plan.robots) * sum + nudge, facing);
  }
  return stations;
}

/// A sine wave on each axis, as quick as a top speed and acceleration allow, or down to half as quick.
class Sway {
 public:
  Sway(const Point& reach, double speed, double acceleration, Dice& dice) : reach_(reach) {
    const double fastest = std::min(speed / reach[0], std::sqrt(acceleration / reach[0]));
    for (double& rate : rate_) rate = fastest * dice.between(0.5, 1);
    for (double& phase : phase_) phase = dice.between(0, full_turn);
  }

  Point at(double time) const {
    Point place{};
    for (std::size_t axis = 0; axis < 3; ++axis) {
      if (reach_[axis] > 0) place[axis] = reach_[axis] * std::sin(rate_[axis] * time + phase_[axis]);
    }
    return place;
  }

 private:
  Point reach_;
  Point rate_{};
  Point phase_{};
};

void add_robots(World& world, const std::vector<Point>& stations, double radius, Dice& dice) {
  const Plan& plan = world.plan;
  const double speed = std::min(plan.spacing * dice.between(0.1, 0.5), 8.0);        // m/s
  const double acceleration = std::min(plan.options.alert_limit, 2.0);              // m/s²
  const double reach = plan.spacing * (plan.motion == Motion::roam ? 0.3 : 0.02);   // m
  const double climb = plan.dimension == 3 && !plan.has(Trait::sinking) ? 0.3 : 0;  // of the reach
  const double spin = std::min(speed / radius, std::sqrt(acceleration / radius));   // rad/s
  const Sway course({8 * plan.spacing, 8 * plan.spacing, 0}, speed, acceleration, dice);

  std::vector<Point> middle(plan.epochs + 1, Point{});
  std::vector<Point> facing(plan.epochs + 1, heading(0));
  for (std::size_t k = 0; k <= plan.epochs; ++k) {
    if (plan.motion == Motion::cruise) middle[k] = course.at(double(k) / epochs_per_second);
    if (plan.motion == Motion::orbit) facing[k] = heading(spin * double(k) / epochs_per_second);
  }
  for (const Point& station : stations) {
    const bool roams = plan.motion == Motion::roam;
    const Sway own({reach, reach, climb * reach}, roams ? speed : reach, acceleration, dice);
    Body& robot = world.bodies.emplace_back();
    robot.first_yaw = dice.between(0, full_turn);
    robot.yaw_rate = dice.between(-0.4, 0.4);
    robot.track.reserve(plan.epochs + 1);
    for (std::size_t k = 0; k <= plan.epochs; ++k) {
      robot.track.push_back(middle[k] + turned(station, facing[k]) + own.at(double(k) / epochs_per_second));
    }
  }
}

/// They stand about the team, and every robot ranges to each.
void add_anchors(World& world, double radius, Dice& dice) {
  const Plan& plan = world.plan;
  for (std::size_t i = 0; i < plan.anchors; ++i) {
    const double angle = full_turn * (double(i) + dice.between(0, 0.6)) / double(plan.anchors);
    Point place = (radius + plan.spacing * dice.between(0.5, 2)) * heading(angle);
    if (plan.dimension == 3) place[2] = plan.spacing * dice.between(-1, 0.3);
    world.rig.anchors.push_back({RobotId(world.bodies.size()), as_logged(place)});
    world.bodies.emplace_back().track.assign(plan.epochs + 1, as_logged(place));
  }
}

void add_links(World& world) {
  const auto join = [&world](RobotId a, RobotId b) {
    std::vector<RobotId>& linked = world.bodies[a].linked;
    if (std::find(linked.begin(), linked.end(), b) != linked.end()) return;
    linked.push_back(b);
    world.bodies[b].linked.push_back(a);
  };
  for (RobotId robot = 0; robot < world.plan.robots; ++robot) {
    const std::vector<RobotId> near = by_distance_from(world, robot);
    for (std::size_t i = 1; i < near.size() && i <= world.plan.neighbours; ++i) join(robot, near[i]);
    // A link to an earlier robot keeps the team in one piece.
    const auto earlier = std::find_if(near.begin(), near.end(), [robot](RobotId id) { return id < robot; });
    if (earlier != near.end()) join(robot, *earlier);
    for (const Rig::Anchor& anchor : world.rig.anchors) join(robot, anchor.id);
  }
}

void add_radios(World& world, Dice& dice) {
  const Plan& plan = world.plan;
  const std::size_t each = dice.whole(1, 2);
  const double arm = std::min(plan.options.alert_limit * dice.between(0.2, 0.7), 1.0);  // m
  auto id = RobotId(world.bodies.size());
  for (RobotId robot = 0; robot < plan.robots; ++robot) {
    Point offset = arm * heading(dice.between(0, full_turn));
    if (plan.dimension == 3) offset[2] = arm * dice.between(-0.3, 0.3);
    for (std::size_t i = 0; i < each; ++i) {
      world.rig.radios.push_back({id++, robot, as_logged(i == 0 ? offset : -1 * offset)});
    }
  }
}

}  // namespace

std::vector<RobotId> by_distance_from(const World& world, RobotId robot) {
  std::vector<RobotId> ids(world.plan.robots);
  std::iota(ids.begin(), ids.end(), RobotId{0});
  const auto distance = [&](RobotId id) {
    return norm(world.bodies[id].track[0] - world.bodies[robot].track[0]);
  };
  std::stable_sort(ids.begin(), ids.end(), [&](RobotId a, RobotId b) { return distance(a) < distance(b); });
  return ids;
}

void add_formation(World& world) {
  Dice dice(world.plan.seed, Dice::Stream::formation);
  const std::vector<Point> stations = draw_stations(world.plan, dice);
  double radius = world.plan.spacing / 2;
  for (const Point& station : stations) radius = std::max(radius, horizontal(station));
  add_robots(world, stations, radius, dice);
  add_anchors(world, radius, dice);
  add_links(world);
  if (world.plan.has(Trait::off_centre)) add_radios(world, dice);
}

}  // namespace rangeguard::tools::field
