// The library's monitors behind run-time interfaces, so that their templates are compiled once.
#pragma once

#include <array>
#include <cstdint>
#include <memory>
#include <vector>

#include "common/epoch.hpp"
#include "common/rig.hpp"
#include "common/samples.hpp"
#include "rangeguard/core/options.hpp"

namespace rangeguard::tools {

using Bytes = std::vector<std::uint8_t>;

enum class Method : std::uint8_t { robust, paper };

struct MonitorSettings {
  Options options;
  int dimension = 3;
  Method method = Method::robust;
  Rig rig{};
};

/// Anything that ends an epoch with verdicts.
class VerdictSource {
 public:
  virtual ~VerdictSource() = default;
  /// The result stands until the next call.
  virtual const Epoch& update(double time) = 0;
};

/// Samples in, verdicts on the whole swarm out.
class SwarmMonitor : public VerdictSource {
 public:
  virtual void add(const Sample& sample) = 0;
};

/// One robot's `Agent`. Each `update` is one round, and its epoch holds that robot's row alone.
class RobotAgent : public VerdictSource {
 public:
  /// Takes the samples whose first robot is this one or a radio that it carries, and the ranges that anchors
  /// measure to it. It ignores the rest.
  virtual void add(const Sample& sample) = 0;
  virtual void receive(const Bytes& message) = 0;
  /// What to broadcast after the last round.
  virtual const Bytes& message() = 0;
};

/// A listener's `Tally`: agents' messages in, their verdicts out, each checked against its neighbours' word.
class AgentTally : public VerdictSource {
 public:
  virtual void receive(const Bytes& message) = 0;
};

/// How many rounds agents run for each epoch, all with that epoch's time.
int rounds_per_epoch(Method method);

// Each throws std::invalid_argument for a bad option.
std::unique_ptr<SwarmMonitor> make_central_monitor(const MonitorSettings& settings);
std::unique_ptr<RobotAgent> make_agent(const MonitorSettings& settings, RobotId id);
std::unique_ptr<AgentTally> make_tally(const MonitorSettings& settings);

/// One agent per robot in this process, on a network that loses the share `loss` of its messages.
std::unique_ptr<SwarmMonitor> make_distributed_monitor(const MonitorSettings& settings, double loss,
                                                       std::uint64_t seed);

/// Where robots and anchors stand at one moment, and which of them range to each other.
struct FormationPlan {
  std::vector<Point> robots;
  std::vector<Point> anchors;
  std::vector<std::array<std::uint32_t, 2>> links;  ///< the anchors are numbered after the robots
};

/// What `check_formation` gives for each robot, m; infinite if its links cannot pin it. Throws
/// std::invalid_argument as that does.
std::vector<double> smallest_alert_limits(const FormationPlan& plan, const Options& options, int dimension);

}  // namespace rangeguard::tools
