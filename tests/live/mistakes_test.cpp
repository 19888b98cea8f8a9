// What the programs say when they have been set up wrongly.
#include <csignal>

#include "live/field.hpp"
#include "live/node/ros_arguments.hpp"
#include "support/catch.hpp"

using namespace rangeguard::testing;

namespace {

/// A robot's pose, and its true ranges times `scale`.
void send_honestly(Field& field, const std::string& robot, const Position& pose, double scale) {
  field.send("rt/" + robot + "/pose", pose_type, encode_pose(field.time, pose));
  for (const auto& [other, place] : formation) {
    const double metres =
        distance_between(formation.at(robot), place) + 0.05 * std::sin(field.step + robot[0] * other[0]);
    if (other > robot)
      field.send(Field::range_topic(robot, other), range_type, encode_range(field.time, scale * metres));
  }
}

}  // namespace

TEST_CASE("robots in frames of their own get a hint and no verdict, until they share one") {
  Testbed bed;
  Child station = bed.run(bed.live("station", {"--dimension", "2", "--fail-on-alarm"}));
  bool shared = false;
  Field field(bed.domain(), [&](const std::string& robot) {
    send_honestly(field, robot, shared ? formation.at(robot) : Position{0.01, 0.001 * robot[0], 0}, 1);
  });
  field.time_speed = 2;
  REQUIRE(field.fly_until([&] { return station.said("in its own frame"); }));
  CHECK_THAT(station.err(), has_text("withheld"));
  CHECK_THAT(station.out(), !has_text("faulty") && !has_text("healthy"));
  shared = true;
  REQUIRE(field.fly_until([&] { return field.verdicts() == "hhhhhhh"; }));
  CHECK_THAT(station.err(), has_text("now fit"));
}

TEST_CASE("ranges in millimetres get a hint, and following it mends them") {
  Testbed bed;
  Child mistaken = bed.run(bed.live("station", {"--dimension", "2", "--fail-on-alarm"}));
  Child mended = bed.run(bed.live("station", {"--dimension", "2", "--range-unit", "mm"}));
  Field field(bed.domain(),
              [&](const std::string& robot) { send_honestly(field, robot, formation.at(robot), 1000); });
  REQUIRE(field.fly_until([&] {
    return mistaken.said("pass --range-unit mm") && mended.out().find(",g,healthy,") != std::string::npos;
  }));
  CHECK(mistaken.stop(SIGINT) == 0);
}

TEST_CASE("robots that all jump to the origin in flight raise an alarm, not a doubt about frames") {
  Testbed bed;
  Child station = bed.run(bed.live("station", {"--dimension", "2", "--fail-on-alarm"}));
  bool attacked = false;
  Field field(bed.domain(), [&](const std::string& robot) {
    send_honestly(field, robot, attacked ? Position{0.01, 0.001 * robot[0], 0} : formation.at(robot), 1);
  });
  field.time_speed = 2;
  REQUIRE(field.fly_until([&] { return field.verdicts() == "hhhhhhh"; }));
  attacked = true;
  field.fly_for(6);
  CHECK_THAT(station.err(), !has_text("withheld"));
  CHECK(field.verdicts().find('h') == std::string::npos);
  CHECK(station.stop(SIGINT) == 1);
}

TEST_CASE("the station names what it hears, when that is not what it can use") {
  Testbed bed;
  write_all(bed, neighbours_definitions);
  const Words fixes = {"--pose-topic", "/{robot}/fix", "--range-topic", "/{from}/uwb", "--dimension", "2"};
  const auto with = [&](Words flags) {
    flags.insert(flags.end(), fixes.begin(), fixes.end());
    return bed.live("station", flags);
  };
  Child other_topics = bed.run(bed.live("station", {"--mavlink", "0"}));
  Child no_definition = bed.run(with({}));
  Child wrong_field = bed.run(with({"--messages", bed.path(), "--range-fields", "range=heard[].metres"}));
  Child other_names = bed.run(with({"--messages", bed.path(), "--range-fields", neighbours_fields}));
  Field field(bed.domain(), [&](const std::string& robot) {
    field.send("rt/" + robot + "/fix", fix_type, encode_fix(field.time, formation.at(robot)));
    field.send("rt/" + robot + "/uwb", neighbours_type, encode_neighbours(robot, field.step, "tag_"));
  });
  const auto says = [&field](const Child& station, const std::string& words) {
    field.fly_until([&] { return station.said(words); });
    CHECK_THAT(station.err(), has_text(words));
  };
  says(other_topics, "Nothing has come. Have the ground station forward MAVLink");
  says(other_topics, "Other topics here: /a/uwb (uwb_driver/msg/Neighbours)");
  says(no_definition, "--messages");
  says(wrong_field, "Its fields are tag, heard[].tag, heard[].rssi");
  says(other_names, "Ranges name tag_a, tag_b");
}

TEST_CASE("ROS 2's arguments are taken out, and those that cannot apply are named") {
  const std::vector<const char*> line = {"station",
                                         "--ros",
                                         "--ros-args",
                                         "-r",
                                         "__node:=watch",
                                         "--remap",
                                         "/a:=/b",
                                         "-p",
                                         "use_sim_time:=true",
                                         "-p",
                                         "rate:=5",
                                         "--disable-stdout-logs",
                                         "-r",
                                         "__ns:=/team",
                                         "--",
                                         "--rate",
                                         "5",
                                         "--ros-args"};
  const rangeguard::tools::RosArguments arguments(static_cast<int>(line.size()), line.data());
  CHECK(Words(arguments.own.begin(), arguments.own.end()) == Words{"station", "--ros", "--rate", "5"});
  CHECK(arguments.remaps == decltype(arguments.remaps){{"/a", "/b"}});
  CHECK(arguments.ignored == Words{"-p rate:=5", "--disable-stdout-logs", "-r __ns:=/team"});
}

TEST_CASE("a mistaken command is refused with its cause") {
  using Mistake = std::tuple<std::string, Words, std::string>;
  const auto [program, flags, cause] = GENERATE(values<Mistake>({
      {"station", {"--page", "70000"}, "PORT or HOST:PORT"},
      {"station", {"--pose-topic", "/{name}/pose"}, "{robot}"},
      {"station", {"--range-fields", "distance=dis"}, "distance"},
      {"station", {"--messages", "/dev/null/messages"}, "/dev/null/messages"},
      {"station", {"--anchors", "/dev/null/anchors.csv"}, "anchors.csv"},
      {"station", {"--mavlink", "14550x"}, "--mavlink takes PORT or HOST:PORT"},
      {"station", {"--ranges", RANGEGUARD_SOURCE_DIR "/LICENSE"}, "would all arrive at once"},
      {"station", {"--ranges", "/dev/null/radio"}, "cannot read /dev/null/radio"},
      {"station", {"--output", "/dev/null/verdicts.csv"}, "cannot write /dev/null/verdicts.csv"},
      {"station", {"--interface", "lo\"/>"}, "not the name of a network interface"},
      {"station", {"--dds-config", "/dev/null/security.xml"}, "security.xml"},
      {"agent", {}, "--robot"},
      {"emulator", {}, "--truth-topic"},
      {"emulator", {"--truth-topic", "/{robot}/pose", "--spoof", "a:1,2"}, "differs from --truth-topic"},
  }));
  Testbed bed;
  Child child = bed.run(bed.live(program, flags));
  CHECK(child.wait() == 2);
  CHECK_THAT(child.err(), has_text(cause));
}
