#include "expect.hpp"
#include "network.hpp"

namespace rangeguard::test {
namespace {

Flight<3> small_flight(unsigned seed) {
  Flight<3> flight(seed, 14, {14, 14, 10});
  flight.spoof(2, 3, 6);
  return flight;
}

void rewrite(Message& message, const std::function<void(detail::Packet<3>&)>& change) {
  detail::Packet<3> packet;
  SetAside set_aside;
  REQUIRE(detail::decode(message.data(), message.size(), detail::never, packet, set_aside));
  change(packet);
  detail::encode(packet, message[0], message);
}

}  // namespace

TEST_CASE("Agents cope with a poor network", "[agents]") {
  Flight<3> flight = small_flight(GENERATE(41U, 42U));
  Network<> network(flight.size(), flight.options);
  SECTION("lost messages") {
    network.loss = 0.4;
  }
  SECTION("late, repeated and reordered messages") {
    network.max_delay = 6;
    network.repeats = 0.3;
  }
  SECTION("one round per epoch") {
    network.rounds = 1;
    fly(flight, network, -1, 1);
  }
  expect_right(fly(flight, network, 0, 3), 0.3, 0.9);
  flight.offsets = small_flight(43).offsets;
  std::reverse(flight.offsets.begin(), flight.offsets.end());
  expect_right(fly(flight, network, 3, 3), 0.3, 0.9);
}

TEST_CASE("Agents carry on while a neighbour vanishes and restarts", "[agents]") {
  Flight<3> flight = small_flight(44);
  Network<> network(flight.size(), flight.options, 0.1);
  fly(flight, network, 0, 2);
  network.connected = [](RobotId from, RobotId to) { return from != 5 && to != 5; };
  const Score without = fly(flight, network, 2, 2);
  CHECK(without.exact == without.epochs);
  CHECK(without.cleared >= 10.5 * without.epochs);
  CHECK(network.tally.update(3.9).find(5)->status == Status::unverified);
  CHECK(network.agents[5].report().robots[0].status == Status::unverified);

  network.agents[5] = Agent<3>(5, flight.options);
  network.connected = [](RobotId, RobotId) { return true; };
  expect_right(fly(flight, network, 4, 2), 0.3);
}

TEST_CASE("A split heals", "[agents]") {
  Flight<3> flight = small_flight(45);
  Network<> network(flight.size(), flight.options, 0.1);
  fly(flight, network, 0, 2);
  network.connected = [](RobotId from, RobotId to) { return from % 2 == to % 2; };
  const Score split = fly(flight, network, 2, 3);
  CHECK(split.accused == 0);
  CHECK(split.missed == 0);
  network.connected = [](RobotId, RobotId) { return true; };
  expect_right(fly(flight, network, 5, 4), 0.3);
}

TEST_CASE("Agents follow a change of frame for the whole swarm", "[agents]") {
  Flight<3> flight = small_flight(46);
  Network<> network(flight.size(), flight.options, 0.1);
  fly(flight, network, 0, 2);
  flight.path = [](double) { return Vector<3>(30, 0, 0); };
  fly(flight, network, 2, 1);
  expect_right(fly(flight, network, 3, 2), 0.3);
}

TEST_CASE("A compromised robot cannot clear itself", "[agents]") {
  Flight<3> flight = small_flight(47);
  Network<> network(flight.size(), flight.options, 0.1);
  flight.radio = [&](Index from, Index to, double time, double range) {
    return from == 0 ? (flight.claim(0, time) - flight.truth(to, time)).norm() : range;
  };
  network.tamper = [](RobotId sender, Message& message) {
    if (sender != 0) return;
    rewrite(message, [](detail::Packet<3>& packet) {
      packet.verdict.status = Status::healthy;
      packet.verdict.correction.setZero();
      packet.testimonies.assign(50, {0, true, true});
      packet.testimonies.insert(packet.testimonies.end(), 50, {6, false, true});
    });
  };
  const Score score = fly(flight, network, 0, 3);
  CHECK(score.missed == 0);
  CHECK(score.accused == 0);
  CHECK(score.cleared >= 0.9 * score.honest);
  CHECK(network.tally.update(2.9).find(0)->status == Status::faulty);
}

TEST_CASE("Malformed and absurd messages are set aside", "[agents]") {
  Flight<3> flight = small_flight(48);
  Network<> network(flight.size(), flight.options);
  fly(flight, network, 0, 1);
  Agent<3>& agent = network.agents[flight.nearest(3, 1)[0]];
  const Message good = network.agents[3].message();

  std::vector<Message> bad(5, good);
  bad[0][0] = 4;
  bad[1].push_back(0);
  rewrite(bad[2], [](auto& packet) { packet.verdict.correction.x() = NAN; });
  rewrite(bad[3], [](auto& packet) { packet.readings[0].values[0] = NAN; });
  std::fill_n(bad[4].begin() + 22, 8, 0x7E);  // a coordinate of 2e301
  for (std::size_t size = 0; size < good.size(); ++size) bad.emplace_back(good.data(), good.data() + size);
  for (const Message& message : bad) agent.receive(message);
  agent.update(0.9);
  CHECK(agent.report().set_aside[Cause::bad_message] == bad.size());

  // Damage that leaves a message well formed must not outlast itself.
  network.tamper = [&](RobotId sender, Message& message) {
    for (int hit = 0; sender == 3 && hit < 2; ++hit) {
      message[std::size_t(flight.noise.uniform(6, double(message.size())))] =
          std::uint8_t(flight.noise.uniform(0, 256));
    }
  };
  for (int epoch = 10; epoch < 40; ++epoch) REQUIRE(has_no_nan(flight.step(network, epoch / 10.0)));
  network.tamper = [](RobotId, Message&) {};
  fly(flight, network, 4, 1);
  expect_right(fly(flight, network, 5, 4), 0.3);
}

TEST_CASE("Messages keep their layouts, and version 2 fits a small radio frame", "[agents]") {
  const auto speak = [](auto agent) {
    agent.add_position(2, {1, 0, 0}, {0.5, 1});
    for (RobotId other = 0; other < 8; ++other) agent.add_range(2, other, 5);
    agent.update(2);
    return agent.message();
  };
  const Message third = speak(Agent<3, double, Paper<>>(300));
  CHECK(Message(third.begin(), third.begin() + 15) ==
        Message{3, 3, 0xAC, 2, 0, 0, 0, 0, 0, 0, 0, 0x40, 0, 0, 1});
  CHECK(third.size() == 150 + 8 * 18);
  const Message second = speak(Agent<3>(300));
  CHECK(Message(second.begin(), second.begin() + 15) ==
        Message{2, 3, 0xAC, 2, 0, 0, 0, 0, 0, 0, 0, 0x40, 0, 0, 1});
  CHECK(second.size() == 107 + 8 * 8);

  Flight<3> flight(49, 9, {12, 12, 8});
  Network<> network(flight.size(), flight.options);
  std::size_t longest = 0;
  network.tamper = [&](RobotId, Message& message) { longest = std::max(longest, message.size()); };
  expect_right(fly(flight, network, 0, 2), 0);
  CHECK(longest <= 250);
  CHECK(longest * 10 * std::size_t(network.rounds) <= 5000);
}

TEST_CASE("Agents stay sane where ranges are much sharper than positions, and some are blocked", "[agents]") {
  Flight<3> flight(50, 16, {120, 120, 10});
  flight.options = {1, 0.1, 10};
  flight.radio = [](Index from, Index to, double time, double range) {
    Noise burst(from * to + 31 * (from + to) + 1000 * unsigned(time / 2));
    return range + (burst.chance(0.05) ? burst.uniform(0.5, 3) : 0);
  };
  Network<> network(flight.size(), flight.options, 0.2);
  expect_right(fly(flight, network, 0, 8), 0, 0.9);
}

}  // namespace rangeguard::test
