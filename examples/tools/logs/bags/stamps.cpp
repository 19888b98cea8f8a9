#include "logs/bags/stamps.hpp"

#include <algorithm>

#include "common/text.hpp"

namespace rangeguard::tools {

namespace {

/// PX4's `timestamp` is Unix time once its DDS client has synchronized, and else counts from its boot.
bool counts_from_boot(double timestamp) {
  return timestamp < 1e9;
}

}  // namespace

void StampSurvey::add(const NamedSample& sample, const Spool::Origin& origin, const Layout& layout) {
  if (origin.topic >= topics_.size()) topics_.resize(origin.topic + 1);
  Topic& topic = topics_[origin.topic];
  if (layout.on_vehicle_clock) {
    if (!topic.vehicle_clock) topic.vehicle_clock.emplace();
    if (sample.stamped) topic.vehicle_clock->note(sample.time, origin.arrival, origin.place);
    if (!sample.stamped || counts_from_boot(sample.time)) {
      ++topic.stampless;
      return;
    }
  }
  ++(sample.stamped ? topic.stamped : layout[Role::time] ? topic.blank : topic.stampless);
  if (!sample.stamped) return;
  topic.shortest = std::min(topic.shortest, origin.arrival - sample.time);
  topic.longest = std::max(topic.longest, origin.arrival - sample.time);
}

Spool::Settle StampSurvey::settle(LogRemarks& remarks) const {
  constexpr double longest_transport = 0.5;  // s
  double slowest = Topic().longest, fastest = Topic().shortest;
  std::vector<bool> by_stamps;
  for (const Topic& topic : topics_) {
    by_stamps.push_back(topic.goes_by_stamps());
    if (topic.stamped + topic.blank + topic.stampless == 0) continue;
    slowest = std::max(slowest, by_stamps.back() ? topic.shortest : 0);
    fastest = std::min(fastest, by_stamps.back() ? topic.longest : 0);
    if (!by_stamps.back() && topic.blank > 0)
      remarks.warn(
          "Where a topic's header stamps are zero, the times at which its messages were recorded are used.");
  }
  if (slowest - fastest > longest_transport) {
    by_stamps.assign(by_stamps.size(), false);
    remarks.warn("The topics' times are on different clocks, " + brief(slowest - fastest) +
                 " s apart, so the times at which the messages were recorded are used.");
  }
  return [by_stamps, topics = std::make_shared<const std::vector<Topic>>(topics_)](
             NamedSample& sample, const Spool::Origin& origin) -> const char* {
    const std::optional<SenderClock>& clock = (*topics)[origin.topic].vehicle_clock;
    if (clock && (!by_stamps[origin.topic] || !sample.stamped || counts_from_boot(sample.time))) {
      sample.time =
          origin.arrival - (sample.stamped ? clock->delay(sample.time, origin.arrival, origin.place) : 0);
    } else if (!by_stamps[origin.topic]) {
      sample.time = origin.arrival;
    } else if (!sample.stamped) {
      if (origin.arrival > 1) return "header stamp of zero";
      sample.time = 0;  // as a simulation starts
    }
    return nullptr;
  };
}

}  // namespace rangeguard::tools
