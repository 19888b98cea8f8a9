// Teams of two robots and up, slow links, and evidence that outweighs a head count.
#include "expect.hpp"
#include "team.hpp"

namespace rangeguard::test {

TEST_CASE("Two robots that contradict each other are an alarm, though neither is named", "[teams]") {
  SmallTeam team(2);
  team.error = drag(1, {GENERATE(3.0, -3.0), 0, 0}, 3, 0.5);
  Monitor<3> monitor(team.options);
  team.fly(monitor, 3, [](const auto& report) { REQUIRE_FALSE(report.alarm); });
  const auto& report = team.fly(monitor, 9);
  CHECK(report.alarm);
  CHECK(count_of(report, Status::unverified) == 2);
  CHECK(report.robots[0].reason == Reason::contradiction);
}

TEST_CASE("A pair's link may be blocked for seconds without an alarm", "[teams]") {
  SmallTeam team(2);
  team.radio = [](RobotId, RobotId, double time, double range) {
    return range + (time > 3 && time < 11 ? 2.5 : 0);
  };
  Monitor<3> monitor(team.options);
  team.fly(monitor, 14, [](const auto& report) { REQUIRE_FALSE(report.alarm); });
}

TEST_CASE("One robot of three is named, though it cannot be placed", "[teams]") {
  SmallTeam team(3, true);
  const double pace = GENERATE(1e9, 1.0);
  team.error = drag(1, {pace > 1 ? 100.0 : 4.0, 0, 0}, 3, pace);
  Monitor<3> monitor(team.options);
  CHECK(count_of(team.fly(monitor, 3), Status::healthy) == 3);
  const auto& report = team.fly(monitor, 8);
  CHECK(report.alarm);
  CHECK(report.robots[0].status == Status::faulty);
  CHECK(report.robots[0].reason == Reason::position_error);
  CHECK(std::isinf(report.robots[0].bound_horizontal));
  CHECK(report.robots[1].reason == Reason::too_few_links);
  CHECK(count_of(report, Status::faulty) == 1);
}

TEST_CASE("Readings seconds apart add up", "[teams]") {
  SmallTeam team(8);
  team.epochs_per_reading = GENERATE(20, 50);
  team.speed = 3;
  team.error = drag(1, {0, 4, 0}, 20, 0.3);
  Monitor<3> monitor(team.options);
  team.fly(monitor, 10);
  int cleared = 0;
  team.fly(monitor, 20, [&](const auto& report) { cleared += count_of(report, Status::healthy); });
  CHECK(cleared > 0.8 * 800);
  team.fly(monitor, 40, [&](const auto& report) {
    for (const auto& robot : report.robots)
      REQUIRE(
          (team.is_within_bounds(robot, report.time) && (robot.id == 0 || robot.status != Status::faulty)));
    if (report.time > 36) REQUIRE(report.robots[0].status == Status::faulty);
  });
}

TEST_CASE("Robots that are seen to jump are named, however many they are", "[teams]") {
  SmallTeam team(9);
  team.error = drag(6, {5, 3, 0}, 3);
  Monitor<3> monitor(team.options);
  team.fly(monitor, 4);
  team.fly(monitor, 20, [&](const auto& report) {
    for (const auto& robot : report.robots) {
      REQUIRE((robot.status == Status::faulty) == (robot.id < 6));
      REQUIRE(team.is_within_bounds(robot, report.time));
    }
  });
}

TEST_CASE("Robots that jump together stay one swarm with the rest while their links are slow to return",
          "[teams]") {
  SmallTeam team(6);
  team.epochs_per_reading = 15;
  team.error = drag(4, {3, -5, 0}, 8.05 + 0.1 * GENERATE(range(0, 15)));
  Monitor<3> monitor(team.options);
  const auto& report = team.fly(monitor, 16);
  for (const auto& robot : report.robots) CHECK((robot.status == Status::faulty) == (robot.id < 4));
}

TEST_CASE("A robot that drops out of a flat formation is not taken for a biased radio", "[teams]") {
  SmallTeam team(9, true);
  team.strayed = drag(1, {0, 0, -3}, 5, 1);
  team.error = drag(1, {0, 0, 3}, 5, 1);
  Monitor<3> monitor(team.options);
  team.fly(monitor, 9);
  team.fly(monitor, 20, [&](const auto& report) {
    REQUIRE(report.robots[0].status == Status::faulty);
    REQUIRE(team.is_within_bounds(report.robots[0], report.time));
  });
}

}  // namespace rangeguard::test
