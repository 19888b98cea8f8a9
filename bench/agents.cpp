// An agent on each robot, on a network that loses nothing.
#include <algorithm>
#include <deque>
#include <set>

#include "monitor_contender.hpp"
#include "rangeguard/agent.hpp"

namespace rangeguard::bench {
namespace {

/// Everything that the agents do counts: taking samples, their rounds, and reading their neighbours'
/// messages.
class Agents final : public Contender {
 public:
  explicit Agents(const Work& work) {
    for (RobotId id = 0; id < work.robots; ++id) agents_.emplace_back(id, Options());
  }

  double step(const Frame& frame, std::vector<Outcome>& outcomes) override {
    std::set<std::pair<RobotId, RobotId>> in_reach;
    for (const RangeSample& range : frame.ranges)
      in_reach.insert({{range.from, range.to}, {range.to, range.from}});
    const std::vector<std::pair<RobotId, RobotId>> deliveries(in_reach.begin(), in_reach.end());

    const Stopwatch stopwatch = Stopwatch::processor();
    for (auto& agent : agents_)
      agent.add_position(frame.time, Eigen::Vector3d(frame.reported[agent.id()].data()));
    for (const RangeSample& range : frame.ranges)
      agents_[range.from].add_range(frame.time, range.to, range.metres);
    for (int round = 0; round < rounds_; ++round) {
      for (auto& agent : agents_) {
        outcomes[agent.id()] = outcome_of(agent.update(frame.time));
        bytes_ += agent.message().size();
        longest_ = std::max(longest_, agent.message().size());
      }
      for (const auto& [from, to] : deliveries) {
        if (!agents_[from].message().empty()) agents_[to].receive(agents_[from].message());
      }
    }
    return stopwatch.seconds();
  }

  std::map<std::string, double> figures() const override {
    return {{"rounds", rounds_}, {"bytes", double(bytes_)}, {"longest", double(longest_)}};
  }

 private:
  std::deque<Agent<3, SCALAR>> agents_;
  int rounds_ = Robust<>().rounds_per_epoch();
  std::size_t bytes_ = 0;
  std::size_t longest_ = 0;
};

}  // namespace

Contender* make_contender(const char* kind, const Work& work) {
  return std::string(kind) == "epoch" && !work.rigged ? new Agents(work) : nullptr;
}

}  // namespace rangeguard::bench
