// Gives out verdicts: as diagnostics, as corrected positions, as CSV, and in a closing summary.
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "common/verdict_writer.hpp"
#include "live/node/corrections.hpp"
#include "live/node/feed.hpp"
#include "live/node/live_file.hpp"
#include "live/timing/delays.hpp"

namespace rangeguard::tools {

/// Makes every verdict `unverified`, without bounds.
void withhold_verdicts(Epoch& epoch, Reason reason, int dimension);

class Announcer {
 public:
  /// A station speaks for the swarm as well as for each robot. One that only gathers the agents' verdicts
  /// leaves the corrected positions to them.
  enum class Role : std::uint8_t { station, gatherer, agent };

  Announcer(Role role, const NodeFlags& flags, const RobotNames& names, const Intake& intake,
            Publisher& publisher);
  /// Withdraws the last verdicts, however the program ends.
  ~Announcer();
  Announcer(const Announcer&) = delete;
  Announcer& operator=(const Announcer&) = delete;

  /// The verdicts of an overdue tick go to the CSV alone.
  void announce(Epoch epoch, const Tick& tick);

  /// While epochs have stopped, as when a simulator's time stands, keeps withdrawing the last verdicts.
  /// Returns what stands in their place, the first time.
  std::optional<Epoch> withdraw_if_overdue(bool stalled);

  /// `set_aside` is what the monitor did not count itself.
  void summarize(const std::string& heading, SetAsideCounts set_aside);

 private:
  VerdictWriter& writer();
  std::vector<Diagnostic> diagnostics() const;
  void withdraw();

  Role role_;
  double period_;
  bool details_;
  const RobotNames& names_;
  const Intake& intake_;
  Publisher& publisher_;
  Corrections corrections_;
  LiveFile file_;
  std::optional<VerdictWriter> writer_;

  Epoch standing_;
  std::optional<double> announced_at_;
  std::optional<double> withdrawn_at_;  ///< absent while verdicts stand
  SetAside monitor_set_aside_;
  std::map<RobotId, double> clock_offsets_;  ///< s, after each robot's last step off the swarm's clock
  std::uint64_t epochs_ = 0;
  Delays delays_;
};

}  // namespace rangeguard::tools
