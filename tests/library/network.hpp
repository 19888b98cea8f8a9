// Agents on a simulated broadcast network, behind the interface of a monitor.
#pragma once

#include "flight.hpp"

namespace rangeguard::test {

template <class Method = Robust<>>
struct Network {
  Network(Index robots, const Options& options, double lost_share = 0) : loss(lost_share), tally(options) {
    for (RobotId id = 0; id < robots; ++id) agents.emplace_back(id, options);
  }

  void add_anchor(RobotId anchor, const Vector<3>& position) {
    for (auto& agent : agents) agent.add_anchor(anchor, position);
  }
  /// Only its own robot is told.
  void add_radio(RobotId radio, RobotId robot, const Vector<3>& offset) {
    agents[robot].add_radio(radio, offset);
    carriers_[radio] = robot;
  }
  void add_attitude(double time, RobotId id, const Eigen::Quaterniond& attitude) {
    agents[id].add_attitude(time, attitude);
  }
  void add_position(double time, RobotId id, const Vector<3>& position, const Accuracy& accuracy = {}) {
    agents[id].add_position(time, position, accuracy);
  }
  void add_range(double time, RobotId from, RobotId to, double metres) {
    agents[carriers_.count(from) == 0 ? from : carriers_[from]].add_range(time, from, to, metres);
  }
  void add_bearing(double time, RobotId from, RobotId to, const Vector<3>& direction) {
    agents[from].add_bearing(time, to, direction);
  }
  void add_tdoa(double time, RobotId source, RobotId first, RobotId second, double metres) {
    agents[source].add_tdoa(time, first, second, metres);
  }
  void add_angle(double time, RobotId at, RobotId first, RobotId second, double radians) {
    agents[at].add_angle(time, first, second, radians);
  }

  const Report<3>& update(double time) {
    for (int round = 0; round < rounds; ++round, ++clock_) {
      for (auto& agent : agents) {
        if (!runs(agent.id(), clock_)) continue;
        agent.update(time);
        broadcast(agent.id(), agent.message());
      }
      for (; !in_flight_.empty() && in_flight_.begin()->first <= clock_;
           in_flight_.erase(in_flight_.begin())) {
        agents[in_flight_.begin()->second.first].receive(in_flight_.begin()->second.second);
      }
    }
    return tally.update(time);
  }

  std::vector<Agent<3, double, Method>> agents;
  int rounds = Method{}.rounds_per_epoch();
  double loss;
  double repeats = 0;  ///< share of messages delivered twice
  int min_delay = 0;   ///< rounds
  int max_delay = 0;
  std::function<bool(RobotId, int)> runs = [](RobotId, int /*round*/) { return true; };
  std::function<bool(RobotId, RobotId)> connected = [](RobotId, RobotId) { return true; };
  std::function<void(RobotId, Message&)> tamper = [](RobotId, Message&) {};
  Tally<3> tally;

 private:
  void broadcast(RobotId sender, Message message) {
    tamper(sender, message);
    if (connected(sender, sender)) tally.receive(message);
    for (RobotId receiver = 0; receiver < agents.size(); ++receiver) {
      if (receiver == sender || !connected(sender, receiver) || noise_.chance(loss)) continue;
      for (int copy = noise_.chance(repeats) ? 2 : 1; copy > 0; --copy) {
        in_flight_.insert({clock_ + int(noise_.uniform(min_delay, max_delay + 1)), {receiver, message}});
      }
    }
  }

  std::map<RobotId, RobotId> carriers_;
  Noise noise_{99};
  int clock_ = 0;
  std::multimap<int, std::pair<RobotId, Message>> in_flight_;
};

}  // namespace rangeguard::test
