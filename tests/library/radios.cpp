// What real radios and loggers do to ranges: repeats, scale, and more noise than was stated.
#include "expect.hpp"
#include "team.hpp"

namespace rangeguard::test {

TEST_CASE("A stuck radio is reported as one, and clears nobody", "[radios]") {
  SmallTeam team(8);
  std::map<std::pair<RobotId, RobotId>, double> last;
  const double hangs = GENERATE(3.0, 0.05);
  team.radio = [&](RobotId from, RobotId to, double time, double range) {
    return to == 0 && time > hangs && time < 10 ? last[{from, to}] : last[{from, to}] = range;
  };
  team.strayed = drag(1, {3, 0, 0}, 5, 1);
  team.error = drag(1, {-3, 0, 0}, 5, 1);
  Monitor<3> monitor(team.options);
  team.fly(monitor, 4);
  team.fly(monitor, 10, [](const auto& report) {
    REQUIRE(report.robots[0].reason == Reason::stuck_radio);
    REQUIRE(count_of(report, Status::healthy) == 7);
    REQUIRE_FALSE(report.alarm);
  });
  CHECK(team.fly(monitor, 12).robots[0].status == Status::faulty);
}

TEST_CASE("Slow links whose two directions come in one burst live from burst to burst", "[radios]") {
  SmallTeam team(12);
  team.strayed = [](RobotId id, double time) { return Vector<3>(id == 0 ? 0.5 * time : 0, 0, 0); };
  Monitor<3> monitor(team.options);
  std::map<std::pair<RobotId, RobotId>, double> last;
  for (RobotId epoch = 0; epoch < 200; ++epoch) {
    const double time = epoch / 10.0;
    for (RobotId from = 0; from < team.robots; ++from) {
      monitor.add_position(time, from, team.truth(from, time));
      for (RobotId to = 0; to < team.robots; ++to) {
        if (to == from || (epoch + from + to + RobotId{from < to}) % 10 != 0) continue;
        const bool hung = time > 12 && (from == 0 || to == 0);
        const double range = (team.truth(from, time) - team.truth(to, time)).norm() + team.noise.normal(0.1);
        monitor.add_range(time, from, to, hung ? last[{from, to}] : last[{from, to}] = range);
      }
    }
    const auto& report = monitor.update(time);
    REQUIRE_FALSE(report.alarm);
    if (time > 17) REQUIRE(report.robots[0].reason == Reason::stuck_radio);
  }
}

TEST_CASE("A logger's repeats are not news, and a coarse radio's are", "[radios]") {
  SmallTeam team(8);
  std::map<std::pair<RobotId, RobotId>, double> held;
  SECTION("held for a second, on robots that move") {
    team.strayed = [](RobotId id, double time) { return Vector<3>(1.5 * std::sin(time + id), 0, 0); };
    team.radio = [&](RobotId from, RobotId to, double time, double range) {
      const bool fresh = (std::lround(10 * time) + from + 3 * to) % 10 == 0 || held.count({from, to}) == 0;
      return fresh ? held[{from, to}] = range : held[{from, to}];
    };
  }
  SECTION("in steps of 30 cm") {
    team.radio = [](RobotId, RobotId, double, double range) { return 0.3 * std::round(range / 0.3); };
  }
  Monitor<3> monitor(team.options);
  int cleared = 0;
  team.fly(monitor, 20, [&](const auto& report) {
    REQUIRE_FALSE(report.alarm);
    cleared += count_of(report, Status::healthy);
  });
  CHECK(cleared > 0.95 * 1600);
}

TEST_CASE("A simulation without noise repeats itself honestly", "[radios]") {
  Monitor<2> monitor;
  const std::vector<Vector<2>> homes = {{0, 0}, {8, 0}, {0, 8}, {8, 8}, {4, 3}};
  for (int epoch = 0; epoch < 200; ++epoch) {
    const double time = epoch / 10.0;
    const auto truth = [&](RobotId id) {
      return Vector<2>(homes[id] + Vector<2>(id == 4 ? 0.2 * std::min(time, 5.0) : 0, 0));
    };
    for (RobotId id = 0; id < 5; ++id) {
      monitor.add_position(time, id,
                           Vector<2>(truth(id) + Vector<2>(0, id == 1 ? 0.5 * std::max(time - 14, 0.0) : 0)));
      for (RobotId other = 0; other < id; ++other)
        monitor.add_range(time, id, other, (truth(id) - truth(other)).norm());
    }
    const auto& report = monitor.update(time);
    for (const auto& robot : report.robots) {
      if (time < 14 || (robot.id != 1 && time > 18)) REQUIRE(robot.status == Status::healthy);
    }
    if (time > 18) REQUIRE(report.robots[1].status == Status::faulty);
  }
}

TEST_CASE("Scale is learned and reported", "[radios]") {
  SmallTeam team(7);
  const double scale = GENERATE(0.85, 0.96, 1.15);
  team.radio = [&](RobotId, RobotId, double, double range) { return scale * range; };
  team.error = drag(1, {0, 2.5, 0}, GENERATE(-1.0, 3.0));
  Monitor<3> monitor(team.options);
  team.fly(monitor, 5, [](const auto& report) {
    for (RobotId id = 1; id < 7; ++id) REQUIRE(report.robots[id].status != Status::faulty);
  });
  const auto& report = team.fly(monitor, 6);
  CHECK(report.range_scale == Approx(scale).margin(0.015));
  CHECK(report.robots[0].status == Status::faulty);
  CHECK(count_of(report, Status::healthy) == 6);
}

TEST_CASE("Ranges that fit neither the noise nor a plausible scale get no verdicts", "[radios]") {
  SmallTeam team(8);
  const bool noisy = GENERATE(true, false);
  team.radio = [&](RobotId, RobotId, double, double range) {
    return noisy ? range + team.noise.normal(0.9) : 1.6 * range;
  };
  Monitor<3> monitor(team.options);
  team.fly(monitor, 3);
  team.fly(monitor, 10, [](const auto& report) { REQUIRE(count_of(report, Status::unverified) == 8); });
  const auto& report = team.fly(monitor, 10.1);
  CHECK(report.alarm);
  if (noisy) {
    CHECK(report.robots[0].reason == Reason::misfit);
    CHECK(report.range_sigma == Approx(0.9).margin(0.25));
  }
}

}  // namespace rangeguard::test
