#pragma once

#include <cstdint>
#include <limits>
#include <string>
#include <vector>

#include "logs/files/spool.hpp"

namespace rangeguard::tools {

/// Decides between the messages' stamps and the recorder's times. Stamps are on one clock unless the delay
/// from stamp to recorder is always longer on one topic than it ever is on another.
class StampSurvey {
 public:
  /// `has_stamp` says whether the topic's type has a field for one.
  void add(const NamedSample& sample, const Spool::Origin& origin, bool has_stamp);

  /// Gives each sample its time, once all have been added.
  Spool::Settle settle(LogRemarks& remarks) const;

 private:
  struct Topic {
    double shortest = std::numeric_limits<double>::infinity();
    double longest = -std::numeric_limits<double>::infinity();
    std::uint64_t stamped = 0, blank = 0, stampless = 0;

    bool goes_by_stamps() const { return stamped > 0 && stamped >= blank; }
  };

  std::vector<Topic> topics_;
};

}  // namespace rangeguard::tools
