// Pauses, silences and missing stamps.
#include "live/paced_flight.hpp"
#include "support/catch.hpp"

using namespace rangeguard::tools;

TEST_CASE("a simulator's pause loses nothing, whether its messages or only their stamps stop") {
  const double pause = GENERATE(0.4, 0.8, 4.0, 60.0);
  const bool repeats = GENERATE(false, true);
  const auto resumed = [pause](double time) { return first_stamp + time - pause; };
  PacedFlight flight;
  for (const auto& [robot, phase] : {std::pair("a", 0.0), std::pair("b", 0.03), std::pair("c", 0.06)}) {
    flight.stream(robot, phase, 3);
    flight.stream(robot, 3 + pause + phase, 6 + pause, 0.001, resumed);
  }
  const std::size_t samples = flight.messages.size();
  if (repeats) flight.stream("c", 3.06, 3 + pause, 0.001, [](double) { return first_stamp + 2.96; });
  flight.settings.until = first_stamp + 1000;
  flight.run(6 + pause);
  CAPTURE(pause, repeats);
  CHECK(flight.restarts() == 0);
  CHECK(flight.unbroken());
  CHECK(flight.used() + 2 >= samples);  // the last epoch is still open
  CHECK(flight.dropped.late + flight.dropped.off_clock == 0);
  CHECK(flight.strays.empty());
}

TEST_CASE("the epochs of a silence pass once it has proved to be one, marked as overdue") {
  const double silence = GENERATE(4.0, 60.0);
  PacedFlight flight;
  flight.stream("a", 0, 1);
  flight.stream("a", 1 + silence, 3 + silence);
  flight.run(3 + silence);
  CHECK(flight.restarts() == 0);
  CHECK(flight.unbroken());
  CHECK(flight.used() == flight.messages.size());
  CHECK(flight.ticks.at(10).overdue);
  CHECK_FALSE(flight.ticks.at(static_cast<std::size_t>(10 * (1 + silence))).overdue);
}

TEST_CASE("a silence holds epochs back, but not past the end of the run") {
  PacedFlight flight;
  flight.stream("a", 0, 1);
  const bool ends = GENERATE(false, true);
  if (ends) flight.settings.until = first_stamp + 5;
  flight.run(9);
  CHECK(flight.stalled != ends);
  CHECK((flight.ticks.back().time - first_stamp >= 5) == ends);
}

TEST_CASE("epochs go on between the samples of slow sensors") {
  PacedFlight flight;
  for (int second = 0; second < 8; ++second) flight.stream("a", 2 * second, 2 * second + 0.05);
  flight.run(15);
  CHECK(flight.used() == 8);
  for (std::size_t k = 21; k < 140; ++k) REQUIRE(flight.tick_times.at(k) < static_cast<double>(k) / 10 + 0.6);
}

TEST_CASE("a message without a stamp gets the swarm's time, across a pause too") {
  const auto none = [](double) { return NAN; };
  PacedFlight flight;
  flight.stream("a", 0, 3);
  flight.stream("a", 0.05, 2.9, 0.001, none, MessageKind::range);
  flight.stream("a", 7, 9, 0.001, [](double time) { return first_stamp + time - 4; });
  flight.stream("a", 6.95, 9, 0.001, none, MessageKind::range);
  flight.run(9);
  CHECK(flight.restarts() == 0);
  for (const std::size_t k : {20U, 40U}) {
    const Message& range = flight.ticks.at(k).messages.at(0);
    CHECK(range.kind == MessageKind::range);
    CHECK(flight.ticks[k].time - range.stamp == Approx(0.05).margin(0.002));
  }
}

TEST_CASE("where no position has a stamp, all is timed by this machine's clock, which never pauses") {
  PacedFlight flight;
  flight.settings.unix_lead = first_stamp;
  flight.stream("a", 0, 3, 0, [](double) { return NAN; });
  flight.stream(
      "a", 0.05, 3, 0, [](double time) { return 50 + time; }, MessageKind::range);
  flight.run(9);
  CHECK(flight.ticks.at(0).time == Approx(first_stamp).epsilon(0).margin(1e-6));
  CHECK(flight.used() == flight.messages.size());
  CHECK(flight.ticks.back().time - first_stamp > 8.8);
}
