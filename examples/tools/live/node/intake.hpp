// Turns poses and ranges into a monitor's samples, by replay's rules.
#pragma once

#include <cmath>
#include <cstdint>
#include <vector>

#include "live/dds/message.hpp"
#include "live/node/feed.hpp"
#include "live/node/roster.hpp"
#include "logs/stream/fixes.hpp"

namespace rangeguard::tools {

class Intake {
 public:
  explicit Intake(const MonitorSettings& settings)
      : fixes_({}, std::nullopt, settings.dimension, settings.options.alert_limit) {}

  /// The robots go by their places in a roster. A pose that says "no fix" comes out as NaN.
  Sample sample(const Message& message, RobotId robot, RobotId other) {
    if (message.kind == MessageKind::range) {
      const Sample range{SampleKind::range, message.stamp, {robot, other, 0}, message.value};
      fixes_.hear(range);
      return range;
    }
    Sample pose{SampleKind::position, message.stamp, {robot, 0, 0}, message.value};
    if (!fixes_.clean(pose)) ++no_fix_;
    return pose;
  }

  static bool lacks_fix(const Sample& sample) {
    return sample.kind == SampleKind::position && std::isnan(sample.value[0]);
  }

  SetAsideCounts with_counts(SetAsideCounts counts) const {
    counts["no fix"] = no_fix_;
    return counts;
  }

 private:
  FixFilter fixes_;
  std::uint64_t no_fix_ = 0;
};

}  // namespace rangeguard::tools
