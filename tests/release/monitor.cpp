// The front door: Options, Monitor and Report.
#include <cmath>
#include <stdexcept>

#include "team.hpp"

namespace release {

using namespace rangeguard;

TEST_CASE("options keep their order, their defaults and their checks") {
  const Options options{1, 2, 3, 4, 5, 6, 7, 8, 9, 10};
  const auto fields = [](const Options& of) {
    return std::vector<double>{of.position_sigma, of.range_sigma,         of.alert_limit, of.bearing_sigma,
                               of.tdoa_sigma,     of.angle_sigma,         of.persistence, of.max_age,
                               of.forget_after,   double(of.max_searches)};
  };
  CHECK(fields(options) == std::vector<double>{1, 2, 3, 4, 5, 6, 7, 8, 9, 10});
  CHECK(fields(Options()) == std::vector<double>{0.1, 0.1, 1, 0.01, 0.1, 0.01, 0.5, 3, 10, 0});
  CHECK_THROWS_WITH(validate(Options{0.1, -1}), has_text("range_sigma"));
  CHECK_THROWS_AS(Monitor<3>(Options{0}), std::invalid_argument);
}

TEST_CASE("a monitor's report has the fields that it had") {
  Monitor<3> monitor(Options{0.1, 0.1, 1});
  monitor.reserve(team_size, 15);
  monitor.reserve<Bearing<3>>(team_size, 30);
  monitor.add_range(0, 1, 1, 5);
  monitor.add_range(0, 1, 2, -5);
  monitor.add_position(0, 1, {NAN, 0, 0});
  const Report<3>& report = fly<3>(monitor, [&monitor](double time, RobotId from, RobotId to) {
    const bool blocked = from == 0 && to == 3 && time > 2;
    monitor.add<Range<3>>(time, {from, to}, distance<3>(from, to) + (blocked ? 3 : 0));
  });
  check_names_the_spoofed(report);
  CHECK(report.time == Approx(3));
  CHECK(report.majority);
  CHECK(report.integrity == Approx(spoof<3>().norm()).margin(0.5));
  CHECK(std::abs(report.range_bias) < 0.1);
  CHECK(report.find(99) == nullptr);

  const Verdict<3>& robot = *report.find(spoofed);
  CHECK(std::string(to_string(robot.status)) == "faulty");
  CHECK(robot.integrity == Approx(robot.correction.norm()));
  CHECK(std::isfinite(robot.bound_horizontal + robot.bound_vertical + robot.range_bias));

  REQUIRE(report.suspect_links.size() == 1);
  const SuspectLink& link = report.suspect_links[0];
  CHECK(link.sensor == "range");
  CHECK((link.from == 0 && link.to == 3));
  CHECK(link.excess == Approx(3).margin(0.3));

  CHECK(report.set_aside.total() == 3);
  for (const Cause cause : {Cause::not_finite, Cause::impossible, Cause::self_link})
    CHECK(report.set_aside[cause] == 1);
  for (const Cause cause : {Cause::unknown_robot, Cause::out_of_order, Cause::from_future, Cause::degenerate,
                            Cause::bad_message}) {
    CHECK(report.set_aside[cause] == 0);
  }
  for (const Cause cause : all_causes) CHECK(!std::string(to_string(cause)).empty());
}

TEST_CASE("bearings, time differences and angles go in as they did") {
  Monitor<3> monitor;
  check_names_the_spoofed(fly<3>(monitor, [&monitor](double time, RobotId from, RobotId to) {
    const RobotId third = (to + 1) % team_size == from ? (to + 2) % team_size : (to + 1) % team_size;
    monitor.add_bearing(time, from, to, Bearing<3>::measure({truth<3>(from), truth<3>(to)}));
    monitor.add_tdoa(time, from, to, third,
                     Tdoa<3>::measure({truth<3>(from), truth<3>(to), truth<3>(third)}));
    monitor.add_angle(time, from, to, third,
                      Angle<3>::measure({truth<3>(from), truth<3>(to), truth<3>(third)}));
  }));
}

}  // namespace release
