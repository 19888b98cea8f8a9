// When verdicts come and go, and what they must not depend on.
#include <Eigen/Geometry>

#include "expect.hpp"

namespace rangeguard::test {
namespace {

int count(const Report<3>& report, Status status) {
  return int(std::count_if(report.robots.begin(), report.robots.end(),
                           [&](const auto& robot) { return robot.status == status; }));
}

/// Shows a monitor the same swarm turned, moved and renumbered.
struct Disguise {
  void add_position(double time, RobotId id, const Vector<3>& position) {
    plain.add_position(time, id, position);
    disguised.add_position(time, rename(id), turn * position + shift);
  }
  void add_range(double time, RobotId from, RobotId to, double metres) {
    plain.add_range(time, from, to, metres);
    disguised.add_range(time, rename(from), rename(to), metres);
  }
  template <class... Unused>
  void add_bearing(const Unused&... /*unused*/) {}
  template <class... Unused>
  void add_tdoa(const Unused&... /*unused*/) {}
  template <class... Unused>
  void add_angle(const Unused&... /*unused*/) {}
  const Report<3>& update(double time) { return plain.update(time); }
  static RobotId rename(RobotId id) { return ~(id * 2654435761U); }

  Matrix<3> turn = Matrix<3>::Identity();
  Vector<3> shift = Vector<3>::Zero();
  Monitor<3> plain;
  Monitor<3> disguised;
};

}  // namespace

TEST_CASE("Moving, turning or renumbering the swarm changes no verdict", "[verdicts]") {
  const unsigned seed = GENERATE(range(1U, 7U));
  Flight<3> flight(seed, 20, {16, 16, 16});
  flight.spoof(4, 2, 6);
  Disguise both;
  const Vector<3> axis = seed % 2 == 0 ? Vector<3>::UnitZ() : flight.noise.vector<3>(1).normalized();
  both.turn = Eigen::AngleAxisd(flight.noise.uniform(0, 6), axis).toRotationMatrix();
  both.shift = flight.noise.vector<3>(1e5);
  for (int epoch = 0; epoch < 20; ++epoch) {
    const auto& plain = flight.step(both, epoch / 10.0);
    const auto& disguised = both.disguised.update(epoch / 10.0);
    if (epoch < 10) continue;
    REQUIRE(count(plain, Status::faulty) == 4);
    for (const auto& robot : plain.robots) {
      const auto& twin = *disguised.find(Disguise::rename(robot.id));
      // `healthy` speaks of the horizontal, so only a turn about the vertical must keep it.
      REQUIRE((seed % 2 == 0 ? twin.status == robot.status
                             : (twin.status == Status::faulty) == (robot.status == Status::faulty)));
      REQUIRE((twin.correction - both.turn * robot.correction).norm() < robot.bound_horizontal);
    }
  }
}

TEST_CASE("An alarm rises and clears within a second at any rate", "[verdicts]") {
  const int rate = GENERATE(1, 2, 3, 10, 50);
  CAPTURE(rate);
  Flight<3> flight(10, 12, {12, 12, 8});
  Monitor<3> monitor(flight.options);
  for (int epoch = 0; epoch <= 12 * rate; ++epoch) {
    const double time = double(epoch) / rate;
    flight.offsets[5].x() = time > 5 && time <= 9 ? 4 : 0;
    const auto& report = flight.step(monitor, time);
    CAPTURE(time);
    if (time > 5 && time <= 9) REQUIRE(report.robots[5].status != Status::healthy);
    if (time >= 6 && time <= 9) REQUIRE((report.alarm && report.robots[5].status == Status::faulty));
    if (time <= 5 || time >= 10) REQUIRE_FALSE(report.alarm);
    // At 1 Hz the way back looks like flight, and a claim that wanders back is cleared with more care.
    if (time >= (rate == 1 ? 11 : 10)) REQUIRE(report.robots[5].status == Status::healthy);
  }
}

TEST_CASE("Samples may be slower than the epochs, on fast robots", "[verdicts]") {
  const auto [positions_every, ranges_every] = GENERATE(table<int, int>({{10, 1}, {5, 1}, {1, 10}, {2, 3}}));
  CAPTURE(positions_every, ranges_every);
  Flight<3> flight(11, 16, {20, 20, 10});
  flight.path = [](double time) {
    return Vector<3>(40 * std::cos(time / 4), 40 * std::sin(time / 4), 0);
  };  // 10 m/s
  flight.wander *= 3;
  Monitor<3> monitor(flight.options);
  Score score;
  for (int epoch = 0; epoch < 160; ++epoch) {
    if (epoch == 80) flight.spoof(2, 5, 8);
    if (epoch % positions_every == 0) flight.send_positions(monitor, epoch / 10.0);
    if (epoch % ranges_every == 0) flight.send_measurements(monitor, epoch / 10.0);
    const auto& report = monitor.update(epoch / 10.0);
    if (epoch % 80 >= 30) score.add(flight, report);
  }
  expect_right(score, 3, 0.9);
}

TEST_CASE("Noise summed over a large swarm raises only the paper's alarm", "[verdicts]") {
  Flight<3> flight(12, 200, {60, 60, 15});
  Monitor<3> robust(flight.options);
  Monitor<3, double, Paper<>> paper(flight.options);
  for (int epoch = 0; epoch < 10; ++epoch) REQUIRE_FALSE(flight.step(robust, epoch / 10.0).alarm);
  CHECK(flight.step(paper, 0).alarm);
}

TEST_CASE("A robot that ranges cannot vouch for is unverified", "[verdicts]") {
  Flight<3> flight(13);
  Monitor<3> monitor(flight.options);
  fly(flight, monitor, 0, 2);
  SECTION("jammed and spoofed") {
    flight.spoof(1, 3, 4);
    flight.radio = [](Index from, Index to, double, double range) {
      return from * to == 0 ? Flight<3>::lost : range;
    };
  }
  SECTION("with two links") {
    flight.radio = [near = flight.nearest(0, 2)](Index from, Index to, double, double range) {
      return from * to != 0 || from + to == near[0] || from + to == near[1] ? range : Flight<3>::lost;
    };
  }
  SECTION("with a radio that reads nonsense") {
    flight.radio = [&](Index from, Index to, double, double range) {
      return from * to == 0 ? flight.noise.uniform(1, 500) : range;
    };
  }
  SECTION("so far out that all its links point one way") {
    flight.homes[0] = {400, 0, 0};
    monitor = Monitor<3>(flight.options);  // or it would be seen to jump there
  }
  fly(flight, monitor, 2, 1.1);
  for (int epoch = 31; epoch < 50; ++epoch) {
    const auto& report = flight.step(monitor, epoch / 10.0);
    REQUIRE(report.robots[0].status == Status::unverified);
    REQUIRE(count(report, Status::healthy) >= 20);
    REQUIRE_FALSE(report.alarm);
  }
}

TEST_CASE("Without a consistent majority, nobody is cleared or named", "[verdicts]") {
  Flight<3> flight(GENERATE(14U, 15U));
  Monitor<3> monitor(flight.options);
  SECTION("half share an offset") {
    std::fill_n(flight.offsets.begin(), 12, Vector<3>(6, 5, 0));
  }
  SECTION("most are spoofed") {
    flight.spoof(16, 4, 8);
  }
  SECTION("each reports in its own frame") {
    if (GENERATE(true, false)) fly(flight, monitor, 0, 2);
    for (Index robot = 0; robot < flight.size(); ++robot) flight.offsets[robot] = -flight.truth(robot, 2);
  }
  SECTION("ranges are in centimetres") {
    if (GENERATE(true, false)) fly(flight, monitor, 0, 2);
    flight.radio = [](Index, Index, double, double range) { return 100 * range; };
  }
  fly(flight, monitor, 2, 1);
  for (int epoch = 30; epoch < 50; ++epoch) {
    const auto& report = flight.step(monitor, epoch / 10.0);
    REQUIRE(count(report, Status::unverified) == 24);
    REQUIRE_FALSE(report.majority);
    REQUIRE(report.alarm);
  }

  flight.offsets.assign(24, Vector<3>::Zero());
  flight.radio = Flight<3>(0).radio;
  expect_right(fly(flight, monitor, 5, 2), 0);
}

TEST_CASE("A change of frame for the whole swarm is no fault", "[verdicts]") {
  Flight<3> flight(16);
  Monitor<3> monitor(flight.options);
  fly(flight, monitor, 0, 2);
  flight.path = [](double) { return Vector<3>(50, -20, 0); };
  for (int epoch = 20; epoch < 30; ++epoch) REQUIRE_FALSE(flight.step(monitor, epoch / 10.0).alarm);
  CHECK(count(flight.step(monitor, 3), Status::healthy) >= 22);
}

TEST_CASE("A cap on searches delays verdicts and spoils none", "[verdicts]") {
  Flight<3> flight(17);
  flight.spoof(6, 50, 100);
  flight.options.max_searches = 1;
  Monitor<3> monitor(flight.options);
  const auto& first = flight.step(monitor, 0);
  CHECK(std::count_if(first.robots.begin(), first.robots.end(),
                      [](const auto& robot) { return robot.integrity > 40; }) <= 2);
  CHECK(std::none_of(first.robots.begin(), first.robots.begin() + 6,
                     [](const auto& robot) { return robot.status == Status::healthy; }));
  CHECK(fly(flight, monitor, 0.1, 4).missed == 0);
  expect_right(fly(flight, monitor, 4.1, 2), 0.25);
}

}  // namespace rangeguard::test
