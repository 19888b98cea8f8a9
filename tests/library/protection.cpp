// The guarantee over clusters, and that nothing which is learned can hide an attack.
#include "expect.hpp"
#include "rangeguard/methods/robust/protection/separation.hpp"
#include "team.hpp"

namespace rangeguard::test {

TEST_CASE("Solution separation equals its dense definition", "[protection]") {
  using Separation = detail::Separation<3>;
  constexpr Index robots = 9;
  constexpr Index links = robots * (robots - 1) / 2;
  Noise noise(GENERATE(1U, 2U));
  Eigen::VectorXd priors(3 * robots + 2);
  std::vector<Vector<3>> places;
  for (Index k = 0; k < robots; ++k) {
    places.push_back(noise.vector<3>(8));
    const double level = noise.uniform(0.001, 0.1);
    priors.segment<3>(3 * k) << level, level, noise.uniform(0.01, 0.3);
  }
  priors.tail<2>() << 1e-4, 0.02;

  Eigen::MatrixXd rows = Eigen::MatrixXd::Zero(links, priors.size());
  Eigen::VectorXd residuals(links);
  Eigen::VectorXd variances(links);
  Eigen::Matrix<Index, robots, robots> row_of;
  for (Index a = 0, row = 0; a < robots; ++a) {
    for (Index b = 0; b < a; ++b, ++row) {
      const Vector<3> line = places[a] - places[b];
      row_of(a, b) = row_of(b, a) = row;
      residuals[row] = noise.normal(0.3);
      variances[row] = noise.uniform(0.005, 0.05);
      rows.block<1, 3>(row, 3 * a) = line.normalized();
      rows.block<1, 3>(row, 3 * b) = -line.normalized();
      rows.block<1, 2>(row, 3 * robots) << line.norm(), 1;
    }
  }
  Separation separation(robots, {1e-4, 0.02});
  for (Index a = 0; a < robots; ++a) {
    separation.add_member(a, {priors[3 * a], priors[3 * a + 2]}, [&](const auto& add, const auto& couple) {
      for (Index b = 0; b < robots; ++b) {
        if (b == a) continue;
        const Index row = row_of(a, b);
        const auto gradient = Separation::Gradient::of(rows.block<1, 3>(row, 3 * a));
        add(gradient, float(1 / variances[row]), float(residuals[row]), float(rows(row, 3 * robots)), 2);
        couple(b, -gradient);
      }
    });
  }
  separation.solve();
  const Eigen::MatrixXd covariance =
      Eigen::MatrixXd(variances.asDiagonal()) + rows * priors.asDiagonal() * rows.transpose();

  Separation::SharedShift cluster(separation);
  Eigen::MatrixXd columns = Eigen::MatrixXd::Zero(links, 2);
  for (const Index member : {3U, 8U, 0U, 5U, 4U}) {
    cluster.add(member);
    columns += rows.middleCols<2>(3 * member);
    const Eigen::MatrixXd weighted = covariance.llt().solve(columns);
    const Eigen::Matrix2d spread = Eigen::Matrix2d(columns.transpose() * weighted).inverse();
    const double half = spread.trace() / 2;
    const detail::Ellipse shift = cluster.estimate();
    CHECK((shift.centre().vector() - spread * weighted.transpose() * residuals).norm() < 2e-3);
    CHECK(shift.major() == Approx(half + std::sqrt(half * half - spread.determinant())).epsilon(5e-3));
  }
}

TEST_CASE("A cluster that creeps in its weakest direction is never cleared past the limit", "[protection]") {
  // Three robots fly close together, 60 m from six others. Each is pinned, but links hardly see them move
  // sideways.
  Flight<2> flight(GENERATE(1U, 2U, 3U), 9, {8, 8, 0});
  for (Index robot = 0; robot < 3; ++robot)
    flight.homes[robot] = Vector<2>(60, 4) + 4 * Vector<2>(std::cos(2.1 * robot), std::sin(2.1 * robot));
  Monitor<2> monitor(flight.options);
  for (int epoch = 0; epoch < 300; ++epoch) {
    std::fill_n(flight.offsets.begin(), 3, Vector<2>(0, 0.01 * epoch));
    const auto& report = flight.step(monitor, epoch / 10.0);
    for (const auto& robot : report.robots) {
      REQUIRE(robot.status != (robot.id >= 3 ? Status::faulty
                               : epoch > 110 ? Status::healthy
                                             : Status::faulty));
      REQUIRE((robot.reported + robot.correction - flight.truth(robot.id, report.time)).norm() <
              robot.bound_horizontal);
    }
  }
}

TEST_CASE("Excluded robots that could be mirrored together do not bound each other", "[protection]") {
  // Five robots fly in a line. The two beside it claim places on its other side, but far too wide.
  const std::vector<Vector<2>> homes = {{0, 0}, {6, 0}, {12, 0}, {18, 0}, {24, 0}, {9, 5}, {15, 6}};
  Monitor<2> monitor;
  for (RobotId epoch = 0; epoch < 50; ++epoch) {
    const double time = epoch / 10.0;
    for (RobotId id = 0; id < 7; ++id) {
      monitor.add_position(time, id, Vector<2>(homes[id] - Vector<2>(0, id < 5 ? 0 : 3 * id)));
      for (RobotId other = 0; other < id; ++other)
        monitor.add_range(
            time, id, other,
            (homes[id] - homes[other]).norm() + 0.05 * std::sin(2.4 * (epoch + 7 * id + 3 * other)));
    }
    const auto& report = monitor.update(time);
    for (const auto& robot : report.robots)
      REQUIRE((robot.reported + robot.correction - homes[robot.id]).norm() < robot.bound_horizontal);
  }
  for (const auto& robot : monitor.update(5).robots)
    CHECK((robot.status == Status::faulty) == (robot.id >= 5));
}

TEST_CASE("A jump is forgiven only if the error before it could have been as large", "[protection]") {
  const double bound = GENERATE(2.0, 8.0);
  detail::Standing<2> standing;
  standing.conclude(detail::Record::consistent, false, {}, bound);
  standing.rebase({5, 0}, true, 0.5);
  CHECK(standing.has_jumped());
  for (int epoch = 0; epoch < 200; ++epoch) standing.advance(0.1, 0.3, 1);
  CHECK(standing.has_jumped() == (bound < 5));
}

TEST_CASE("A claim that broke off stays excluded until its links speak for it", "[protection]") {
  detail::Standing<2> standing;
  const bool broke_off = GENERATE(true, false);
  if (broke_off) {
    standing.lose_fix(0.5);
    standing.regain_fix(false);
  }
  standing.exclude({5, 0}, detail::Belief::located, 0.5);
  for (int epoch = 0; epoch < 50; ++epoch) standing.advance(0.1, 0.3, 1);
  CHECK(standing.bears_burden_of_proof() == broke_off);
}

TEST_CASE("A height that no link sees does not loosen a level correction", "[protection]") {
  const std::vector<Vector<3>> places = {{0, 0, 5},  {8, 1, 5}, {11, 7, 5}, {6, 12, 5},
                                         {-2, 9, 5}, {4, 5, 5}, {-5, 3, 5}};
  const Vector<3> spoof(3, 0, 0);
  Monitor<3> monitor;
  for (RobotId epoch = 0; epoch < 50; ++epoch) {
    const double time = epoch / 10.0;
    for (RobotId from = 0; from < places.size(); ++from) {
      monitor.add_position(time, from, Vector<3>(places[from] + (from == 3 ? 1.0 : 0.0) * spoof));
      for (RobotId to = 0; to < from; ++to) {
        const double noise = 0.05 * std::sin(2.4 * (epoch + 7 * from + 3 * to));
        monitor.add_range(time, from, to, (places[from] - places[to]).norm() + noise);
      }
    }
    REQUIRE((monitor.update(time).find(3)->correction + spoof).norm() < 0.2);
  }
}

TEST_CASE("A smaller integrity risk clears a robot less near the limit", "[protection]") {
  const auto cleared = [](double risk) {
    SmallTeam team(7);
    team.options.integrity_risk = risk;
    team.error = drag(1, {0, 0.6, 0}, 1, 0.3);
    Monitor<3> monitor(team.options);
    team.fly(monitor, 4);
    int count = 0;
    team.fly(monitor, 9, [&](const auto& report) { count += report.robots[0].status == Status::healthy; });
    return count;
  };
  CHECK(cleared(0.01) > 45);
  CHECK(cleared(1e-12) < 10);
  Options options;
  options.integrity_risk = GENERATE(0.0, 0.5, NAN);
  CHECK_THROWS_AS(validate(options), std::invalid_argument);
}

TEST_CASE("Claims that close in are not learned as the radios' scale", "[protection]") {
  SmallTeam team(8, true);
  team.options.alert_limit = 0.6;
  team.error = [&](RobotId id, double time) -> Vector<3> {
    return std::clamp(0.02 * (time - 5), 0.0, 0.19) * (Vector<3>(0, 0, 5) - team.truth(id, time));
  };
  Monitor<3> monitor(team.options);
  team.fly(monitor, 11.5);
  team.fly(monitor, 18, [](const auto& report) { REQUIRE(count_of(report, Status::healthy) == 0); });
  const auto& report = team.fly(monitor, 18.1);
  CHECK(count_of(report, Status::faulty) == 8);
  for (const auto& robot : report.robots)
    CHECK((robot.correction + team.error(robot.id, 18)).head<2>().norm() < 0.3);
  CHECK(monitor.calibration().range_scale == Approx(1).margin(0.01));
}

TEST_CASE("Robots with another datum of height are not learned as bias and noise", "[protection]") {
  SmallTeam team(9, true);
  team.error = [](RobotId id, double) { return Vector<3>(0, 0, id % 2 == 1 ? 3.5 : 0); };
  Monitor<3> monitor(team.options);
  const auto& report = team.fly(monitor, 5);
  CHECK(report.range_sigma == Approx(0.1).margin(0.03));
  for (const auto& robot : report.robots)
    CHECK(robot.status == (robot.id % 2 == 1 ? Status::faulty : Status::healthy));
}

TEST_CASE("A crystal that skews single-sided ranges is no fault", "[protection]") {
  Flight<3> flight(3, 7, {12, 12, 8});
  flight.options.position_sigma = 0.05;
  flight.radio = [](Index from, Index to, double time, double range) {
    return range + std::min(0.1 * time, 1.0) * (int{from == 3} - int{to == 3});
  };
  Monitor<3> monitor(flight.options);
  const Score score = fly(flight, monitor, 0, 15);
  CHECK(score.exact == score.epochs);
  CHECK(score.cleared > 0.8 * score.honest);
}

TEST_CASE("A receiver that scatters as it says raises no alarm", "[protection]") {
  SmallTeam team(7);
  Noise scatter(GENERATE(1U, 2U, 3U));
  double sigma = 0;
  team.accuracy = [&](RobotId id) { return id == 0 ? Accuracy{sigma, sigma} : Accuracy{}; };
  team.error = [&](RobotId id, double time) {
    sigma = std::clamp(time - 3, 0.0, 2.0) * 0.7;
    return scatter.vector<3>(id == 0 ? sigma : 0);
  };
  Monitor<3> monitor(team.options);
  team.fly(monitor, 20, [](const auto& report) { REQUIRE_FALSE(report.alarm); });
  CHECK(count_of(team.fly(monitor, 20.1), Status::healthy) == 6);
}

TEST_CASE("Among three anchors at one height, a faulty drone has a horizontal position", "[protection]") {
  SmallTeam team(1);
  team.anchors = {{15, 0, 1}, {-8, 13, 1}, {-8, -13, 1}};
  team.error = drag(1, {-4, 3, 0}, 3, 1);
  Monitor<3> monitor(team.options);
  for (RobotId k = 0; k < 3; ++k) monitor.add_anchor(SmallTeam::first_anchor + k, team.anchors[k]);
  team.fly(monitor, 9);
  team.fly(monitor, 14, [&](const auto& report) {
    const auto& drone = report.robots[0];
    REQUIRE((drone.status == Status::faulty && drone.bound_horizontal < 1.5 &&
             team.is_within_bounds(drone, report.time)));
  });
}

}  // namespace rangeguard::test
