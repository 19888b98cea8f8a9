// Anchors, off-centre radios, stated accuracy and lost fixes, for a monitor and for agents.
#include "expect.hpp"
#include "network.hpp"
#include "team.hpp"

namespace rangeguard::test {
namespace {

template <class Sink>
Sink rigged(const SmallTeam& team) {
  Sink sink = [&] {
    if constexpr (std::is_same_v<Sink, Monitor<3>>) {
      return Sink(team.options);
    } else {
      return Sink(team.robots, team.options, 0.2);
    }
  }();
  for (RobotId k = 0; k < team.anchors.size(); ++k)
    sink.add_anchor(SmallTeam::first_anchor + k, team.anchors[k]);
  for (RobotId id = 0; team.arm && id < team.robots; ++id)
    sink.add_radio(SmallTeam::first_radio + id, id, *team.arm);
  return sink;
}

}  // namespace

TEMPLATE_TEST_CASE("Anchors name a whole team that is dragged together", "[rigs]", Monitor<3>, Network<>) {
  SmallTeam team(6);
  team.surround_with_anchors(4);
  team.error = drag(6, {3, -2, 0}, 3, 0.5);
  auto sink = rigged<TestType>(team);
  CHECK(count_of(team.fly(sink, 3), Status::healthy) == 6);
  team.fly(sink, 6);
  team.fly(sink, 11, [&](const auto& report) { REQUIRE(count_of(report, Status::healthy) == 0); });
  const auto& report = team.fly(sink, 12);
  CHECK(count_of(report, Status::faulty) == 6);
  for (const auto& robot : report.robots) CHECK((robot.correction + Vector<3>(3, -2, 0)).norm() < 0.6);
}

TEST_CASE("Anchors serve a single robot", "[rigs]") {
  SmallTeam team(1);
  team.surround_with_anchors(4);
  team.error = drag(1, {0, 3, 0}, 3, 1);
  auto monitor = rigged<Monitor<3>>(team);
  CHECK(team.fly(monitor, 3).robots.at(0).status == Status::healthy);
  const auto& report = team.fly(monitor, 8);
  CHECK(report.robots.size() == 1);
  CHECK(report.robots[0].status == Status::faulty);
  CHECK(report.anchors.size() == 4);
  CHECK_THROWS_AS(monitor.add_anchor(7, {0, NAN, 0}), std::invalid_argument);
}

TEST_CASE("An anchor that was knocked over is named when the others outweigh it", "[rigs]") {
  SmallTeam team(GENERATE(1U, 5U));
  team.surround_with_anchors(6);
  auto monitor = rigged<Monitor<3>>(team);
  if (GENERATE(true, false)) team.fly(monitor, 3);
  team.anchors[0].x() -= 2.5;
  const auto& report = team.fly(monitor, 6);
  CHECK(report.alarm);
  CHECK(count_of(report, Status::healthy) == int(team.robots));
  for (const auto& anchor : report.anchors)
    CHECK((anchor.status == Status::faulty) == (anchor.id == SmallTeam::first_anchor));
}

TEMPLATE_TEST_CASE("Radios' offsets are turned by their robots' attitudes", "[rigs]", Monitor<3>, Network<>) {
  SmallTeam team(7);
  team.arm = Vector<3>(0.9, 0.3, 0.2);
  team.error = drag(1, {0, 2, 0}, 3);
  auto sink = rigged<TestType>(team);
  const auto& report = team.fly(sink, 6);
  CHECK(report.range_sigma == Approx(0.1).margin(0.01));
  CHECK(count_of(report, Status::healthy) == 6);
  CHECK(report.find(0)->status == Status::faulty);
  CHECK((report.find(0)->correction + Vector<3>(0, 2, 0)).norm() < 0.3);
}

TEST_CASE("Without an attitude, a radio's offset counts as noise", "[rigs]") {
  struct WithoutAttitude : Monitor<3> {
    using Monitor::Monitor;
    static void add_attitude(double /*time*/, RobotId /*id*/, const Eigen::Quaterniond& /*attitude*/) {}
  };
  SmallTeam team(7);
  team.arm = Vector<3>(0.9, 0.3, 0.2);
  team.error = drag(1, {0, 8, 0}, 5);
  WithoutAttitude monitor(team.options);
  for (RobotId id = 0; id < 7; ++id) monitor.add_radio(SmallTeam::first_radio + id, id, *team.arm);
  team.fly(monitor, 5, [&](const auto& report) {
    REQUIRE_FALSE(report.alarm);
    for (const auto& robot : report.robots) REQUIRE(robot.bound_horizontal > 1);
  });
  CHECK(team.fly(monitor, 7).robots[0].status == Status::faulty);
}

TEMPLATE_TEST_CASE("Stating a large sigma neither clears a robot nor hides its error", "[rigs]", Monitor<3>,
                   Network<>) {
  SmallTeam team(8);
  team.accuracy = [](RobotId id) { return id == 0 ? Accuracy{20, 40} : Accuracy{}; };
  team.error = drag(1, {2.5, 0, 0}, 2, 1);
  auto sink = rigged<TestType>(team);
  const auto& report = team.fly(sink, 6);
  CHECK(report.find(0)->status == Status::faulty);
  CHECK(count_of(report, Status::healthy) == 7);
}

TEST_CASE("Poor heights and poor receivers are not faults, if they are stated", "[rigs]") {
  SmallTeam team(8);
  team.options.alert_limit = 2;
  team.error = [](RobotId id, double) { return Vector<3>(0, 0, id % 2 == 0 ? 0.5 : -0.5); };
  SECTION("in the options") {
    team.options.vertical_sigma = 0.5;
  }
  SECTION("with each fix") {
    team.accuracy = [](RobotId) { return Accuracy{0, 0.5}; };
  }
  SECTION("by a fix that has no height") {
    team.error = drag(1, {0, 0, 5}, -1);
    team.accuracy = [](RobotId id) { return Accuracy{0, id == 0 ? HUGE_VAL : 0}; };
  }
  Monitor<3> monitor(team.options);
  const auto& report = team.fly(monitor, 5);
  CHECK_FALSE(report.alarm);
  CHECK(count_of(report, Status::healthy) >= 7);
  CHECK(report.range_sigma == Approx(0.1).margin(0.01));
}

TEMPLATE_TEST_CASE("A robot that loses its fix is located by its neighbours", "[rigs]", Monitor<3>,
                   Network<>) {
  SmallTeam team(7);
  team.speed = 5;
  team.options.forget_after = 2;
  team.has_fix = [](RobotId id, double time) { return id != 3 || time < 3 || time >= 12; };
  team.strayed = [](RobotId id, double time) {
    return Vector<3>(0, id == 3 && time > 4 ? 2 - 2 * std::cos(time - 4) : 0, 0);
  };
  auto sink = rigged<TestType>(team);
  team.fly(sink, 4);
  team.fly(sink, 12, [&](const auto& report) {
    const auto* lost = report.find(3);
    REQUIRE(lost != nullptr);
    REQUIRE((lost->status == Status::unverified && lost->reason == Reason::no_fix && !report.alarm));
    REQUIRE((lost->bound_horizontal < 3 && team.is_within_bounds(*lost, report.time)));
  });
  CHECK(count_of(team.fly(sink, 13), Status::healthy) == 7);
}

}  // namespace rangeguard::test
