#include "live/station/judges.hpp"

#include <algorithm>
#include <map>
#include <tuple>

#include "live/node/intake.hpp"

namespace rangeguard::tools {
namespace {

class MonitorJudge : public Judge {
 public:
  explicit MonitorJudge(const MonitorSettings& settings)
      : monitor_(make_central_monitor(settings)), forget_after_(settings.options.forget_after) {}

  Epoch judge(const Tick& tick, std::vector<Sample> samples) override {
    // The order of arrival must not show even in the last digit.
    std::stable_sort(samples.begin(), samples.end(), [](const Sample& a, const Sample& b) {
      const auto order = [](const Sample& of) {
        return std::tuple(of.time, of.kind != SampleKind::attitude, of.kind, of.robots);
      };
      return order(a) < order(b);
    });
    for (Sample& sample : samples) {
      sample.time = tick.clock.elapsed(sample.time);
      if (Intake::lacks_fix(sample)) {
        last_no_fix_[sample.robots[0]] = sample.time;
      } else {
        monitor_->add(sample);
      }
    }
    Epoch epoch = monitor_->update(tick.clock.elapsed(tick.time));
    std::sort(epoch.robots.begin(), epoch.robots.end(),
              [](const auto& a, const auto& b) { return a.id < b.id; });
    add_fixless_rows(epoch, last_no_fix_, forget_after_);
    epoch.time = tick.time;
    return epoch;
  }

 private:
  std::unique_ptr<SwarmMonitor> monitor_;
  double forget_after_;
  std::map<RobotId, double> last_no_fix_;
};

class TallyJudge : public Judge {
 public:
  TallyJudge(const MonitorSettings& settings, Roster& roster)
      : tally_(make_tally(roster.with_agent_ids(settings))), roster_(roster) {}

  Epoch judge(const Tick& tick, std::vector<Sample> /*samples*/) override {
    for (const Message& message : tick.messages) {
      if (message.kind == MessageKind::agent && roster_.enrol_agent(message.robot))
        tally_->receive(message.data);
    }
    return roster_.renumbered(tally_->update(tick.time));
  }

 private:
  std::unique_ptr<AgentTally> tally_;
  Roster& roster_;
};

}  // namespace

std::unique_ptr<Judge> make_monitor_judge(const MonitorSettings& settings) {
  return std::make_unique<MonitorJudge>(settings);
}

std::unique_ptr<Judge> make_tally_judge(const MonitorSettings& settings, Roster& roster) {
  return std::make_unique<TallyJudge>(settings, roster);
}

}  // namespace rangeguard::tools
