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

TEST_CASE("a unit is named in a team of three, though one is spoofed later") {
  Flight flight = with_edit([](Sample& sample) {
    if (sample.kind == SampleKind::range) sample.value[0] *= 1000;
    if (sample.robots[0] == 0 && sample.time > 4) spoof_two(sample);
  });
  flight.robots = 3;
  CHECK_THROWS_WITH(read_flight(flight), has_text("--range-unit mm"));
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
  CHECK_THAT(read_flight(flight).warnings(), has_text("they fit when moved by -0.5"));
}

TEST_CASE("a clock that slips late in a long log is warned of") {
  Flight flight = with_edit(on_ranges([](Sample& sample) { sample.time += sample.time > 185 ? 2 : 0; }));
  flight.robots = 4;
  flight.seconds = 240;
  CHECK_THAT(read_flight(flight).warnings(),
             has_text("From 180.0 s: The ranges seem to be on another clock") && has_text("from about 18"));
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

TEST_CASE("some robots on GPS time are refused with the flags that cure them") {
  Flight flight = with_edit([](Sample& sample) {
    if (sample.robots[0] == 0) spoof_two(sample);
    if (sample.kind == SampleKind::position && sample.robots[0] % 3 == 2) sample.time += 18;
  });
  flight.seconds = 40;
  CHECK_THROWS_WITH(read_flight(flight), has_text("--clock-offset 2=18.0 --clock-offset 5=18.0."));
  const auto with_offsets = [&](const std::vector<std::string>& offsets) {
    return read_flight(flight, [&](LogFlags& flags) { flags.clock_offsets = offsets; });
  };
  CHECK(with_offsets({"2=18", "5=18"}).warnings().empty());
  CHECK_THROWS_WITH(with_offsets({"2=18", "5=3600"}), has_text("--clock-offset 5=-3582.0."));
  CHECK_THROWS_WITH(with_offsets({"9=18"}), has_text("'9', which reports no position"));
  for (const char* malformed : {"2", "2=", "=18", "2=18s", "2=nan"})
    CHECK_THROWS_WITH(with_offsets({malformed}), has_text("ROBOT=SECONDS"));
}

TEST_CASE("positions that are old, under stamps that are not, are never refused") {
  const double from = GENERATE(0.0, 10.0);
  Flight flight;
  flight.seconds = 30;
  flight.edit = on_positions([&](Sample& sample) {
    if (sample.robots[0] == 4 && sample.time >= from) sample.value = flight.place(4, sample.time - 2);
  });
  const std::string warnings = read_flight(flight).warnings();
  CHECK((from > 0 ? warnings.empty() : warnings.find("A spoofer that replays") != std::string::npos));
}

/// Robots 0 to 2 stand still, as anchors; the others report in a frame that `change` spoils.
Reading read_among_anchors(int robots, double seconds, const std::function<void(Sample&)>& change) {
  Flight flight = with_edit(on_positions(change));
  flight.robots = 3 + robots;
  flight.standing = 3;
  flight.seconds = seconds;
  flight.radius = 4;
  const Scratch scratch;
  LogFlags flags = flight.write(scratch);
  std::string anchors = "anchor,x,y,z\n";
  for (RobotId anchor = 0; anchor < 3; ++anchor) {
    anchors += std::to_string(anchor);
    for (const double coordinate : flight.place(anchor, 0)) append_fixed(anchors += ",", coordinate, 4);
    anchors += "\n";
  }
  flags.rig.anchors = scratch.write("anchors.csv", anchors);
  return Reading(flags);
}

TEST_CASE("a frame that is not the anchors' is named by the least that mends it") {
  const int robots = GENERATE(1, 3);
  const auto warnings = [&](const std::function<Point(const Point&)>& change) {
    return read_among_anchors(robots, 20, [&](Sample& sample) { sample.value = change(sample.value); })
        .warnings();
  };
  CHECK(warnings([](const Point& at) { return at; }).empty());
  CHECK_THAT(warnings([](const Point& at) {
               return Point{at[1], -at[0], at[2]};
             }),
             has_text("when turned by 90 degrees") && !has_text("--time-offset"));
  CHECK_THAT(warnings([](const Point& at) {
               return Point{at[1], at[0], -at[2]};
             }),
             has_text("north-east-down"));
  CHECK_THAT(warnings([](const Point& at) {
               return Point{at[0] + 500, at[1], at[2]};
             }),
             has_text("when shifted by (-500, "));
  CHECK_THAT(warnings([](const Point& at) {
               return Point{at[0], at[1], at[2] + 47};
             }),
             has_text("lowered by 47 m") && has_text("datum"));
}

TEST_CASE("a team that is moved in flight is not in another frame, even minutes later") {
  const auto moved = [](Sample& sample) { sample.value[0] += sample.time > 100 ? 20 : 0; };
  CHECK(read_among_anchors(1, 260, moved).warnings().empty());
}

TEST_CASE(
    "the heights of some robots from another datum are named, and those of one are left to the monitor") {
  const auto raised = [](RobotId robots) {
    return with_edit(
        on_positions([=](Sample& sample) { sample.value[2] += sample.robots[0] < robots ? 9 : 0; }));
  };
  CHECK_THAT(read_flight(raised(3)).warnings(), has_text("of 0, 1, 2 fit the ranges when lowered by "));
  CHECK(read_flight(raised(1)).warnings().empty());
}

TEST_CASE("rounded positions are named if they are too coarse") {
  const auto in_steps = [](double step) {
    return with_edit(
        on_positions([=](Sample& sample) { sample.value[0] = step * std::round(sample.value[0] / step); }));
  };
  const Reading coarse = read_flight(in_steps(1.5));
  CHECK_THAT(coarse.warnings(), has_text("steps of 1.5 m in x, "));
  CHECK(coarse.facts.mistaken);
  for (const Sample& sample : coarse.samples) {
    if (sample.kind == SampleKind::position) REQUIRE(sample.accuracy.horizontal >= 1.5 / std::sqrt(12.0));
  }
  CHECK(read_flight(in_steps(0.2)).warnings().empty());
}

TEST_CASE("two vehicles under one name are told from a fix that is spoofed by turns") {
  const Flight shared_name =
      with_edit(on_positions([](Sample& sample) { sample.robots[0] -= sample.robots[0] == 7 ? 5 : 0; }));
  CHECK_THAT(read_flight(shared_name).warnings(),
             has_text("of 2 take turns between two tracks") && !has_text("-offset"));
  const Flight by_turns = with_edit(on_positions([](Sample& sample) {
    if (std::fmod(sample.time, 1) > 0.45) spoof_two(sample);
  }));
  CHECK(read_flight(by_turns).warnings().empty());
}

TEST_CASE("a source that is only slow is not taken for one in milliseconds") {
  Flight flight;
  flight.robots = 3;
  flight.seconds = 120;
  flight.ticks_per_position = 120;
  CHECK_THAT(read_flight(flight).warnings(), !has_text("--time-unit"));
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
      [](Sample& sample) { sample.value[0] += 0.2 * sample.time; },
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

TEST_CASE("claims that close in during the flight are not taken for a scale") {
  Flight flight = with_edit(on_positions([](Sample& sample) {
    for (double& coordinate : sample.value) coordinate *= sample.time > 3 ? 0.7 : 1;
  }));
  CHECK_THAT(read_flight(flight).warnings(), !has_text("times what"));
}

}  // namespace
}  // namespace rangeguard::tools
