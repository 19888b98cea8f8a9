#include "live/dds/inbox.hpp"
#include "live/paced_flight.hpp"
#include "live/timing/delays.hpp"
#include "support/catch.hpp"

using namespace rangeguard::tools;

TEST_CASE("epochs fall on a grid from the first pose, each with the messages stamped up to it") {
  PacedFlight flight;
  flight.stream("a", 0, 3);
  flight.stream("b", 0.03, 3);
  flight.run(3.2);
  REQUIRE(flight.ticks.size() >= 30);
  for (std::size_t k = 0; k < 30; ++k) {
    const Tick& tick = flight.ticks[k];
    CHECK(tick.time - first_stamp == Approx(static_cast<double>(k) / 10).margin(1e-6));
    REQUIRE(tick.messages.size() == (k == 0 ? 1 : 2));
    CHECK(tick.messages.back().robot == "a");
    CHECK(tick.messages.back().stamp - tick.time == Approx(0).margin(1e-6));
  }
  CHECK(flight.tick_times[20] == Approx(2.012).margin(0.003));
}

TEST_CASE("agents that start at different times share one grid") {
  PacedFlight flight;
  flight.settings.origin = 0;
  flight.stream("a", 0, 1);
  flight.run(1);
  CHECK(flight.ticks.at(0).time - first_stamp == Approx(0.05).margin(1e-6));
}

TEST_CASE("a slow sensor is waited for") {
  PacedFlight flight;
  for (const char* robot : {"a", "b"}) flight.stream(robot, 0, 5);
  flight.stream("slow", 0, 5, 0.3);
  flight.run(6);
  CHECK(flight.dropped.late <= 3);  // before its delay was known
  CHECK(flight.used() + flight.dropped.late == flight.messages.size());
  CHECK(flight.tick_times.at(30) == Approx(3.31).margin(0.005));
}

TEST_CASE("a robot on another clock is set aside and named, and delays nobody") {
  const double offset = GENERATE(-1e9, -2.0, 2.0, 1e8);
  PacedFlight flight;
  flight.stream("odd", 0, 5, 0.0005, [offset](double time) { return first_stamp + time + offset; });
  for (const char* robot : {"a", "b"}) flight.stream(robot, 0, 5);
  flight.run(5.05);
  CHECK(flight.dropped.off_clock == 50);
  CHECK(flight.used() == 100);
  CHECK(flight.strays == std::vector<Pacer::Stream>{{MessageKind::pose, "odd"}});
  CHECK(flight.tick_times.at(30) == Approx(3.012).margin(0.003));
}

TEST_CASE("a robot whose clock steps is passed on as it arrives, and delays nobody") {
  const double step = GENERATE(-1e9, -20.0, 4.3, 1e8);
  PacedFlight flight;
  flight.stream("odd", 0, 5, 0.0005,
                [step](double time) { return first_stamp + time + (time > 1.95 ? step : 0); });
  for (const char* robot : {"a", "b"}) flight.stream(robot, 0, 5);
  flight.run(5.05);
  CHECK(flight.restarts() == 0);
  CHECK(flight.dropped.off_clock == 3);  // until it was known to last
  CHECK(flight.strays == std::vector<Pacer::Stream>{{MessageKind::pose, "odd"}});
  const Tick& tick = flight.ticks.at(30);
  const auto odd = std::find_if(tick.messages.begin(), tick.messages.end(),
                                [](const Message& message) { return message.robot == "odd"; });
  REQUIRE(odd != tick.messages.end());
  CHECK(odd->stamp - tick.time - step == Approx(0).margin(0.11));
  CHECK(flight.tick_times.at(30) == Approx(3.012).margin(0.003));
}

TEST_CASE("one wild stamp does not disturb a lone robot") {
  const double offset = GENERATE(-5.0, 5.0, 1e8);
  PacedFlight flight;
  flight.stream("a", 0, 4);
  flight.messages[15].stamp += offset;
  flight.run(4);
  CHECK(flight.restarts() == 0);
  CHECK(flight.used() == 39);
  CHECK(flight.ticks.size() == 40);
}

TEST_CASE("epochs follow a simulator's time at any speed") {
  const double speed = GENERATE(0.3, 2.0);
  PacedFlight flight;
  flight.settings.until = speed * 10;
  flight.stream("a", 0, 10, 0.001, [speed](double time) { return speed * time; });
  flight.run(12);
  CHECK(flight.restarts() == 0);
  CHECK(flight.used() == flight.messages.size());
}

TEST_CASE("a jump of everyone's stamps starts a new run") {
  const double jump = GENERATE(-60.0, -3.0, 1e8);
  PacedFlight flight;
  flight.stream("a", 0, 3);
  flight.stream("a", 3, 6, 0.001, [jump](double time) { return first_stamp + time + jump; });
  flight.run(6);
  CHECK(flight.restarts() == 1);
  CHECK(flight.ticks.size() < 60);
  CHECK(flight.ticks.back().time - first_stamp - jump == Approx(5.9).margin(0.11));
}

TEST_CASE("a sender's stall loses nothing") {
  const double end = GENERATE(2.4, 6.0);
  PacedFlight flight;
  flight.stream("a", 0, 8);
  for (Message& message : flight.messages) {
    if (message.arrival > 2 && message.arrival < end) message.arrival = end;
  }
  flight.run(9);
  CHECK(flight.used() == flight.messages.size());
}

TEST_CASE("queues are bounded") {
  Message large;
  large.robot = "a";
  large.data.resize(256 * 999);
  constexpr std::size_t room = queue_capacity / 1000;

  Inbox inbox;
  for (std::size_t count = 0; count < room + 7; ++count) inbox.push({0, 0, 0, large.data});
  CHECK(inbox.overflow() == 7);
  CHECK(inbox.take().size() == room);

  Pacer pacer({});
  pacer.add(std::vector<Message>(room + 1, large), 0);
  CHECK(pacer.dropped().overflow == 1);
}

TEST_CASE("delays are summed up by quantile") {
  Delays delays;
  for (const double unusable : {-1.0, 1e9}) delays.add(unusable);
  CHECK(delays.empty());
  for (int milliseconds = 0; milliseconds < 100; ++milliseconds) delays.add((milliseconds + 0.5) / 1000);
  CHECK(delays.quantile(0.5) == 50);
  CHECK(delays.quantile(0.99) == 99);
}
