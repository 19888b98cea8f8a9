// The pacer on a simulated clock, so that nothing here depends on how busy the machine is.
#include "live/timing/pacer.hpp"

#include <algorithm>
#include <functional>

#include "live/dds/inbox.hpp"
#include "live/timing/delays.hpp"
#include "support/catch.hpp"

using namespace rangeguard::tools;

namespace {

constexpr double first_stamp = 1684138632.25;

/// Messages on their way to a pacer, and the epochs that come of them. Local time starts at zero.
struct Flight {
  PacerSettings settings;
  std::vector<Message> messages;
  std::vector<Tick> ticks;
  std::vector<double> tick_times;
  Pacer::Dropped dropped;
  std::vector<Pacer::Stream> strays;
  bool stalled = false;

  /// A message every 0.1 s of [from, to), which takes `delay` to arrive.
  void stream(
      const std::string& robot, double from, double to, double delay = 0.001,
      const std::function<double(double)>& stamp = [](double time) { return first_stamp + time; },
      MessageKind kind = MessageKind::pose) {
    for (int step = 0; from + step / 10.0 < to - 1e-9; ++step) {
      Message message;
      message.kind = kind;
      message.robot = robot;
      message.stamp = stamp(from + step / 10.0);
      message.arrival = from + step / 10.0 + delay;
      messages.push_back(message);
    }
  }

  void run(double until) {
    std::stable_sort(messages.begin(), messages.end(),
                     [](auto& a, auto& b) { return a.arrival < b.arrival; });
    Pacer pacer(settings);
    auto unread = messages.begin();
    double now = 0;
    while (now < until) {
      const auto later =
          std::find_if(unread, messages.end(), [now](auto& next) { return next.arrival > now; });
      pacer.add({unread, later}, now);
      unread = later;
      if (auto tick = pacer.next(now)) {
        ticks.push_back(*tick);
        tick_times.push_back(now);
      } else {
        now += pacer.rest(now);
      }
    }
    dropped = pacer.dropped();
    strays = pacer.strays();
    stalled = pacer.stalled();
  }

  std::size_t used() const {
    std::size_t count = 0;
    for (const Tick& tick : ticks) count += tick.messages.size();
    return count;
  }

  /// Whether each epoch follows the last by one period, and takes only messages stamped in that period.
  bool unbroken() const {
    for (std::size_t k = 1; k < ticks.size(); ++k) {
      if (std::abs(ticks[k].time - ticks[k - 1].time - 0.1) > 1e-5) return false;
      for (const Message& message : ticks[k].messages) {
        if (message.stamp <= ticks[k - 1].time || message.stamp > ticks[k].time) return false;
      }
    }
    return true;
  }

  auto restarts() const {
    return std::count_if(ticks.begin(), ticks.end(), [](const Tick& tick) { return tick.restarted; });
  }
};

}  // namespace

TEST_CASE("epochs fall on a grid from the first pose, each with the messages stamped up to it") {
  Flight flight;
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
  Flight flight;
  flight.settings.origin = 0;
  flight.stream("a", 0, 1);
  flight.run(1);
  CHECK(flight.ticks.at(0).time - first_stamp == Approx(0.05).margin(1e-6));
}

TEST_CASE("a slow sensor is waited for") {
  Flight flight;
  for (const char* robot : {"a", "b"}) flight.stream(robot, 0, 5);
  flight.stream("slow", 0, 5, 0.3);
  flight.run(6);
  CHECK(flight.dropped.late <= 3);  // before its delay was known
  CHECK(flight.used() + flight.dropped.late == flight.messages.size());
  CHECK(flight.tick_times.at(30) == Approx(3.31).margin(0.005));
}

TEST_CASE("a robot on another clock is set aside and named, and delays nobody") {
  const double offset = GENERATE(-1e9, -2.0, 2.0, 1e8);
  Flight flight;
  flight.stream("odd", 0, 5, 0.0005, [offset](double time) { return first_stamp + time + offset; });
  for (const char* robot : {"a", "b"}) flight.stream(robot, 0, 5);
  flight.run(5.05);
  CHECK(flight.dropped.off_clock == 50);
  CHECK(flight.used() == 100);
  CHECK(flight.strays == std::vector<Pacer::Stream>{{MessageKind::pose, "odd"}});
  CHECK(flight.tick_times.at(30) == Approx(3.012).margin(0.003));
}

TEST_CASE("one wild stamp does not disturb a lone robot") {
  const double offset = GENERATE(-5.0, 5.0, 1e8);
  Flight flight;
  flight.stream("a", 0, 4);
  flight.messages[15].stamp += offset;
  flight.run(4);
  CHECK(flight.restarts() == 0);
  CHECK(flight.used() == 39);
  CHECK(flight.ticks.size() == 40);
}

TEST_CASE("a simulator's pause loses nothing, whether its messages or only their stamps stop") {
  const double pause = GENERATE(0.4, 0.8, 4.0, 60.0);
  const bool repeats = GENERATE(false, true);
  const auto resumed = [pause](double time) { return first_stamp + time - pause; };
  Flight flight;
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
  Flight flight;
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
  Flight flight;
  flight.stream("a", 0, 1);
  const bool ends = GENERATE(false, true);
  if (ends) flight.settings.until = first_stamp + 5;
  flight.run(9);
  CHECK(flight.stalled != ends);
  CHECK((flight.ticks.back().time - first_stamp >= 5) == ends);
}

TEST_CASE("epochs go on between the samples of slow sensors") {
  Flight flight;
  for (int second = 0; second < 8; ++second) flight.stream("a", 2 * second, 2 * second + 0.05);
  flight.run(15);
  CHECK(flight.used() == 8);
  for (std::size_t k = 21; k < 140; ++k) REQUIRE(flight.tick_times.at(k) < static_cast<double>(k) / 10 + 0.6);
}

TEST_CASE("a message without a stamp gets the swarm's time, across a pause too") {
  const auto none = [](double) { return NAN; };
  Flight flight;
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
  Flight flight;
  flight.settings.unix_lead = first_stamp;
  flight.stream("a", 0, 3, 0, [](double) { return NAN; });
  flight.stream(
      "a", 0.05, 3, 0, [](double time) { return 50 + time; }, MessageKind::range);
  flight.run(9);
  CHECK(flight.ticks.at(0).time == Approx(first_stamp).epsilon(0).margin(1e-6));
  CHECK(flight.used() == flight.messages.size());
  CHECK(flight.ticks.back().time - first_stamp > 8.8);
}

TEST_CASE("epochs follow a simulator's time at any speed") {
  const double speed = GENERATE(0.3, 2.0);
  Flight flight;
  flight.settings.until = speed * 10;
  flight.stream("a", 0, 10, 0.001, [speed](double time) { return speed * time; });
  flight.run(12);
  CHECK(flight.restarts() == 0);
  CHECK(flight.used() == flight.messages.size());
}

TEST_CASE("a jump of everyone's stamps starts a new run") {
  const double jump = GENERATE(-60.0, -3.0, 1e8);
  Flight flight;
  flight.stream("a", 0, 3);
  flight.stream("a", 3, 6, 0.001, [jump](double time) { return first_stamp + time + jump; });
  flight.run(6);
  CHECK(flight.restarts() == 1);
  CHECK(flight.ticks.size() < 60);
  CHECK(flight.ticks.back().time - first_stamp - jump == Approx(5.9).margin(0.11));
}

TEST_CASE("a sender's stall loses nothing") {
  const double end = GENERATE(2.4, 6.0);
  Flight flight;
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
