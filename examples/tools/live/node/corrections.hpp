// Publishes where each robot really is, for its estimator.
#pragma once

#include <optional>
#include <string>
#include <unordered_map>
#include <vector>

#include "common/topic_pattern.hpp"
#include "live/dds/publisher.hpp"
#include "live/node/intake.hpp"

namespace rangeguard::tools {

/// As NavSatFix for positions in latitude and longitude, and else as PoseWithCovarianceStamped.
class Corrections {
 public:
  Corrections(const std::string& pattern, const RobotNames& names, const Intake& intake,
              Publisher& publisher);

  /// `used` is what went into the epoch. A robot whose position has no bound gets no message.
  void publish(const Epoch& epoch, const std::vector<Message>& used);

 private:
  /// What a robot last said, and gets back unchanged.
  struct Echo {
    std::string frame = "map";
    Rotation attitude{1, 0, 0, 0};
  };

  std::string topic_of(const std::string& robot) const;
  WireMessage message_of(const RobotRow& robot, double time);

  TopicPattern pattern_;
  const RobotNames& names_;
  const Intake& intake_;
  Publisher& publisher_;
  std::unordered_map<RobotId, Echo> echoes_;
};

}  // namespace rangeguard::tools
