#pragma once

#include <cstdint>
#include <limits>
#include <optional>
#include <string>
#include <vector>

#include "logs/autopilot/sender_clock.hpp"
#include "logs/files/spool.hpp"

namespace rangeguard::tools {

/// Decides between the messages' stamps and the recorder's times. Stamps are on one clock unless the delay
/// from stamp to recorder is always longer on one topic than it ever is on another. PX4's stamps that are
/// not on that clock are carried over to the recorder's, and so are still free of the network's jitter.
class StampSurvey {
 public:
  void add(const NamedSample& sample, const Spool::Origin& origin, const Layout& layout);

  /// Gives each sample its time, once all have been added.
  Spool::Settle settle(LogRemarks& remarks) const;

 private:
  struct Topic {
    double shortest = std::numeric_limits<double>::infinity();
    double longest = -std::numeric_limits<double>::infinity();
    std::uint64_t stamped = 0, blank = 0, stampless = 0;
    std::optional<SenderClock> vehicle_clock;

    bool goes_by_stamps() const { return stamped > 0 && stamped >= blank + stampless; }
  };

  std::vector<Topic> topics_;
};

}  // namespace rangeguard::tools
