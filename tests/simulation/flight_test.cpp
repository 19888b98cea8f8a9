#include <map>

#include "simulation/geometry.hpp"
#include "simulation/sensors.hpp"
#include "simulation/statistics.hpp"
#include "support/catch.hpp"

using namespace rangeguard;
using namespace rangeguard::tools;

namespace {

Point off_station(const Flight& flight, RobotId robot) {
  return flight.true_positions()[robot] - flight.scenario().station(robot, flight.time());
}

void fly_until(Flight& flight, double time) {
  while (flight.time() < time) flight.advance();
}

/// The seven robots without noise, and with robot 1 alone spoofed by 3 m from 18 s.
Flight quiet_flight() {
  Scenario scenario = make_scenario("seven", 1);
  for (auto& robot : scenario.robots) robot.airframe.gust = robot.airframe.fix_noise = 0;
  scenario.attacks = {{1, {3, 0, 0}, 18}};
  return {scenario, 1};
}

Epoch verdict_on_robot_one(Status status) {
  Epoch epoch;
  epoch.robots.push_back({1, status, 3, {}, {-3, 0, 0}, 0, 0, 0});
  return epoch;
}

}  // namespace

TEST_CASE("without an attack the loop is stable, and estimates are as good as the default options say") {
  const std::string name = GENERATE("clean", "seven");
  Scenario scenario = make_scenario(name, 1);
  scenario.attacks.clear();
  scenario.seconds = 200;
  Statistic estimate_error;
  double furthest = 0;
  for (Flight flight(scenario, 1); !flight.over(); flight.advance()) {
    for (RobotId i = 0; i < scenario.robots.size(); ++i) {
      furthest = std::max(furthest, norm(off_station(flight, i)));
      for (const double axis : flight.reported_position(i) - flight.true_positions()[i])
        estimate_error.add(axis);
    }
  }
  CHECK(furthest < 0.6);
  CHECK(estimate_error.root_mean_square() < Options{}.position_sigma);
  CHECK(estimate_error.root_mean_square() > Options{}.position_sigma / 2);
}

TEST_CASE("a spoofed robot leaves its station while it reports being on it, and drags its neighbours") {
  Flight flight = quiet_flight();
  fly_until(flight, 18);
  CHECK(norm(off_station(flight, 0)) < 0.02);
  fly_until(flight, 20);
  CHECK(norm(off_station(flight, 0)) > 0.1);
  fly_until(flight, 40);
  CHECK(norm(off_station(flight, 1) - Point{-3, 0, 0}) < 0.02);
  CHECK(norm(flight.reported_position(1) - flight.scenario().station(1, 40)) < 0.02);
}

TEST_CASE("an isolated robot drags nobody") {
  Flight flight = quiet_flight();
  fly_until(flight, 18);
  flight.respond(verdict_on_robot_one(Status::faulty), Response::isolate);
  fly_until(flight, 20);
  CHECK(norm(off_station(flight, 0)) < 0.02);
  CHECK(norm(off_station(flight, 1)) > 1);
}

TEST_CASE("a correction holds while unverified, ends when healthy, and never enters the reported position") {
  Flight flight = quiet_flight();
  fly_until(flight, 20);
  flight.respond(verdict_on_robot_one(Status::faulty), Response::correct);
  flight.respond(verdict_on_robot_one(Status::unverified), Response::correct);
  fly_until(flight, 40);
  CHECK(norm(off_station(flight, 1)) < 0.02);
  CHECK(norm(flight.reported_position(1) - flight.true_positions()[1]) == Approx(3).margin(0.02));
  flight.respond(verdict_on_robot_one(Status::healthy), Response::correct);
  fly_until(flight, 60);
  CHECK(norm(off_station(flight, 1)) == Approx(3).margin(0.02));
}

TEST_CASE("attacks jump, ramp and end") {
  const Attack ramp{0, {4, 0, 0}, 10, 30, 8};
  CHECK(ramp.at(9.9)[0] == 0);
  CHECK(ramp.at(12)[0] == 1);
  CHECK(ramp.at(25)[0] == 4);
  CHECK(ramp.at(30)[0] == 0);
  CHECK(Attack{0, {4, 0, 0}, 10}.at(10)[0] == 4);
  for (const double time : {15.0, 30.0}) {
    const auto attacks = make_scenario("two-phase", 1).attacks;
    CHECK(std::count_if(attacks.begin(), attacks.end(), [&](const Attack& a) { return a.active(time); }) ==
          3);
  }
}

TEST_CASE("links join the nearest robots both ways, leave out whom they must, and change in flight") {
  const std::vector<Point> line = {{0, 0, 0}, {1, 0, 0}, {3, 0, 0}, {7, 0, 0}};
  CHECK(link_nearest(line, 1) == Neighbours{{1}, {0, 2}, {1, 3}, {2}});
  CHECK(link_nearest(line, 1, {false, true, false, false}) == Neighbours{{2}, {}, {0, 3}, {2}});
  CHECK(link_nearest(line, 9)[0].size() == 3);

  Flight flight(make_scenario("clean", 1), 1);
  const Neighbours at_first = flight.links();
  fly_until(flight, 15);
  CHECK(flight.links() != at_first);
}

TEST_CASE("each sensor measures what its file's format says, with the default sigma") {
  Sensors sensors(Sensors::Set::all, 1);
  std::map<SampleKind, Statistic> errors;
  for (Flight flight(make_scenario("paper", 1), 1); flight.time() < 3; flight.advance()) {
    const auto& at = flight.true_positions();
    for (const auto& [kind, time, robots, value, accuracy, attitude] : sensors.read(flight)) {
      const double a = norm(at[robots[1]] - at[robots[0]]);
      const double b = norm(at[robots[2]] - at[robots[0]]);
      const double c = norm(at[robots[2]] - at[robots[1]]);
      if (kind == SampleKind::range) errors[kind].add(value[0] - a);
      if (kind == SampleKind::tdoa) errors[kind].add(value[0] - (a - b));
      if (kind == SampleKind::angle)
        errors[kind].add(value[0] - std::acos((a * a + b * b - c * c) / (2 * a * b)));
      if (kind == SampleKind::bearing) errors[kind].add(norm(at[robots[0]] + a * value - at[robots[1]]) / a);
    }
  }
  const Options sigmas;
  CHECK(errors[SampleKind::range].root_mean_square() == Approx(sigmas.range_sigma).epsilon(0.05));
  CHECK(errors[SampleKind::tdoa].root_mean_square() == Approx(sigmas.tdoa_sigma).epsilon(0.05));
  CHECK(errors[SampleKind::angle].root_mean_square() == Approx(sigmas.angle_sigma).epsilon(0.05));
  CHECK(errors[SampleKind::bearing].root_mean_square() ==
        Approx(std::sqrt(2) * sigmas.bearing_sigma).epsilon(0.05));
}
