// The station on what drivers publish: their own types, fixes, stated accuracy, no stamps, radios and
// anchors.
#include <csignal>

#include "live/field.hpp"
#include "support/catch.hpp"

using namespace rangeguard::testing;

namespace {

constexpr auto reliably = FastDdsPeer::Reliability::reliable;

/// The first fields of the message of PX4 1.15.
const std::map<std::string, std::string> px4_definitions = {
    {"px4_msgs/msg/VehicleGlobalPosition.msg",
     "uint64 timestamp\nuint64 timestamp_sample\nfloat64 lat\nfloat64 lon\nfloat32 alt\nfloat32 "
     "alt_ellipsoid\n"
     "float32 delta_alt\nuint8 lat_lon_reset_counter\nuint8 alt_reset_counter\nfloat32 eph\nfloat32 epv\n"}};

Payload encode_px4_position(const Position& at) {
  const Position place = on_earth(at);
  return serialized(Cdr::LITTLE_ENDIANNESS, [&](Cdr& cdr) {
    cdr << std::uint64_t{5'000'000} << std::uint64_t{5'000'000} << place[0] << place[1]
        << static_cast<float>(place[2]) << 0.F << 0.F << std::uint8_t{0} << std::uint8_t{0} << 0.05F << 0.05F;
  });
}

std::string reason_of(const Field& field, const std::string& robot) {
  const auto status = field.heard.find("rangeguard-station: " + robot);
  return status == field.heard.end() ? "" : status->second.values.at("reason");
}

}  // namespace

TEST_CASE("the station takes fixes and arrays of neighbours, and publishes where each robot is") {
  Testbed bed;
  write_all(bed, neighbours_definitions);
  std::string radios = "radio,robot\n";
  for (const auto& [robot, position] : formation) radios.append("tag_" + robot).append("," + robot + "\n");
  const Words rig = {"--radios", bed.write("radios.csv", radios)};
  Child station =
      bed.run(bed.live("station", {"--dimension", "2", "--pose-topic", "/{robot}/fix", "--range-topic",
                                   "/uwb", "--messages", bed.path(), "--range-fields", neighbours_fields,
                                   rig[0], rig[1], "--record", bed.path("input")}));
  double sigma_of_e = 0.05;
  std::int8_t status_of_f = 0;
  Field field(bed.domain(), [&](const std::string& robot) {
    field.send("rt/" + robot + "/fix", fix_type,
               encode_fix(field.time, reported_position(robot), robot == "e" ? sigma_of_e : 0.05,
                          robot == "f" ? status_of_f : std::int8_t{0}));
    field.send("rt/uwb", neighbours_type, encode_neighbours(robot, field.step, "tag_"));
  });
  REQUIRE(field.fly_until([&] { return field.verdicts() == "hhhfhhh"; }));
  CHECK(reason_of(field, "d") == "position_error");

  // A robot that loses its fix is still told where it is.
  status_of_f = -1;
  sigma_of_e = 0.25;
  REQUIRE(field.fly_until(
      [&] { return reason_of(field, "f") == "no_fix" && station.said("robot f has no fix"); }));
  for (const std::string robot : {"d", "f"}) {
    field.peer.subscribe("rt/" + robot + "/corrected", fix_type, reliably);
    std::vector<Payload> sent;
    REQUIRE(field.fly_until([&] { return !(sent = field.peer.take("rt/" + robot + "/corrected")).empty(); }));
    const Fix fix = decode_fix(sent.back());
    CHECK(metres_apart(fix.place, formation.at(robot)) < 3 * std::sqrt(fix.covariance[0]));
    CHECK(fix.covariance[4] < 100);
    CHECK(fix.covariance[8] >= 1e6);
  }

  CHECK(station.stop(SIGINT) == 0);
  CHECK_THAT(bed.read("input/positions.csv"), has_text("time,robot,lat,lon,sigma,") && has_text(",0.25,"));
  Child replay = bed.run({built_tool("replay"), "--positions", bed.path("input/positions.csv"), "--ranges",
                          bed.path("input/ranges.csv"), rig[0], rig[1]});
  CHECK(replay.wait() == 0);
  CHECK_THAT(replay.out(), has_text(",d,faulty,") && has_text(",a,healthy,"));
}

TEST_CASE("the station takes px4_msgs, and stamps that are missing or left at zero") {
  Testbed bed;
  write_all(bed, px4_definitions);
  Child station = bed.run(bed.live("station", {"--dimension", "2", "--messages", bed.path(), "--pose-topic",
                                               "/px4_{robot}/fmu/out/vehicle_global_position"}));
  Field field(bed.domain(), [&](const std::string& robot) {
    field.send("rt/px4_" + robot + "/fmu/out/vehicle_global_position",
               "px4_msgs::msg::dds_::VehicleGlobalPosition_", encode_px4_position(reported_position(robot)));
    for (const auto& [other, place] : formation) {
      const double metres =
          distance_between(formation.at(robot), place) + 0.05 * std::sin(field.step + robot[0] * other[0]);
      if (other > robot) field.send(Field::range_topic(robot, other), range_type, encode_range(0, metres));
    }
  });
  REQUIRE(field.fly_until([&] { return field.verdicts() == "hhhfhhh"; }));
  CHECK(station.stop(SIGINT) == 0);
  CHECK(std::stod(csv_rows(station.out()).back().at(0)) ==
        Approx(rangeguard::tools::unix_seconds()).epsilon(0).margin(100));
}

TEST_CASE("a message that is too large for one datagram arrives whole") {
  Testbed bed;
  write_all(bed, {{"slam/msg/Scan.msg", "uint8[] image\nfloat64 x\nfloat64 y\n"}});
  Child station =
      bed.run(bed.live("station", {"--dimension", "2", "--messages", bed.path(), "--record", bed.path()}));
  const auto write_scan = [](Cdr& cdr) { cdr << std::vector<std::uint8_t>(70'001, 9) << 1.25 << -7.5; };
  const Payload scan = serialized(Cdr::LITTLE_ENDIANNESS, write_scan, 80'000);
  Field field(bed.domain(), [&](const std::string& robot) {
    if (robot == "a") field.send("rt/a/pose", "slam::msg::dds_::Scan_", scan);
  });
  REQUIRE(field.fly_until([&] { return !csv_rows(bed.read("positions.csv")).empty(); }));
  CHECK_THAT(bed.read("positions.csv"), has_text(",a,1.25,-7.5,"));
}

TEST_CASE("anchors judge a lone robot by its off-centre radio, in the station and in its agent") {
  const std::string program = GENERATE("station", "agent");
  Testbed bed;
  std::string anchors = "anchor,x,y\n";
  for (const auto& [name, at] : formation) {
    if (name != "f")
      anchors.append(name + "," + std::to_string(at[0])).append("," + std::to_string(at[1]) + "\n");
  }
  Words flags = {"--dimension",
                 "2",
                 "--anchors",
                 bed.write("anchors.csv", anchors),
                 "--radios",
                 bed.write("radios.csv", "radio,robot,x,y\nnose,f,2,0\n"),
                 "--ros-args",
                 "-r",
                 "/f/pose:=/mavros/local_position/pose",
                 "-r",
                 "/f/corrected:=/ekf/input",
                 "--"};
  if (program == "agent") flags.insert(flags.end(), {"--robot", "f"});
  Child node = bed.run(bed.live(program, flags));

  // It faces north, so that its radio is 2 m north of it. The anchors measure.
  const Position centre = formation.at("f");
  const std::array<double, 4> north = {0, 0, std::sqrt(0.5), std::sqrt(0.5)};
  double spoof = 0;
  Field field(bed.domain(), [&](const std::string& name) {
    const double metres = distance_between(formation.at(name), {centre[0], centre[1] + 2, 0}) +
                          0.05 * std::sin(field.step + name[0]);
    if (name != "f")
      return field.send("rt/" + name + "/range/nose", range_type, encode_range(field.time, metres));
    field.send("rt/mavros/local_position/pose", pose_type,
               encode(Cdr::LITTLE_ENDIANNESS, field.time, Position{centre[0] + spoof, centre[1], 0}, north));
  });
  REQUIRE(field.fly_until([&] { return field.verdicts(program)[5] == 'h'; }));
  if (program == "station") CHECK(field.heard.at("rangeguard-station: a").values.count("anchor") == 1);
  spoof = 4;
  REQUIRE(field.fly_until([&] { return field.verdicts(program)[5] == 'f'; }));

  field.peer.subscribe("rt/ekf/input", covariance_pose_type, reliably);
  std::vector<Payload> sent;
  REQUIRE(field.fly_until([&] { return !(sent = field.peer.take("rt/ekf/input")).empty(); }));
  Decoder pose(sent.back());
  CHECK(pose.frame() == "world");
  const double error = distance_between(pose.next<Position>(), centre);
  CHECK(pose.next<std::array<double, 4>>()[2] == Approx(north[2]));
  const auto covariance = pose.next<std::array<double, 36>>();
  CHECK(error < 3 * std::sqrt(covariance[7]));
  CHECK(covariance[0] < 100);
  CHECK(covariance[35] >= 1e6);
}
