// Each kind of fault that the default method is meant to withstand.
#include "expect.hpp"

namespace rangeguard::test {

TEST_CASE("Spoofed robots are named and corrected", "[faults]") {
  Flight<3> flight(GENERATE(1U, 2U));
  Monitor<3> monitor(flight.options);
  const bool from_the_start = GENERATE(true, false);
  CAPTURE(from_the_start);
  if (!from_the_start) expect_right(fly(flight, monitor, 0, 2), 0);

  SECTION("just over the alert limit") {
    flight.spoof(3, 1.4, 1.5, true);
  }
  SECTION("100 km away") {
    flight.spoof(4, 9e4, 1e5);
  }
  SECTION("40% of them") {
    flight.spoof(10, 2, 6);
  }
  SECTION("by one shared offset") {
    std::fill_n(flight.offsets.begin(), 8, Vector<3>(3, -2, 1));
  }
  SECTION("onto another robot") {
    flight.offsets[0] = flight.truth(1, 2) - flight.truth(0, 2);
  }
  expect_right(fly(flight, monitor, 2, 4), 0.25);
}

// Only the few ranges that others measure to a forger count, so it may take seconds to name.
TEST_CASE("Robots that forge their own ranges are never cleared, and end up named", "[faults]") {
  Flight<3> flight(GENERATE(1U, 2U));
  Monitor<3> monitor(flight.options);
  if (GENERATE(true, false)) fly(flight, monitor, 0, 2);
  flight.spoof(3, 3, 6);
  flight.radio = [&](Index from, Index to, double time, double range) {
    return from < 3 ? (flight.claim(from, time) - flight.claim(to, time)).norm() : range;
  };
  const Score score = fly(flight, monitor, 2, 4);
  CHECK(score.missed == 0);
  CHECK(score.accused == 0);
  CHECK(score.cleared >= 0.95 * score.honest);
  CHECK(score.outside <= 0.002 * score.verdicts);
  const auto& report = flight.step(monitor, 6);
  for (Index robot = 0; robot < 3; ++robot) CHECK(report.robots[robot].status == Status::faulty);
}

TEST_CASE("Bad radios neither raise an alarm nor hide one", "[faults]") {
  Flight<3> flight(GENERATE(3U, 4U));
  Monitor<3> monitor(flight.options);
  flight.spoof(GENERATE(0U, 3U), 2, 6);

  SECTION("blocked links") {
    flight.radio = [](Index from, Index to, double time, double range) {
      Noise burst(from * to + 31 * (from + to) + 1000 * unsigned(time / 2));
      return range + (burst.chance(0.08) ? burst.uniform(0.5, 3) : 0);
    };
  }
  SECTION("junk readings") {
    flight.radio = [&](Index, Index, double, double range) {
      const std::array<double, 6> junk = {0, -4500, 65.535, NAN, range / 4, 1e8};
      return flight.noise.chance(0.05) ? junk[std::size_t(flight.noise.uniform(0, 6))] : range;
    };
  }
  SECTION("a common bias") {
    flight.radio = [](Index, Index, double, double range) { return range + 0.7; };
  }
  SECTION("a bias per radio") {
    flight.radio = [](Index from, Index to, double, double range) {
      return range + 0.3 + 0.1 * (from % 4 + to % 4);
    };
  }
  SECTION("twice the stated noise") {
    flight.radio = [&](Index, Index, double, double range) { return range + flight.noise.normal(0.17); };
  }
  expect_right(fly(flight, monitor, 0, 6), 0.35, 0.93);
}

TEST_CASE("The report tells a bad radio from a bad position", "[faults]") {
  Flight<3> flight(5);
  const Index blocked = flight.nearest(2, 6)[0];
  flight.radio = [&](Index from, Index to, double, double range) {
    return range + 0.3 + (from == 7 || to == 7 ? 0.6 : 0) + (from == 2 && to == blocked ? 2 : 0);
  };
  Monitor<3> monitor(flight.options);
  expect_right(fly(flight, monitor, 0, 6), 0);
  const auto& report = flight.step(monitor, 6);
  CHECK(report.range_bias == Approx(0.3).margin(0.07));
  CHECK(report.find(7)->range_bias == Approx(0.9).margin(0.15));
  REQUIRE(report.suspect_links.size() == 1);
  CHECK(report.suspect_links[0].sensor == "range");
  CHECK(report.suspect_links[0].from == 2);
  CHECK(report.suspect_links[0].to == blocked);
  CHECK(report.suspect_links[0].excess == Approx(2).margin(0.5));
}

TEST_CASE("A slow drift is never cleared past the limit", "[faults]") {
  Flight<3> flight(GENERATE(6U, 7U));
  Monitor<3> monitor(flight.options);
  Score score;
  for (int epoch = 0; epoch < 250; ++epoch) {
    const double drift = 0.01 * epoch;
    flight.offsets[0] = drift * Vector<3>::UnitX();
    flight.offsets[1] = drift * Vector<3>(0, 0.8, 0.6);
    const auto& report = flight.step(monitor, epoch / 10.0);
    if (drift > 1.15)
      REQUIRE((report.robots[0].status != Status::healthy && report.robots[1].status != Status::healthy));
    if (drift > 1.6 || (drift > 0.1 && drift < 0.7)) score.add(flight, report);
  }
  expect_right(score, 0.25);
}

TEST_CASE("A cluster is found beside robots with faults of their own", "[faults]") {
  Flight<3> flight(GENERATE(range(1U, 21U)));
  flight.number_from_first();
  std::fill_n(flight.offsets.begin(), 6, Vector<3>(1.8, -2.4, 0));
  flight.offsets[9] = {-2, 4, 0};
  flight.offsets[14] = {4, 1, 0};
  Monitor<3> monitor(flight.options);
  fly(flight, monitor, 0, 2);
  expect_right(fly(flight, monitor, 2, 2), 0.3);
}

TEST_CASE("Neighbours that drift together are named, and not the honest robots beside them", "[faults]") {
  // In each of these formations the cluster can turn about a few links, so that fewer robots seem to be off.
  Flight<3> flight(GENERATE(43U, 169U, 246U, 351U));
  flight.number_from_first();
  flight.spoof(1, 1, 1);
  const Vector<3> direction = flight.offsets[0];
  Monitor<3> monitor(flight.options);
  Score score;
  for (int epoch = 0; epoch < 150; ++epoch) {
    const double drift = 0.02 * epoch;
    std::fill_n(flight.offsets.begin(), 6, Vector<3>(drift * direction));
    const auto& report = flight.step(monitor, epoch / 10.0);
    for (const auto& robot : report.robots) REQUIRE((robot.id < 6 || robot.status != Status::faulty));
    if (drift > 2) score.add(flight, report);
  }
  expect_right(score, 0.3);
}

TEST_CASE("The same defaults serve any scale and shape", "[faults]") {
  const auto check = [](Flight<3> flight, double error, double cleared = 0.95) {
    Monitor<3, float> monitor(flight.options);
    expect_right(fly(flight, monitor, 1.7e9, 4), error, cleared);
  };
  const auto scaled = [](const Vector<3>& box, double position_sigma, double range_sigma,
                         double alert_limit) {
    Flight<3> flight(8, 24, box);
    flight.options = {position_sigma, range_sigma, alert_limit};
    flight.spoof(4, 3 * alert_limit, 6 * alert_limit, true);
    return flight;
  };
  SECTION("indoors, with millimetre noise") {
    check(scaled({2, 2, 1}, 0.002, 0.002, 0.03), 0.005);
  }
  SECTION("3 km across, with GNSS noise") {
    check(scaled({3000, 3000, 600}, 2, 0.3, 20), 4);
  }
  SECTION("long and thin") {
    check(scaled({100, 12, 10}, 0.1, 0.1, 1), 0.4, 0.8);
  }
  SECTION("flat") {
    check(scaled({24, 24, 0}, 0.1, 0.1, 1), 0.45);
  }
  SECTION("far from the origin") {
    Flight<3> flight = scaled({24, 24, 12}, 0.1, 0.1, 1);
    flight.path = [](double) { return Vector<3>(4e6, -5e6, 3e6); };
    check(flight, 0.25);
  }
  SECTION("on the ground") {
    Flight<2> flight(8, 12, {20, 20, 0});
    flight.spoof(3, 2, 6);
    Monitor<2> monitor(flight.options);
    expect_right(fly(flight, monitor, 0, 4), 0.2);
  }
}

TEST_CASE("A flat formation admits that it cannot vouch for height", "[faults]") {
  Flight<3> flight(9, 16, {40, 40, 0});
  flight.radio = [](Index from, Index to, double, double range) {
    return range + (from == 3 || to == 3 ? 0.45 : 0);
  };
  Monitor<3> monitor(flight.options);
  expect_right(fly(flight, monitor, 0, 4), 0);
  for (const auto& robot : flight.step(monitor, 4).robots)
    CHECK(robot.bound_vertical > 5 * robot.bound_horizontal);
}

}  // namespace rangeguard::test
