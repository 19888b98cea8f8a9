#include "expect.hpp"

namespace rangeguard::test {

TEMPLATE_TEST_CASE("Bad samples are counted by cause and harm no later epoch", "[input]", Monitor<3>,
                   (Monitor<3, float>), (Monitor<3, double, Paper<>>)) {
  Flight<3> flight(20, 12, {12, 12, 8});
  flight.options.position_sigma = flight.options.range_sigma = 0.03;
  flight.spoof(2, 2, 3);
  TestType monitor(flight.options);
  fly(flight, monitor, 0, 2);
  const auto expect = [&](Cause cause, std::uint64_t count) {
    const auto& report = flight.step(monitor, 2);
    CHECK(has_no_nan(report));
    CHECK(report.set_aside[cause] == count);
    CHECK(report.set_aside.total() == count);
  };

  SECTION("not finite") {
    monitor.add_range(2, 3, 4, NAN);
    monitor.add_range(2, 3, 4, INFINITY);
    monitor.add_range(NAN, 3, 4, 5);
    monitor.add_position(2, 3, Vector<3>(0, NAN, 0));
    monitor.add_position(INFINITY, 3, {0, 0, 0});
    monitor.add_angle(2, 3, 4, 5, NAN);
    monitor.update(NAN);
    expect(Cause::not_finite, 7);
  }
  SECTION("impossible") {
    for (const double range : {0.0, -3.0, 1e30}) monitor.add_range(2, 3, 4, range);
    monitor.add_position(2, 3, {3e38, 0, 0});
    monitor.add_bearing(2, 3, 4, {0, 0, 0});
    monitor.add_angle(2, 3, 4, 5, 90);
    expect(Cause::impossible, 6);
  }
  SECTION("self-links") {
    monitor.add_range(2, 3, 3, 1);
    monitor.add_tdoa(2, 3, 4, 4, 0);
    expect(Cause::self_link, 2);
  }
  SECTION("unknown robots") {
    for (const double time : {1.95, 2.0}) monitor.add_range(time, 3, 0xFFFFFFFF, 1);
    expect(Cause::unknown_robot, 2);
  }
  SECTION("time running backwards") {
    monitor.add_position(1, 3, {90, 0, 0});
    monitor.add_range(1, 3, flight.nearest(3, 1.9)[0], 90);
    CHECK(monitor.update(0.5).time == Approx(1.9));
    expect(Cause::out_of_order, 3);
  }
  SECTION("a stamp from the far future") {
    monitor.add_position(1e12, 3, {90, 0, 0});
    monitor.add_range(1e12, 3, 4, 90);
    CHECK(monitor.update(1.95).set_aside[Cause::from_future] == 2);
  }
  SECTION("an update from the far future") {
    CHECK(monitor.update(1e12).robots.empty());
  }

  const Score later = fly(flight, monitor, 2.1, 3);
  CHECK(later.exact == later.epochs);
  CHECK(later.median_error() < 0.15);
}

TEMPLATE_TEST_CASE("Degenerate swarms give no NaN and clear nobody", "[input]", Monitor<3>,
                   (Monitor<3, double, Paper<>>)) {
  TestType monitor;
  CHECK(monitor.update(0).robots.empty());
  CHECK_FALSE(monitor.update(0).alarm);

  monitor.add_position(1, 7, {1, 2, 3});
  CHECK(monitor.update(1).robots.at(0).status == Status::unverified);
  CHECK(std::isinf(monitor.update(1).robots.at(0).bound_horizontal));

  for (int epoch = 20; epoch < 40; ++epoch) {
    const double time = epoch / 10.0;
    for (RobotId robot = 0; robot < 5; ++robot) {
      monitor.add_position(time, robot, {0, 0, 0});
      for (RobotId other = 0; other < robot; ++other) monitor.add_range(time, robot, other, 5);
      monitor.add_bearing(time, robot, (robot + 1) % 5, {0, 0, 1});
      monitor.add_angle(time, robot, (robot + 1) % 5, (robot + 2) % 5, 1);
    }
    REQUIRE(has_no_nan(monitor.update(time)));
  }
  CHECK(monitor.update(4).alarm);
}

TEMPLATE_TEST_CASE("No stream of wild samples yields a NaN, or outlasts itself", "[input]", Monitor<3>,
                   (Monitor<3, float>), (Monitor<3, double, Paper<>>)) {
  Flight<3> flight(GENERATE(21U, 22U, 23U), 12, {12, 12, 8});
  flight.options.position_sigma = flight.options.range_sigma = 0.03;
  TestType monitor(flight.options);
  Noise& noise = flight.noise;
  const auto wild = [&] { return noise.chance(0.1) ? 0 : noise.normal(std::pow(10, noise.uniform(-9, 10))); };
  const auto anyone = [&] { return RobotId(noise.uniform(0, 12)); };
  for (int epoch = 0; epoch < 30; ++epoch) {
    const double time = epoch / 10.0;
    flight.send_positions(monitor, time);
    flight.send_measurements(monitor, time);
    for (int sample = 0; sample < 3; ++sample) {
      monitor.add_position(time + (noise.chance(0.5) ? 0 : wild()), anyone(), {wild(), wild(), wild()});
      monitor.add_range(time + wild(), anyone(), anyone(), wild());
      monitor.add_tdoa(time, anyone(), anyone(), anyone(), wild());
      monitor.add_angle(time, anyone(), anyone(), anyone(), noise.uniform(0, 3));
      monitor.add_bearing(time, anyone(), anyone(), {float(wild()), float(wild()), 0});
    }
    REQUIRE(has_no_nan(monitor.update(time)));
  }
  fly(flight, monitor, 3, 4);
  const Score later = fly(flight, monitor, 7, 2);
  CHECK(later.cleared >= 0.95 * later.honest);
}

TEST_CASE("Robots join, fall silent and leave", "[input]") {
  Flight<3> flight(24);
  flight.spoof(2, 3, 5);
  flight.options.forget_after = 2;
  Monitor<3> monitor(flight.options);
  monitor.add_position(0, 99, {0, 0, 0});
  for (int epoch = 0; epoch < 20; ++epoch) {
    const auto* silent = flight.step(monitor, epoch / 10.0).find(99);
    REQUIRE(silent != nullptr);
    CHECK(silent->status == Status::unverified);
  }
  REQUIRE(flight.step(monitor, 2.2).find(99) == nullptr);

  flight.homes.emplace_back(12, 12, 6);
  flight.offsets.emplace_back(0, 4, 0);
  expect_right(fly(flight, monitor, 2.3, 3), 0.25);

  for (const auto& robot : monitor.update(6.3).robots) CHECK(robot.status != Status::healthy);
}

TEST_CASE("A clock that is set back for good is followed", "[input]") {
  Flight<3> flight(25);
  flight.spoof(2, 3, 5);
  Monitor<3> monitor(flight.options);
  fly(flight, monitor, 500, 2);
  expect_right(fly(flight, monitor, 0, 3), 0.25);
}

TEST_CASE("Links keep their duals while others come and go", "[input]") {
  // With one short step per epoch and a small ρ, only duals that build up over epochs can move a robot.
  Flight<3> flight(26, 12, {12, 12, 8});
  flight.offsets[0] = {2, 0, 0};
  flight.radio = [](Index from, Index to, double time, double range) {
    return from * to != 0 && (from + to + unsigned(time)) % 4 == 0 ? Flight<3>::lost : range;
  };
  const auto found = [&](double threshold) {
    Monitor<3, double, Paper<>> monitor(flight.options, {{threshold}, 0.005, 1, 3});
    fly(flight, monitor, 0, 8);
    return monitor.update(8).robots[0].integrity;
  };
  CHECK(found(1e9) > 1.5);
  CHECK(found(0) == 0);
}

}  // namespace rangeguard::test
