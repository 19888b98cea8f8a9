// Agents of the paper's method, which exchange ADMM's iterates.
#include "expect.hpp"
#include "network.hpp"
#include "team.hpp"

namespace rangeguard::test {
namespace {

using PaperMonitor = Monitor<3, double, Paper<>>;
using PaperNetwork = Network<Paper<>>;

void expect_same_verdicts(const Report<3>& central, const PaperNetwork& network) {
  REQUIRE(central.robots[0].integrity > 1);
  for (const auto& robot : central.robots) {
    const Verdict<3>& own = network.agents[robot.id].report().robots[0];
    REQUIRE((own.correction - robot.correction).norm() < 1e-9);
    REQUIRE(own.status == robot.status);
  }
}

/// With robot 4 spoofed as it is there, and with noise.
Flight<3> quick_start_team(unsigned seed) {
  Flight<3> flight(seed, 7);
  flight.homes = {{0, 0, 1}, {8, 0, 4}, {0, 8, 6}, {8, 8, 1}, {4, 3, 9}, {3, 5, 0}, {9, 4, 7}};
  flight.offsets[4] = {3, -2, 0};
  return flight;
}

void expect_right_statuses(const Score& score) {
  CHECK(score.missed + score.accused == 0);
  CHECK(score.exact >= 0.98 * score.epochs);
  CHECK(score.cleared >= 0.98 * score.honest);
  CHECK(score.median_error() < 0.4);
}

}  // namespace

TEST_CASE("In lockstep, the paper's agents match the monitor to rounding", "[paper agents]") {
  Flight<3> flight(40, 14, {14, 14, 10});
  flight.spoof(2, 3, 6);
  flight.tdoas = flight.bearings = GENERATE(false, true);
  Flight<3> twin = flight;
  PaperMonitor monitor(flight.options);
  PaperNetwork network(flight.size(), flight.options);
  for (int epoch = 0; epoch < 4; ++epoch) {
    twin.step(network, epoch / 10.0);
    expect_same_verdicts(flight.step(monitor, epoch / 10.0), network);
  }
}

TEST_CASE("The paper's agents honour radios' offsets", "[paper agents]") {
  SmallTeam team(7);
  team.arm = Vector<3>(1.5, 0.5, 0.2);
  team.error = drag(1, {3, -2, 0}, -1);
  SmallTeam twin = team;
  PaperMonitor monitor(team.options);
  PaperNetwork network(7, team.options);
  for (RobotId id = 0; id < 7; ++id) {
    monitor.add_radio(SmallTeam::first_radio + id, id, *team.arm);
    network.add_radio(SmallTeam::first_radio + id, id, *team.arm);
  }
  CHECK(count_of(twin.fly(network, 1), Status::healthy) == 6);
  expect_same_verdicts(team.fly(monitor, 1), network);
}

TEST_CASE("The paper's agents cope with a poor network", "[paper agents]") {
  Flight<3> flight = quick_start_team(81);
  PaperNetwork network(flight.size(), flight.options);
  SECTION("every message a round late") {
    network.min_delay = network.max_delay = 1;
  }
  SECTION("lost, late, repeated and reordered messages") {
    flight.tdoas = GENERATE(false, true);
    network.loss = 0.2;
    network.min_delay = 1;
    network.max_delay = 6;
    network.repeats = 0.1;
  }
  SECTION("agents that each skip 20 calls now and then") {
    network.runs = [](RobotId id, int round) { return (round + 97 * int(id)) % 700 >= 20; };
  }
  expect_right_statuses(fly(flight, network, 0, 2.5));
  std::swap(flight.offsets[4], flight.offsets[1]);
  expect_right_statuses(fly(flight, network, 2.5, 2.5));
}

TEST_CASE("Without noise, the paper's agents converge on a poor network", "[paper agents]") {
  Flight<3> flight = quick_start_team(82);
  PaperNetwork network(flight.size(), flight.options, 0.2);
  flight.options.position_sigma = flight.options.range_sigma = 0;
  flight.wander.setZero();
  network.min_delay = 1;
  network.max_delay = 6;
  network.runs = [](RobotId id, int round) { return id != 2 || round < 100 || round >= 120; };
  fly(flight, network, 0, 1);
  network.agents[4] = Agent<3, double, Paper<>>(4);
  fly(flight, network, 1, 4);
  for (const auto& agent : network.agents)
    CHECK((agent.report().robots[0].correction + flight.offsets[agent.id()]).norm() < 1e-4);

  // The agent that paused is in step again: its verdict comes with an epoch's last round.
  auto& paused = network.agents[2];
  paused.add_position(5, {0, 8, 6.01});
  for (int round = 1; round < network.rounds; ++round) REQUIRE(paused.update(5).reported.z() == 6);
  CHECK(paused.update(5).reported.z() == 6.01);
}

TEST_CASE("A paper's agent that nobody answers does not clear itself", "[paper agents]") {
  Flight<3> flight = quick_start_team(83);
  PaperNetwork network(flight.size(), flight.options);
  network.connected = [](RobotId from, RobotId /*to*/) { return from != 4; };
  fly(flight, network, 0, 1);
  for (const auto& agent : network.agents)
    CHECK(agent.report().robots[0].status == (agent.id() == 4 ? Status::unverified : Status::healthy));
}

TEST_CASE("The paper's agents take anchors, and outlast damaged messages", "[paper agents]") {
  SmallTeam team(3);
  team.surround_with_anchors(5);
  team.error = drag(1, {3, -2, 0}, -1);
  PaperNetwork network(3, team.options);
  for (RobotId k = 0; k < 5; ++k) network.add_anchor(SmallTeam::first_anchor + k, team.anchors[k]);
  team.fly(network, 0.5);
  const Message good = network.agents[1].message();
  for (std::size_t size = 0; size < good.size(); ++size) network.agents[0].receive(good.data(), size);
  team.fly(network, 0.6);
  CHECK(network.agents[0].report().set_aside[Cause::bad_message] == good.size());
  team.fly(network, 3);
  for (const auto& agent : network.agents)
    CHECK(agent.report().robots[0].status == (agent.id() == 0 ? Status::faulty : Status::healthy));

  Noise noise(3);
  network.tamper = [&](RobotId sender, Message& message) {
    // The iterates come last.
    if (sender == 1)
      message[message.size() - std::size_t(noise.uniform(1, 100))] = std::uint8_t(noise.uniform(0, 256));
  };
  team.fly(network, 4, [](const Report<3>& report) { REQUIRE(has_no_nan(report)); });
  network.tamper = [](RobotId, Message&) {};
  team.fly(network, 6);
  // The method is local, so false iterates can leave a robot at another minimum; but none runs away.
  CHECK(network.agents[0].report().robots[0].status == Status::faulty);
  for (const auto& agent : network.agents) CHECK(agent.report().robots[0].integrity < 100);
}

}  // namespace rangeguard::test
