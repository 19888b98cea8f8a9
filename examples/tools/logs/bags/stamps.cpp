#include "logs/bags/stamps.hpp"

#include <algorithm>

#include "common/text.hpp"

namespace rangeguard::tools {

void StampSurvey::add(const NamedSample& sample, const Spool::Origin& origin, bool has_stamp) {
  if (origin.topic >= topics_.size()) topics_.resize(origin.topic + 1);
  Topic& topic = topics_[origin.topic];
  ++(sample.stamped ? topic.stamped : has_stamp ? topic.blank : topic.stampless);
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
  return [by_stamps](NamedSample& sample, const Spool::Origin& origin) -> const char* {
    if (!by_stamps[origin.topic]) {
      sample.time = origin.arrival;
    } else if (!sample.stamped) {
      if (origin.arrival > 1) return "header stamp of zero";
      sample.time = 0;  // as a simulation starts
    }
    return nullptr;
  };
}

}  // namespace rangeguard::tools
