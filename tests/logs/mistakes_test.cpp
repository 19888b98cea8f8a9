#include "logs/flight.hpp"
#include "logs/reading.hpp"
#include "support/catch.hpp"

namespace rangeguard::tools {
namespace {

Reading read_flight(const Flight& flight, const std::function<void(LogFlags&)>& set_flags = nullptr) {
  const Scratch scratch;
  LogFlags flags = flight.write(scratch);
  if (set_flags) set_flags(flags);
  return Reading(flags);
}

Flight with_edit(const std::function<void(Sample&)>& edit) {
  Flight flight;
  flight.edit = edit;
  return flight;
}

void spoof_two(Sample& sample) {
  if (sample.kind == SampleKind::position && sample.robots[0] < 2) sample.value[sample.robots[0]] += 40;
}

TEST_CASE("ranges in another unit are refused with the flag that cures them, under attack too") {
  const bool attacked = GENERATE(false, true);
  for (const auto& unit : {std::pair{"mm", 1000.0}, {"cm", 100.0}, {"in", 39.37}, {"ft", 3.281}}) {
    const Flight flight = with_edit([&](Sample& sample) {
      if (attacked) spoof_two(sample);
      if (sample.kind == SampleKind::range) sample.value[0] *= unit.second;
    });
    CHECK_THROWS_WITH(read_flight(flight), has_text(std::string("--range-unit ") + unit.first));
    CHECK(read_flight(flight, [&](LogFlags& flags) { flags.range_unit = unit.first; }).warnings().empty());
    CHECK_THAT(read_flight(flight, [](LogFlags& flags) { flags.force = true; }).warnings(),
               has_text("--range-unit"));
  }
}

TEST_CASE("positions in millimetres, and angles in degrees, are refused") {
  const Flight flight = with_edit(on_positions([](Sample& sample) {
    for (double& coordinate : sample.value) coordinate *= 1000;
  }));
  CHECK_THROWS_WITH(read_flight(flight), has_text("--position-unit mm"));

  const Scratch scratch;
  LogFlags flags;
  flags.positions = {scratch.write("p.csv", "time,robot,x,y\n0,a,1,1\n0,b,11,1\n0,c,1,11\n")};
  flags.angles = scratch.write("a.csv", "time,at,first,second,angle\n0,a,b,c,90\n0,b,a,c,45\n0,c,a,b,45\n");
  CHECK_THROWS_WITH(Reading(flags), has_text("--angle-unit deg"));
}

TEST_CASE("robots that each report in their own frame are refused") {
  Flight flight;
  flight.radius = GENERATE(0, 2, 20);
  flight.edit = on_positions([&](Sample& sample) {
    for (std::size_t axis = 0; axis < 3; ++axis)
      sample.value[axis] -= flight.place(sample.robots[0], 0)[axis];
  });
  CHECK_THROWS_WITH(read_flight(flight), has_text("its own frame"));
  flight.edit = on_positions([](Sample& sample) { sample.value = {}; });
  CHECK_THROWS_WITH(read_flight(flight), has_text("no fix"));
}

TEST_CASE("a spoof of one of a pair is not taken for a wrong clock") {
  // The spoof is there from the start, and a lag happens to cure part of it.
  const double spoof = GENERATE(2.0, -4.0, 8.0);
  Flight flight = with_edit(on_positions([&](Sample& sample) {
    if (sample.robots[0] == 0) sample.value[0] += spoof;
  }));
  flight.robots = 2;
  flight.seconds = 40;
  flight.pace = GENERATE(0.1, 0.2);
  flight.radius = GENERATE(2, 5, 10);
  CHECK_NOTHROW(read_flight(flight));
}

TEST_CASE("clocks that differ are refused with the offset that cures them") {
  const double offset = GENERATE(1715938200.0, -3600.0, 18.0, -2.0);
  Flight flight = with_edit([&](Sample& sample) {
    spoof_two(sample);
    if (sample.kind == SampleKind::range) sample.time += offset;
  });
  flight.seconds = 40;
  const std::string warnings = read_flight(flight, [](LogFlags& flags) { flags.force = true; }).warnings();
  const std::string flag = "--time-offset ";
  CHECK_THROWS_WITH(read_flight(flight), has_text("clock") && has_text(flag));
  CHECK(std::stod(warnings.substr(warnings.find(flag) + flag.size())) + offset == Approx(0).margin(0.05));
  CHECK(read_flight(flight, [&](LogFlags& flags) { flags.time_offset = -offset; }).warnings().empty());
}

TEST_CASE("a lag too slight to be sure of is warned of") {
  const Flight flight = with_edit(on_ranges([](Sample& sample) { sample.time += 0.5; }));
  CHECK_THAT(read_flight(flight).warnings(), has_text("fit the positions better when moved by -0.5"));
}

TEST_CASE("a clock that slips late in a long log is warned of") {
  Flight flight = with_edit(on_ranges([](Sample& sample) { sample.time += sample.time > 185 ? 2 : 0; }));
  flight.robots = 4;
  flight.seconds = 240;
  CHECK_THAT(read_flight(flight).warnings(),
             has_text("From 180.0 s: The ranges seem to be on another clock"));
}

TEST_CASE("a scale is left to the monitor or named, and never taken for a clock") {
  const bool attacked = GENERATE(false, true);
  const auto scaled = [&](double scale) {
    Flight flight = with_edit([=](Sample& sample) {
      if (attacked) spoof_two(sample);
      if (sample.kind == SampleKind::range) sample.value[0] *= scale;
    });
    flight.seconds = 30;
    return flight;
  };
  for (const double scale : {0.81, 0.9, 1.06, 1.15, 1.24})
    CHECK(read_flight(scaled(scale)).warnings().empty());
  for (const double scale : {0.5, 0.75, 1.4, 2.0})
    CHECK_THROWS_WITH(read_flight(scaled(scale)),
                      has_text("about " + brief(scale) + " times") && !has_text("--time-offset"));
}

TEST_CASE("one robot's clock that steps is told from the log's") {
  Flight flight = with_edit(on_positions(
      [](Sample& sample) { sample.time += sample.robots[0] == 4 && sample.time > 10 ? 2.3 : 0; }));
  flight.seconds = 30;
  CHECK_THAT(read_flight(flight).warnings(),
             has_text("positions of 4 would fit the ranges 2.3 s earlier") && !has_text("--time-offset"));
}

TEST_CASE("times in milliseconds are refused") {
  const auto slow = [](Sample& sample) { sample.time *= 1000; };
  CHECK_THROWS_WITH(read_flight(with_edit(slow)), has_text("--time-unit"));
  CHECK_THROWS_WITH(read_flight(with_edit(on_ranges(slow))), has_text("different units"));
  CHECK_THROWS_WITH(read_flight(with_edit(on_positions(slow))), has_text("different units"));
}

TEST_CASE("robot names that do not match are named") {
  const auto renumbered = [](RobotId by) {
    return with_edit(on_positions([by](Sample& sample) { sample.robots[0] += by; }));
  };
  CHECK_THROWS_WITH(read_flight(renumbered(100)),
                    has_text("The ranges name 0, 1, 2") && has_text("the positions name 100, 101"));
  CHECK_THROWS_WITH(read_flight(renumbered(1)),
                    has_text("only the measurements name 0, and only the positions name 8"));

  const Reading reading = read_csv("time,robot,x,y\n0,a,1,1\n0,b,4,5\n0,UAV_01,9,9\n",
                                   "time,from,to,range\n0,a,b,5\n0,a,uav1,3\n");
  CHECK_THAT(reading.warnings(), has_text("'UAV_01' and 'uav1' count as two robots"));
  CHECK(reading.set_aside("reports no position") == 1);
}

TEST_CASE("ranges that fit nothing are warned of") {
  const Flight flight = with_edit(on_positions([](Sample& sample) { sample.value[0] *= 7; }));
  CHECK_THAT(read_flight(flight).warnings(), has_text("% of the ranges fit the positions"));
}

TEST_CASE("slow positions are warned of only on robots that turn hard or go far") {
  Flight flight;
  flight.ticks_per_position = 10;
  CHECK(read_flight(flight).warnings().empty());
  flight.radius = 15;
  CHECK_THAT(read_flight(flight).warnings(), has_text("Positions come only every 1 s"));
  flight.ticks_per_position = 20;
  flight.radius = 1000;
  flight.pace = 0.005;
  CHECK_THAT(read_flight(flight).warnings(), has_text("every 2 s, too slowly for robots that move"));
}

TEST_CASE("an attack is not taken for a mistake") {
  Flight flight;
  flight.seconds = 30;
  flight.radius = GENERATE(0, 2);
  flight.robots = GENERATE(3, 8);
  const double from = GENERATE(0.0, 15.0);
  const RobotId spoofed = flight.robots == 3 ? 1 : 3;
  const std::vector<std::function<void(Sample&)>> attacks = {
      [](Sample& sample) { sample.value[1] += 4; },
      [](Sample& sample) { sample.value[0] += 1200; },
      [](Sample& sample) {
        sample.value = {0.1, 0.1, 0.1};
      },
  };
  for (const auto& attack : attacks) {
    flight.edit = on_positions([&](Sample& sample) {
      if (sample.robots[0] < spoofed && sample.time >= from) attack(sample);
    });
    CHECK(read_flight(flight).warnings().empty());
  }
}

}  // namespace
}  // namespace rangeguard::tools
