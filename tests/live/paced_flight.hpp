// The pacer on a simulated clock, so that nothing depends on how busy the machine is.
#pragma once

#include <algorithm>
#include <cmath>
#include <functional>

#include "live/timing/pacer.hpp"

namespace rangeguard::tools {

inline constexpr double first_stamp = 1684138632.25;

/// Messages on their way to a pacer, and the epochs that come of them. Local time starts at zero.
struct PacedFlight {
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

}  // namespace rangeguard::tools
