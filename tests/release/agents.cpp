// Agent and Tally: their calls, and the stored messages of agents that have not been upgraded.
#include <deque>
#include <fstream>
#include <map>
#include <sstream>

#include "team.hpp"

namespace release {

using namespace rangeguard;

namespace {

using Bytes = std::vector<std::uint8_t>;

/// By their time.
std::map<double, std::vector<Bytes>> released_messages(int version) {
  std::map<double, std::vector<Bytes>> messages;
  std::ifstream file(RANGEGUARD_SOURCE_DIR "/tests/release/messages-v" + std::to_string(version) + ".txt");
  for (std::string line; std::getline(file, line);) {
    double time = 0;
    std::string hex;
    if (!(std::istringstream(line) >> time >> hex)) continue;
    Bytes& message = messages[time].emplace_back();
    for (std::size_t at = 0; at < hex.size(); at += 2) {
      message.push_back(static_cast<std::uint8_t>(std::stoi(hex.substr(at, 2), nullptr, 16)));
    }
  }
  REQUIRE(messages.size() == 8);
  return messages;
}

template <class AnyAgent>
void sense(AnyAgent& agent, double time) {
  agent.add_position(time, claim<3>(agent.id(), time));
  for (RobotId other = 0; other < team_size; ++other) {
    if (other != agent.id()) agent.add_range(time, other, distance<3>(agent.id(), other));
  }
}

}  // namespace

TEST_CASE("agents and a tally are driven as they were") {
  std::deque<Agent<3>> agents;
  for (RobotId id = 0; id < team_size; ++id) agents.emplace_back(id, Options());
  Tally<3> tally{Options()};
  for (int epoch = 0; epoch < 30; ++epoch) {
    const double time = 0.1 * epoch;
    for (Agent<3>& agent : agents) sense(agent, time);
    for (int round = 0; round < Robust<>().rounds_per_epoch(); ++round) {
      for (Agent<3>& agent : agents) agent.update(time);
      for (const Agent<3>& sender : agents) {
        const Bytes& message = sender.message();
        for (Agent<3>& agent : agents) agent.receive(message.data(), message.size());
        tally.receive(message.data(), message.size());
      }
    }
    tally.update(time);
  }
  check_names_the_spoofed(tally.update(3));
  CHECK(tally.update(3).set_aside.total() == 0);
  CHECK(agents[spoofed].report().robots.at(0).status == Status::faulty);
  CHECK(agents[0].report().set_aside.total() == 0);
}

TEST_CASE("a tally reads versions 1 and 2") {
  Tally<3> tally;
  const auto messages = released_messages(GENERATE(1, 2));
  for (const auto& [time, sent] : messages) {
    for (const Bytes& message : sent) tally.receive(message.data(), message.size());
    tally.update(time);
  }
  const auto& [end, last] = *messages.rbegin();
  check_names_the_spoofed(tally.update(end));
  CHECK(tally.update(end).set_aside.total() == 0);

  tally.receive(last[0].data(), last[0].size() - 1);
  CHECK(tally.update(end).set_aside[Cause::bad_message] == 1);
}

TEMPLATE_TEST_CASE("an agent among neighbours that send version 1 or 2 comes to the right verdict", "",
                   Robust<>, Paper<>) {
  const RobotId id = GENERATE(RobotId{0}, spoofed);
  const int version = GENERATE(1, 2);
  Agent<3, double, TestType> agent(id);
  Verdict<3> verdict;
  for (const auto& [time, sent] : released_messages(version)) {
    sense(agent, time);
    for (int round = 0; round < TestType().rounds_per_epoch(); ++round) {
      verdict = agent.update(time);
      for (const Bytes& message : sent) agent.receive(message.data(), message.size());
    }
  }
  CHECK(agent.report().set_aside.total() == 0);
  CHECK(verdict.status == (id == spoofed ? Status::faulty : Status::healthy));
  CHECK((verdict.reported + verdict.correction - truth<3>(id)).norm() < 0.5);
}

}  // namespace release
