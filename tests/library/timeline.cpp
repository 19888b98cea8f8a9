// Late samples, gaps and wrong clocks: they may delay a verdict, and must not change it.
#include "expect.hpp"
#include "network.hpp"
#include "team.hpp"

namespace rangeguard::test {
namespace {

/// Holds each sample back until its arrival, as a network does.
template <class Sink = Monitor<3>>
struct Delayed {
  template <class... Arguments>
  explicit Delayed(const Arguments&... arguments) : sink(arguments...) {}

  void add_position(double time, RobotId id, const Vector<3>& position, const Accuracy& accuracy = {}) {
    waiting_.insert({position_arrival(id, time),
                     [=](Sink& to) { to.add_position(stamp(id, time), id, position, accuracy); }});
  }
  void add_range(double time, RobotId from, RobotId to, double metres) {
    waiting_.insert({range_arrival(from, time),
                     [=](Sink& each) { each.add_range(range_stamp(from, time), from, to, metres); }});
  }
  static void add_attitude(double /*time*/, RobotId /*id*/, const Eigen::Quaterniond& /*attitude*/) {}

  /// Updates the sink in one call of every `calls_per_update`.
  const Report<3>& update(double time) {
    for (; !waiting_.empty() && waiting_.begin()->first <= time + 1e-9; waiting_.erase(waiting_.begin()))
      waiting_.begin()->second(sink);
    if (calls_++ % calls_per_update == 0) report_ = sink.update(time);
    return report_;
  }

  using Time = std::function<double(RobotId, double)>;
  Sink sink;
  Time position_arrival = [](RobotId, double time) { return time; };
  Time range_arrival = position_arrival;
  Time stamp = position_arrival;
  Time range_stamp = position_arrival;
  int calls_per_update = 1;

 private:
  std::multimap<double, std::function<void(Sink&)>> waiting_;
  Report<3> report_;
  int calls_ = 0;
};

/// Just the robots below `victims` are faulty, and all others healthy.
void require_named(const Report<3>& report, RobotId victims) {
  for (const auto& robot : report.robots) {
    CAPTURE(report.time, robot.id, to_string(robot.reason));
    REQUIRE(robot.status == (robot.id < victims ? Status::faulty : Status::healthy));
  }
}

void require_never_wrong(const Report<3>& report, RobotId victims) {
  for (const auto& robot : report.robots) {
    CAPTURE(report.time, robot.id);
    REQUIRE(robot.status != (robot.id < victims ? Status::healthy : Status::faulty));
  }
}

}  // namespace

TEST_CASE("Arrival, order and the rate of updates only delay a verdict", "[timeline]") {
  const unsigned seed = GENERATE(range(1U, 13U));
  CAPTURE(seed);
  SmallTeam team(7);
  team.noise = Noise(seed);
  team.speed = 6;
  team.error = drag(2, {3, -2, 0}, 5, seed % 2 == 0 ? 1e9 : 2);
  Noise network(seed);
  std::array<double, 14> lateness{};
  for (double& each : lateness) each = network.uniform(0, 1.2);
  const double jitter = network.uniform(0, 0.6);
  Delayed<> late(team.options);
  late.position_arrival = [&](RobotId id, double time) {
    return time + lateness[id] + network.uniform(0, jitter);
  };
  late.range_arrival = [&](RobotId id, double time) {
    return time + lateness[7 + id] + network.uniform(0, jitter);
  };
  late.calls_per_update = std::array{1, 2, 5, 10}[seed / 2 % 4];

  team.fly(late, 5, [](const auto& report) { REQUIRE_FALSE(report.alarm); });
  team.fly(late, 10, [](const auto& report) {
    for (const auto& robot : report.robots) REQUIRE((robot.id < 2 || robot.status != Status::faulty));
  });
  int cleared = 0;
  team.fly(late, 14, [&](const auto& report) {
    require_never_wrong(report, 2);
    REQUIRE(count_of(report, Status::faulty) == 2);
    cleared += count_of(report, Status::healthy);
    for (const auto& robot : report.robots)
      REQUIRE((robot.clock_offset == 0 && team.is_within_bounds(robot, report.time)));
  });
  CHECK(cleared > 0.9 * 5 * 40);
}

TEST_CASE("A shifted clock and scaled lengths change no verdict", "[timeline]") {
  const auto [start, scale] = GENERATE(table<double, double>({{1.7e9, 1}, {-300, 0.05}, {0, 40}}));
  const unsigned seed = GENERATE(1U, 2U);
  CAPTURE(start, scale, seed);
  Flight<3> plain(seed, 10, {12, 12, 8});
  Flight<3> other(seed, 10, scale * Vector<3>(12, 12, 8));
  other.options = {0.1 * scale, 0.1 * scale, scale};
  other.wander = plain.wander = Vector<3>::Zero();
  Monitor<3> first(plain.options);
  Monitor<3> second(other.options);
  for (int epoch = 0; epoch < 50; ++epoch) {
    if (epoch == 20) plain.spoof(2, 3, 5), other.spoof(2, 3 * scale, 5 * scale);
    const auto& expected = plain.step(first, epoch / 10.0);
    const auto& report = other.step(second, start + epoch / 10.0);
    if (epoch < 30) continue;
    REQUIRE(count_of(expected, Status::faulty) == 2);
    for (const auto& robot : expected.robots) {
      REQUIRE(report.find(robot.id)->status == robot.status);
      REQUIRE((report.find(robot.id)->correction / scale - robot.correction).norm() <
              robot.bound_horizontal / 2);
    }
  }
}

TEST_CASE("What was proved outlasts a pause of the positions", "[timeline]") {
  const double pause = GENERATE(0.7, 1.0, 2.5);
  const RobotId first_paused = GENERATE(0U, 4U);
  CAPTURE(pause, first_paused);
  SmallTeam team(7);
  team.speed = 2;
  team.error = drag(4, {3, -2, 0}, 2);
  team.has_fix = [&](RobotId id, double time) { return id < first_paused || time < 4 || time > 4 + pause; };
  Monitor<3> monitor(team.options);
  REQUIRE(count_of(team.fly(monitor, 4), Status::faulty) == 4);
  team.fly(monitor, 6 + pause, [](const auto& report) {
    require_never_wrong(report, 4);
    REQUIRE(report.alarm);
  });
  team.fly(monitor, 20, [](const auto& report) { require_never_wrong(report, 4); });
  CHECK(count_of(team.fly(monitor, 20.1), Status::faulty) == 4);
}

TEST_CASE("Robots that come back from a gap are held against where their links kept them", "[timeline]") {
  SmallTeam team(8);
  team.error = drag(5, {3, -2, 0}, 6);
  team.has_fix = [](RobotId id, double time) { return id >= 5 || time < 4 || time > 6; };
  Monitor<3> monitor(team.options);
  team.fly(monitor, 6.5);
  team.fly(monitor, 15, [](const auto& report) { require_never_wrong(report, 5); });
  CHECK(count_of(team.fly(monitor, 15.1), Status::faulty) == 5);
}

TEMPLATE_TEST_CASE("Late is not lost", "[timeline]", Monitor<3>, Network<>) {
  const double delay = GENERATE(0.55, 2.0);
  SmallTeam team(7);
  team.speed = 5;
  team.error = drag(1, {20, 0, 0}, GENERATE(-1.0, 4.0));
  auto late = [&] {
    if constexpr (std::is_same_v<TestType, Monitor<3>>) {
      return Delayed<TestType>(team.options);
    } else {
      return Delayed<TestType>(team.robots, team.options);
    }
  }();
  late.position_arrival = [&](RobotId id, double time) { return time + (id == 0 ? delay : 0); };
  team.fly(late, 8);
  team.fly(late, 10, [](const auto& report) { require_named(report, 1); });
}

TEST_CASE("A spoofed fix that comes and goes is one alarm", "[timeline]") {
  SmallTeam team(7);
  team.error = drag(1, {6, 0, 0}, 2);
  team.has_fix = [](RobotId id, double time) { return id != 0 || time < 3 || int(time) % 2 == 0; };
  Monitor<3> monitor(team.options);
  team.fly(monitor, 3);
  team.fly(monitor, 15, [](const auto& report) { require_named(report, 1); });
}

TEST_CASE("One glitch in a fast stream is no alarm, however seldom the updates", "[timeline]") {
  const bool in_ranges = GENERATE(true, false);
  const int glitch = GENERATE(299, 300, 320);
  const SmallTeam team(7);
  Noise noise(1);
  Monitor<3> monitor(team.options);
  for (int tick = 0; tick <= 500; ++tick) {
    const double time = tick / 100.0;
    for (RobotId id = 0; id < 7; ++id) {
      const Vector<3> wild(id == 6 && tick == glitch ? 8 : 0, 0, 0);
      monitor.add_position(
          time, id, Vector<3>(team.truth(id, time) + (in_ranges ? 0 : 1) * wild + noise.vector<3>(0.02)));
      for (RobotId to = 0; to < id; ++to) {
        const Vector<3> line = team.truth(id, time) + (in_ranges ? 1 : 0) * wild - team.truth(to, time);
        monitor.add_range(time, id, to, line.norm() + noise.normal(0.1));
      }
    }
    if (tick % 50 == 0) REQUIRE_FALSE(monitor.update(time).alarm);
  }
  CHECK(count_of(monitor.update(5), Status::healthy) == 7);
}

TEST_CASE("Every reading counts, by its own sigma, with or without radios", "[timeline]") {
  const bool has_radio = GENERATE(true, false);
  const std::vector<Vector<2>> anchors = {{100, 0}, {0, 100}, {-100, 0}, {0, -100}};
  // All readings to the first anchor are 0.1 m short, but for the last, which is 0.2 m long.
  const auto fix_along_x = [&](double last_sigma) {
    Monitor<2> monitor;
    for (RobotId k = 0; k < 4; ++k) monitor.add_anchor(k + 1, anchors[k]);
    if (has_radio) monitor.add_radio(9, 0);
    for (int tick = -10; tick < 0; ++tick) monitor.add_position(tick / 10.0, 0, {0, 0});
    for (int tick = 0; tick < 10; ++tick) {
      const double time = tick / 1000.0;
      monitor.add_position(time, 0, {0, 0});
      monitor.add_range(time, 0, 1, 1e-4 * tick + (tick == 9 ? 100.2 : 99.9), tick == 9 ? last_sigma : 0);
      for (RobotId k = 2; k <= 4; ++k) monitor.add_range(time, 0, k, 1e-4 * tick + 100);
    }
    monitor.update(0.009);
    return monitor.fix(0).value().position.x();
  };
  CHECK(fix_along_x(0) > 0);  // the last alone would give -0.1
  CHECK(fix_along_x(0) < 0.03);
  CHECK(fix_along_x(5) == Approx(0.05).margin(0.005));

  Monitor<2> monitor;
  monitor.add_range(0, 0, 1, 5, NAN);
  monitor.add_range(0, 0, 1, 5, -1);
  CHECK(monitor.update(0).set_aside[Cause::not_finite] == 1);
  CHECK(monitor.update(0).set_aside[Cause::impossible] == 1);
}

TEST_CASE("Silence follows from a source's own rate", "[timeline]") {
  SmallTeam team(6);
  team.options.alert_limit = 20;
  team.epochs_per_reading = 80;
  team.has_fix = [](RobotId id, double time) {
    return (std::lround(10 * time) + 7 * id) % 60 == 0 && (id != 0 || time < 60);
  };
  Monitor<3> monitor(team.options);
  team.fly(monitor, 20);
  team.fly(monitor, 60, [](const auto& report) {
    REQUIRE((report.robots.size() == 6 && !report.alarm));
    for (const auto& robot : report.robots) REQUIRE(robot.reason != Reason::no_fix);
  });
  CHECK(team.fly(monitor, 80).find(0)->reason == Reason::no_fix);
}

TEST_CASE("A robot whose clock steps is still judged, and its offset is given", "[timeline]") {
  const double step = GENERATE(-3600.0, -2.0, 4.3, 1e6);
  const RobotId victims = GENERATE(0U, 1U);
  CAPTURE(step, victims);
  SmallTeam team(7);
  team.speed = 8;
  team.error = drag(victims, {0, 4, 0}, 2.95);
  Delayed<> stepped(team.options);
  stepped.stamp = [&](RobotId id, double time) {
    return time + (id % 6 == 0 && time > 2.95 && time < 7.95 ? step : 0);
  };
  if (GENERATE(true, false)) stepped.range_stamp = stepped.stamp;
  team.fly(stepped, 5, [&](const auto& report) { REQUIRE((victims > 0 || !report.alarm)); });
  team.fly(stepped, 8, [&](const auto& report) {
    require_named(report, victims);
    for (const auto& robot : report.robots)
      REQUIRE(robot.clock_offset == Approx(robot.id % 6 == 0 ? step : 0).margin(1e-3));
  });
  const auto& report = team.fly(stepped, 11);
  require_named(report, victims);
  CHECK(report.find(6)->clock_offset == 0);
}

TEST_CASE("Readings that find no room are counted", "[timeline]") {
  Monitor<2> monitor;
  monitor.add_position(0, 0, {0, 0});
  monitor.add_position(0, 1, {5, 0});
  constexpr int flood = 100000;
  for (int k = 0; k < flood; ++k) monitor.add_range(0, 0, 1, 5);
  const auto& report = monitor.update(0);
  CHECK(report.set_aside[Cause::overflow] > flood - 10000);
  CHECK(report.set_aside[Cause::overflow] == report.set_aside.total());
}

}  // namespace rangeguard::test
