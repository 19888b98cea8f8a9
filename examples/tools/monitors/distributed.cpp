#include <algorithm>
#include <cmath>
#include <map>
#include <random>
#include <stdexcept>
#include <vector>

#include "common/monitors.hpp"

namespace rangeguard::tools {
namespace {

/// One agent per robot, and a tally that hears them all. A message reaches the robots that its sender has
/// lately shared a measurement with. Each delivery, the tally's too, is lost independently.
class AgentNetwork final : public SwarmMonitor {
 public:
  AgentNetwork(const MonitorSettings& settings, double loss, std::uint64_t seed)
      : settings_(settings), loss_(loss), random_(seed), tally_(make_tally(settings)) {
    if (!(loss >= 0 && loss <= 1))
      throw std::invalid_argument("the share of lost messages must be from 0 to 1");
  }

  void add(const Sample& sample) override {
    const bool alone = sample.kind == SampleKind::position || sample.kind == SampleKind::attitude;
    const std::size_t arity = alone                                                                 ? 1
                              : sample.kind == SampleKind::tdoa || sample.kind == SampleKind::angle ? 3
                                                                                                    : 2;
    std::vector<RobotId> robots;  // anchors have no agents
    for (std::size_t k = 0; k < arity; ++k) {
      const RobotId robot = settings_.rig.carrier(sample.robots[k]);
      if (!settings_.rig.is_anchor(robot)) robots.push_back(robot);
    }
    if (robots.empty()) return;
    node(robots[0]).agent->add(sample);
    for (const RobotId robot : robots) {
      Node& each = node(robot);
      if (sample.kind == SampleKind::position || (!alone && is_active(each, sample.time)))
        each.heard = sample.time;
      for (const RobotId other : robots) {
        if (other != robot) each.in_reach[other] = sample.time;
      }
    }
  }

  const Epoch& update(double time) override {
    for (auto& [id, each] : nodes_) forget_distant(each, time);
    for (int round = 0; round < rounds_per_epoch(settings_.method); ++round) {
      for (auto& [id, each] : nodes_) each.last = &each.agent->update(time);
      for (auto& [id, each] : nodes_) broadcast(each, time);
    }
    epoch_ = tally_->update(time);
    for (const auto& [id, each] : nodes_) take_findings(id, each, time);
    return epoch_;
  }

 private:
  static constexpr double reach_memory = 11;  ///< s: two readings of the slowest link

  struct Node {
    std::unique_ptr<RobotAgent> agent;
    std::map<RobotId, double> in_reach;  ///< when each was last measured
    double heard = -HUGE_VAL;            ///< its last position, or the last measurement since
    const Epoch* last = nullptr;
  };

  Node& node(RobotId id) {
    Node& found = nodes_[id];
    if (!found.agent) found.agent = make_agent(settings_, id);
    return found;
  }

  bool is_active(const Node& each, double time) const {
    return time - each.heard <= settings_.options.forget_after;
  }

  void forget_distant(Node& each, double time) const {
    for (auto other = each.in_reach.begin(); other != each.in_reach.end();) {
      other = time - other->second <= reach_memory ? std::next(other) : each.in_reach.erase(other);
    }
  }

  /// The standard's distributions differ between platforms; its generator does not.
  bool arrives() { return std::ldexp(double(random_() >> 11U), -53) >= loss_; }

  void broadcast(Node& sender, double time) {
    if (!is_active(sender, time)) return;
    const Bytes& message = sender.agent->message();
    for (const auto& [id, measured] : sender.in_reach) {
      if (arrives()) nodes_.at(id).agent->receive(message);
    }
    if (arrives()) tally_->receive(message);
  }

  /// What only the agent itself knows, and a row for one that the tally has not heard yet.
  void take_findings(RobotId id, const Node& each, double time) {
    for (const Cause cause : all_causes) epoch_.set_aside.add(cause, each.last->set_aside[cause]);
    epoch_.suspect_links.insert(epoch_.suspect_links.end(), each.last->suspect_links.begin(),
                                each.last->suspect_links.end());
    for (const RobotRow& anchor : each.last->anchors) take_anchor(anchor);
    auto& rows = epoch_.robots;
    if (!is_active(each, time) ||
        std::any_of(rows.begin(), rows.end(), [id](const RobotRow& row) { return row.id == id; })) {
      return;
    }
    rows.push_back({id,
                    Status::unverified,
                    0,
                    each.last->robots[0].reported,
                    {},
                    HUGE_VAL,
                    settings_.dimension == 3 ? HUGE_VAL : 0});
  }

  /// Any agent's accusation stands, and short of one, any agent's clearance.
  void take_anchor(const RobotRow& anchor) {
    auto& rows = epoch_.anchors;
    const auto row =
        std::find_if(rows.begin(), rows.end(), [&](const RobotRow& each) { return each.id == anchor.id; });
    if (row == rows.end()) {
      rows.push_back(anchor);
    } else if (anchor.status == Status::faulty || row->status == Status::unverified) {
      *row = anchor;
    }
  }

  MonitorSettings settings_;
  double loss_;
  std::mt19937_64 random_;
  std::unique_ptr<AgentTally> tally_;
  std::map<RobotId, Node> nodes_;
  Epoch epoch_;
};

}  // namespace

std::unique_ptr<SwarmMonitor> make_distributed_monitor(const MonitorSettings& settings, double loss,
                                                       std::uint64_t seed) {
  return std::make_unique<AgentNetwork>(settings, loss, seed);
}

}  // namespace rangeguard::tools
