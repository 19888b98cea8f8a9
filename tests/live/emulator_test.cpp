#include <csignal>

#include "live/emulator/radios.hpp"
#include "live/emulator/spoof.hpp"
#include "live/field.hpp"
#include "live/node/topics.hpp"
#include "support/catch.hpp"

using namespace rangeguard::testing;
using namespace rangeguard::tools;

TEST_CASE("the emulator turns true poses from Fast DDS into ranges and spoofed poses") {
  Testbed bed;
  Child emulator =
      bed.run(bed.live("emulator", {"--truth-topic", "/{robot}/pose", "--pose-topic", "/gnss/{robot}",
                                    "--range-topic", "/uwb/{from}/{to}", "--position-sigma", "0",
                                    "--range-sigma", "0.01", "--spoof", "f:1,2,3"}));
  Field field(bed.domain());
  field.peer.subscribe("rt/uwb/f/g", range_type, FastDdsPeer::Reliability::reliable);
  field.peer.subscribe("rt/gnss/f", pose_type, FastDdsPeer::Reliability::best_effort);
  std::vector<Payload> ranges;
  std::vector<Payload> poses;
  REQUIRE(field.fly_until([&] {
    if (ranges.empty()) ranges = field.peer.take("rt/uwb/f/g");
    if (poses.empty()) poses = field.peer.take("rt/gnss/f");
    return !ranges.empty() && !poses.empty();
  }));

  Decoder range(ranges[0]);
  CHECK(range.stamp() == Approx(1700000000).epsilon(0).margin(100));
  CHECK(range.range() == Approx(distance_between(formation.at("f"), formation.at("g"))).margin(0.06));
  CHECK(range.next<float>() == Approx(0.01 * 0.01));
  Decoder pose(poses[0]);
  CHECK(pose.next<Position>() == Position{5, 7, 3});
  CHECK(pose.next<std::array<double, 4>>() == std::array<double, 4>{0, 0, 0, 1});
  CHECK(emulator.stop(SIGINT) == 0);
}

TEST_CASE("emulated radios have the stated noise") {
  Radios radios(0.2, 10, 1);
  radios.place("a", 0, {0, 0, 0});
  radios.place("b", 0, {3, 0, 4});
  double sum = 0;
  double squares = 0;
  for (int draw = 0; draw < 2000; ++draw) {
    const double error = radios.measure(0).at(0).metres - 5;
    sum += error;
    squares += error * error;
  }
  CHECK(sum / 2000 == Approx(0).margin(0.02));
  CHECK(std::sqrt(squares / 2000) == Approx(0.2).margin(0.015));
}

TEST_CASE("emulated radios link the robots within reach whose poses are fresh") {
  Radios radios(0, 10, 1);
  radios.place("silent", 0, {1, 1, 0});
  radios.place("moving", 0.8, {4, 0, 0});
  radios.place("moving", 0.9, {5, 0, 0});
  radios.place("still", 1, {0, 0, 0});
  radios.place("distant", 1, {0, 11, 0});
  radios.place("lost", 1, {NAN, 0, 0});
  const auto readings = radios.measure(1);
  REQUIRE(readings.size() == 2);
  CHECK(readings[0].from + " " + readings[0].to == "moving still");
  CHECK(readings[1].from + " " + readings[1].to == "still moving");
  CHECK(readings[0].metres == Approx(6));
}

TEST_CASE("a spoof offsets one robot from its start on") {
  const std::vector<PoseSpoof> spoofs = {PoseSpoof::parse("a:b:1,-2@5"), PoseSpoof::parse("c:0,0,1.5")};
  CHECK(spoofed(spoofs, "a:b", 4.9, {1, 1, 1}) == Point{1, 1, 1});
  CHECK(spoofed(spoofs, "a:b", 5, {1, 1, 1}) == Point{2, -1, 1});
  CHECK(spoofed(spoofs, "c", 0, {1, 1, 1}) == Point{1, 1, 2.5});
  for (const char* text :
       {"", "a", "a:", "a:1", ":1,2", "a:1,2,", "a:1,2,3,4", "a:1,2@", "a:nan,2", "a:1,2m"}) {
    CHECK_THROWS_WITH(PoseSpoof::parse(text), has_text("ROBOT:X,Y"));
  }
}

TEST_CASE("any robot name survives the trip through a topic") {
  const Topics topics({});
  CHECK(topics.range("uav_x500", "7") == "/uav_x500/range/7");
  CHECK(topics.pose("uav 1") == "/uav_0x201/pose");
  for (const std::string name : {"uav-1", "a/b", "é", "=1+1", "_0x41", "_0x", "a_"}) {
    CHECK(topics.channels(topics.range(name, "b")).at(0).robot == name);
  }
  CHECK(topics.channels("/radio_0x41/pose").at(0).robot == "radio_0x41");
  CHECK(topics.channels("/a/twist").empty());
}
