// What an integrator builds on: a fix to fuse, a check before flight, and teams that change.
#include "expect.hpp"
#include "network.hpp"
#include "team.hpp"

namespace rangeguard::test {
namespace {

std::vector<Vector<3>> ring_of(int count, double radius) {
  std::vector<Vector<3>> ring;
  ring.reserve(std::size_t(count));
  for (int k = 0; k < count; ++k)
    ring.emplace_back(radius * std::cos(6.2832 * k / count), radius * std::sin(6.2832 * k / count), 5);
  return ring;
}

/// The share of each robot's verdicts that are `healthy`, in a flight of this formation.
std::vector<double> cleared_in_flight(const std::vector<Vector<3>>& positions, double alert_limit) {
  Flight<3> flight(7, Index(positions.size()));
  flight.homes = positions;
  flight.wander.setZero();
  flight.neighbours = positions.size();
  flight.options.alert_limit = alert_limit;
  Monitor<3> monitor(flight.options);
  fly(flight, monitor, 0, 1);
  std::vector<double> shares(positions.size());
  for (int epoch = 10; epoch < 110; ++epoch) {
    for (const auto& robot : flight.step(monitor, epoch / 10.0).robots)
      shares[robot.id] += robot.status == Status::healthy ? 0.01 : 0;
  }
  return shares;
}

}  // namespace

TEST_CASE("A fix's covariance describes its error, and its claim has no part in it", "[integration]") {
  const double spoof = GENERATE(0.0, 5.0);
  CAPTURE(spoof);
  constexpr int trials = 150;
  double squared_sigmas = 0;
  double along_claim = 0;
  for (unsigned seed = 0; seed < trials; ++seed) {
    Flight<3> flight(seed, 8, {12, 12, 10});
    // Each robot's error lasts, as a real receiver's does.
    for (auto& offset : flight.offsets) offset = flight.noise.vector<3>(0.1);
    std::array<double, 8> biases{};
    for (double& bias : biases) bias = flight.noise.normal(0.07);
    flight.radio = [&](Index from, Index to, double, double range) {
      return range + biases[from] + biases[to];
    };
    const Vector<3> own_error = flight.offsets[0];
    flight.offsets[0].x() += spoof;
    Monitor<3> monitor(flight.options);
    flight.options.position_sigma = 0.02;
    fly(flight, monitor, 0, 1);
    const auto fix = monitor.fix(0);
    if (!fix) continue;
    const Vector<3> error = fix->position - flight.truth(0, 0.9);
    squared_sigmas += error.dot(fix->covariance.inverse() * error) / 3 / trials;
    along_claim += error.dot(own_error) / (3 * 0.1 * 0.1) / trials;
  }
  CHECK(squared_sigmas > 0.6);
  CHECK(squared_sigmas < 1.25);
  CHECK(std::abs(along_claim) < 0.2);
}

TEST_CASE("There is no fix without links to give one", "[integration]") {
  SmallTeam team(7);
  team.has_fix = [](RobotId id, double time) { return id != 3 || time < 2; };
  Monitor<3> monitor(team.options);
  Network<> network(team.robots, team.options);
  monitor.add_position(0, 99, {0, 0, 0});
  CHECK_FALSE(monitor.fix(0));
  team.fly(monitor, 4);
  CHECK_FALSE(monitor.fix(99));
  CHECK((monitor.fix(3).value().position - team.truth(3, 3.9)).norm() < 0.5);
  team.fly(network, 6);
  CHECK((network.agents[0].fix().value().position - team.truth(0, 5.9)).norm() < 0.5);
}

TEST_CASE("A formation's smallest limit is that at which a flight clears it", "[integration]") {
  std::vector<Vector<3>> positions;
  SECTION("a flat ring, which is not rigid") {
    positions = ring_of(8, 10);
  }
  SECTION("a cloud") {
    positions = Flight<3>(4, 7, {12, 12, 10}).homes;
  }
  SECTION("two groups far apart") {
    positions = ring_of(9, 5);
    for (std::size_t k = 0; k < 9; k += 3) positions[k].x() += 35;
  }
  const Formation<3> plan = check_formation(positions, Options{});
  REQUIRE(std::isfinite(plan.smallest_alert_limit));
  const auto at_limit = cleared_in_flight(positions, plan.smallest_alert_limit);
  const auto below = cleared_in_flight(positions, 0.55 * plan.smallest_alert_limit);
  CHECK(*std::min_element(at_limit.begin(), at_limit.end()) > 0.8);
  for (std::size_t k = 0; k < positions.size(); ++k) {
    if (plan.robots[k].smallest_alert_limit == plan.smallest_alert_limit) CHECK(below[k] < 0.2);
  }
}

TEST_CASE("A convoy is weak sideways, until anchors stand beside it", "[integration]") {
  std::vector<Vector<2>> convoy;
  convoy.reserve(6);
  for (int k = 0; k < 6; ++k) convoy.emplace_back(10 * k, 0.3 * (k % 2));
  const auto alone = check_formation(convoy, Options{});
  CHECK(alone.smallest_alert_limit > 5);
  for (const auto& robot : alone.robots) CHECK(std::abs(robot.weak_direction.y()) > 0.99);
  const std::vector<Vector<2>> anchors = {{0, 20}, {25, -20}, {50, 20}};
  CHECK(check_formation(convoy, anchors, Options{}).smallest_alert_limit < 1);

  const std::vector<std::array<Index, 2>> links = {{0, 6}, {0, 7}, {0, 8}, {1, 6}};
  const auto sparse = check_formation(convoy, links, anchors, Options{});
  CHECK(sparse.robots[0].smallest_alert_limit < 1);
  CHECK(std::isinf(sparse.robots[1].smallest_alert_limit));
  CHECK_THROWS_AS(check_formation(convoy, links, Options{}), std::invalid_argument);
  CHECK_THROWS_AS(check_formation(std::vector<Vector<2>>{{0, NAN}}), std::invalid_argument);
}

TEST_CASE("A robot that is removed goes at once, and an anchor can take off", "[integration]") {
  SmallTeam team(7);
  team.surround_with_anchors(4);
  team.error = [](RobotId id, double) { return Vector<3>(id == 6 ? 5 : 0, 0, 0); };
  Monitor<3> monitor(team.options);
  for (RobotId k = 0; k < 4; ++k) monitor.add_anchor(SmallTeam::first_anchor + k, team.anchors[k]);
  REQUIRE(team.fly(monitor, 3).alarm);

  monitor.add_position(2.95, 6, {0, 0, 0});
  monitor.remove(6);
  monitor.remove(12345);
  CHECK_FALSE(monitor.fix(6));
  CHECK(monitor.fix(5));
  const auto& report = monitor.update(2.95);
  CHECK((report.robots.size() == 6 && !report.alarm && count_of(report, Status::healthy) == 6));

  team.has_fix = [](RobotId id, double) { return id != 6; };
  monitor.remove(SmallTeam::first_anchor);
  for (int epoch = 30; epoch < 50; ++epoch) {
    team.anchors[0].z() += 0.1;
    monitor.add_position(epoch / 10.0, SmallTeam::first_anchor, team.anchors[0]);
    team.fly(monitor, (epoch + 1) / 10.0);
  }
  CHECK((report.anchors.size() == 3 && !report.alarm && count_of(report, Status::healthy) == 7));
  for (RobotId k = 1; k < 4; ++k) CHECK(report.find(SmallTeam::first_anchor + k) != nullptr);
}

TEST_CASE("A radio that is removed is a stranger", "[integration]") {
  Monitor<2> monitor;
  monitor.add_radio(10, 0, {1, 0});
  monitor.remove(10);
  monitor.add_position(0, 0, {0, 0});
  monitor.add_position(0, 1, {5, 0});
  monitor.add_range(0, 10, 1, 4);
  CHECK(monitor.update(0).set_aside[Cause::unknown_robot] == 1);
}

TEMPLATE_TEST_CASE("After a reset, a monitor is as a new one with the same rig", "[integration]", Monitor<3>,
                   (Monitor<3, double, Paper<>>)) {
  const auto flown = [](TestType& monitor, double spoof) {
    SmallTeam team(6);
    team.surround_with_anchors(3);
    team.error = drag(2, {spoof, 0, 0}, 1);
    return team.fly(monitor, 3);
  };
  TestType fresh;
  for (RobotId k = 0; k < 3; ++k)
    fresh.add_anchor(SmallTeam::first_anchor + k,
                     {12 * std::cos(6.2832 * k / 3), 12 * std::sin(6.2832 * k / 3), double(k % 2)});
  TestType used = fresh;
  flown(used, 9);
  used.add_range(3, 0, 1, NAN);
  used.reset();
  const Report<3> expected = flown(fresh, 3);
  const Report<3> report = flown(used, 3);
  CHECK(report.set_aside.total() == 0);
  CHECK(report.anchors.size() == 3);
  for (const auto& robot : expected.robots) CHECK(report.find(robot.id)->correction == robot.correction);
}

TEST_CASE("Agents forget a neighbour, and begin a new flight", "[integration]") {
  SmallTeam team(7);
  team.error = drag(1, {5, 0, 0}, -1);
  Network<> network(team.robots, team.options);
  team.fly(network, 2);
  auto& agent = network.agents[6];
  REQUIRE(agent.fix());
  for (RobotId id = 0; id < 5; ++id) agent.remove(id);
  CHECK(agent.update(1.95).reason == Reason::too_few_links);

  for (auto& each : network.agents) each.reset();
  network.tally = Tally<3>(team.options);
  CHECK((agent.id() == 6 && agent.message().empty() && !agent.fix()));
  CHECK(count_of(SmallTeam(7).fly(network, 2), Status::healthy) == 7);
}

TEST_CASE("A calibration carries over, and then shows claims that were too close from the start",
          "[integration]") {
  const auto radio = [](RobotId from, RobotId to, double, double range) {
    return 1.05 * range + 0.2 + (from == 2 || to == 2 ? 0.25 : 0);
  };
  SmallTeam first(8);
  first.radio = radio;
  Monitor<3> monitor(first.options);
  first.fly(monitor, 20);
  const Calibration learned = monitor.calibration();
  CHECK(learned.range_scale == Approx(1.05).margin(0.01));
  CHECK(learned.radio_biases.at(2) - learned.radio_biases.at(5) == Approx(0.25).margin(0.08));

  SmallTeam second(8);
  second.radio = radio;
  monitor.reset();
  monitor.set_calibration(learned);
  SECTION("honest") {
    const auto& report = second.fly(monitor, 0.1);
    CHECK(report.find(2)->range_bias == Approx(learned.range_bias + learned.radio_biases.at(2)).margin(0.02));
    CHECK(count_of(second.fly(monitor, 3), Status::healthy) == 8);
  }
  SECTION("shrunk") {
    second.error = [&](RobotId id, double time) -> Vector<3> {
      return 0.19 * (Vector<3>(0, 0, 5) - second.truth(id, time));
    };
    const auto& report = second.fly(monitor, 3);
    CHECK((report.alarm && count_of(report, Status::healthy) == 0));
    CHECK(report.range_scale == Approx(1.05 / 0.81).margin(0.02));
  }
  CHECK_THROWS_AS(monitor.set_calibration({2, 0, {}}), std::invalid_argument);
  CHECK_THROWS_AS(monitor.set_calibration({1, 0, {{3, NAN}}}), std::invalid_argument);
}

}  // namespace rangeguard::test
