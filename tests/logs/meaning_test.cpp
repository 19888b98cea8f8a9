// What fields and topics mean beyond their bytes: clocks, origins, datums, definitions and names.
#include <filesystem>

#include "logs/frames/px4_origin.hpp"
#include "logs/reading.hpp"
#include "logs/ros/decoder.hpp"
#include "logs/writers.hpp"
#include "support/catch.hpp"

namespace rangeguard::tools {
namespace {

constexpr const char* local_definition =
    "uint64 timestamp\nbool xy_valid\nfloat32 x\nfloat32 y\nfloat32 z\nbool xy_global\nfloat64 "
    "ref_lat\nfloat64 ref_lon\nfloat32 ref_alt";

/// A PX4 vehicle 3 m above its origin. A latitude of zero is no origin.
Recorded local_position(const std::string& space, double timestamp, double received, double latitude = 0) {
  Message message;
  message.put(static_cast<std::uint64_t>(timestamp * 1e6)).put(true).put(0.F).put(0.F).put(-3.F);
  message.put(latitude != 0).put(latitude).put(7.0).put(100.F);
  return {space + "/fmu/out/vehicle_local_position", "px4_msgs/msg/VehicleLocalPosition", received, message,
          local_definition};
}

Exported export_recording(const Recording& recording, LogFlags flags = {}) {
  const Scratch scratch;
  flags.bag = scratch.write("f.mcap", mcap_file(recording, ""));
  return Exported(flags);
}

TEST_CASE("px4_msgs go by their timestamp, which is carried to the recorder's clock if it counts from boot") {
  const double start = GENERATE(1.7e9, 50.0);
  CHECK(export_recording({local_position("/px4_1", start, 1.7e9 + 0.25),
                          local_position("/px4_2", start + 0.5, 1.7e9 + 0.5),
                          local_position("/px4_1", start + 1, 1.7e9 + 1)})
            .positions ==
        "time,robot,x,y,z\n1700000000.0,1,0,0,3\n1700000000.5,2,0,0,3\n1700000001.0,1,0,0,3\n");
}

TEST_CASE("PX4's local positions are placed by their origins, unless all have the same") {
  const Recording apart = {local_position("/px4_1", 1, 1, 45), local_position("/px4_2", 1, 1),
                           local_position("/px4_2", 2, 2, 45.5)};
  const Exported placed = export_recording(apart);
  CHECK(placed.positions == "time,robot,lat,lon,alt\n1.0,1,45,7,103\n2.0,2,45.5,7,103\n");
  CHECK_THAT(placed.summary, has_text("1 sample: no fix"));
  CHECK_THAT(
      export_recording({local_position("/px4_1", 1, 1, 45), local_position("/px4_2", 1, 1, 45)}).positions,
      has_text("x,y,z"));
  LogFlags flags;
  flags.position_fields = "x=x";
  CHECK_THAT(export_recording(apart, flags).positions, has_text("x,y,z"));

  constexpr double degree = 111'194.9266;  // m on PX4's sphere
  CHECK(about_px4_origin({0, degree, 0}, {45, 7, 0})[0] == Approx(46).epsilon(1e-9));
  CHECK(about_px4_origin({degree, 0, 0}, {0, 179.5, 0})[1] == Approx(-179.5).epsilon(1e-9));
  CHECK(about_px4_origin({degree / 2000, 0, 0}, {60, 7, 0})[1] == Approx(7.001).epsilon(1e-9));
}

TEST_CASE("PX4's first vehicle is px4_0, and another robot without a namespace is mentioned") {
  const Scratch scratch;
  LogFlags flags;
  flags.ranges = {scratch.write("ranges.csv", "time,from,to,range\n1,px4_0,px4_1,5\n")};
  const Exported fleet = export_recording({local_position("", 1, 1), local_position("/px4_1", 1, 1)}, flags);
  CHECK(fleet.positions == "time,robot,x,y,z\n1.0,px4_0,0,0,3\n1.0,px4_1,0,0,3\n");
  CHECK_THAT(fleet.summary, has_text("Read /fmu/out/vehicle_local_position as /px4_0/"));
  const Message pose = stamped(1).pose({1, 1, 1});
  CHECK_THAT(export_recording({{"/pose", pose_type, 1, pose}, {"/a/pose", pose_type, 1, pose}}).summary,
             has_text("/pose is left out"));
}

TEST_CASE("a setpoint is not taken for a position") {
  Recording recording;
  for (const std::string robot : {"/uav1", "/uav2"}) {
    for (const char* topic : {"/mavros/local_position/pose", "/mavros/setpoint_position/local", "/goal_pose"})
      recording.push_back({robot + topic, pose_type, 1, stamped(1).pose({1, 1, 1})});
  }
  CHECK_THAT(export_recording(recording).summary,
             has_text("Chose --pose-topic '/uav{robot}/mavros/local_position/pose'"));
}

TEST_CASE("a definition that does not fit its messages is refused, and --messages can mend a bag's own") {
  Recording recording = {local_position("/px4_1", 1, 1), local_position("/px4_2", 1, 1)};
  const std::string whole = local_definition;
  const std::string other = GENERATE_COPY(
      whole.substr(0, whole.rfind('\n')), whole + "\nfloat32 eph",
      "uint64 timestamp\nfloat32 x\nfloat32 y\nfloat32 z\nbool[4] valid\nfloat64[3] more\nfloat32 eph");
  for (Recorded& each : recording) each.definition = other;
  CHECK_THROWS_WITH(export_recording(recording), has_text("do not fit their definition"));
  const Scratch folder;
  folder.write("VehicleLocalPosition.msg", whole);
  LogFlags flags;
  flags.messages = {folder.path()};
  CHECK_THAT(export_recording(recording, flags).positions, has_text("1.0,2,0,0,3"));
}

TEST_CASE("a driver's type does not stand in for another package's of the same name") {
  const Scratch driver;
  std::filesystem::create_directory(driver.path("msg"));
  driver.write("msg/Range.msg", "float32 distance");
  const auto fields = [&](const char* type) {
    return MessageDecoder(type, Definitions({driver.path()})).shape().fields;
  };
  CHECK(fields("sensor_msgs/Range").back() == "range");
  CHECK(fields("other/Range").back() == "distance");
  driver.write("package.xml", "<package><name>uwb</name></package>");
  CHECK(fields("uwb/Range").back() == "distance");
  CHECK_THROWS_WITH(fields("other/Range"), has_text("no definition"));
}

TEST_CASE("heights of two datums are brought to sea level, or refused") {
  const Scratch scratch;
  LogFlags flags;
  flags.bag = scratch.write(
      "f.mcap",
      mcap_file({{"/a/pose", "sensor_msgs/msg/NavSatFix", 1, stamped(1).fix(0, {45, 7, 147})}}, ""));
  flags.ranges = {scratch.write("ranges.csv", "time,from,to,range\n")};
  const auto anchor_height = [&](const std::string& column) {
    flags.rig.anchors = scratch.write("anchors.csv", "anchor,lat,lon," + column + "\nA,45,7,100\n");
    return Reading(flags).facts.rig.anchors.at(0).position[2];
  };
  CHECK(anchor_height("alt") == Approx(-47));
  CHECK_THROWS_WITH(anchor_height("alt_msl"), has_text("above the ellipsoid") && has_text("--geoid-height"));
  flags.rig.geoid_height = 47;
  CHECK(anchor_height("alt") == Approx(0).margin(1e-6));
  CHECK(anchor_height("alt_msl") == Approx(0).margin(1e-6));
  CHECK(anchor_height("alt_ellipsoid") == Approx(-47));

  LogFlags mixed;
  mixed.positions = {scratch.write("a.nmea", nmea_sentence("GPGGA,000001,4500,N,00700,E,1,9,1,100,M,47,M,,")),
                     scratch.write("b.pos", "% UTC latitude(deg)\n1970/01/01 00:00:01 45 7 150 1\n")};
  CHECK(Exported(mixed).positions == "time,robot,lat,lon,alt\n1.0,a,45,7,100\n1.0,b,45,7,103\n");
}

TEST_CASE("a NavSatFix whose status was never set is named as that") {
  const Scratch scratch;
  LogFlags flags;
  flags.bag = scratch.write(
      "f.mcap", mcap_file({{"/a/pose", "sensor_msgs/msg/NavSatFix", 1, stamped(1).fix(-2, {45, 7, 1})}}, ""));
  flags.ranges = {scratch.write("ranges.csv", "time,from,to,range\n")};
  CHECK_THROWS_WITH(Reading(flags), has_text("status of -2") && !has_text("lat_e7"));
  flags.position_fields = "status=:0";
  CHECK(Reading(flags).text() == "1.0 a 0.0 0.0 0.0\n");
}

TEST_CASE("stock values for a failed range are set aside by name") {
  const Reading reading =
      read_csv("time,robot,x,y\n0,a,1,1\n0,b,1,656\n",
               "time,from,to,range\n0,a,b,655.34\n0,a,b,655.3499756\n0,a,b,65.535\n0,a,b,4294967.295\n");
  CHECK(reading.set_aside("stock value") == 3);
  CHECK(reading.set_aside("655.35 m") == 1);
}

TEST_CASE("a covariance that PlotJuggler names by row and column gives its diagonal") {
  std::string header =
      "__time,/a/pose/pose/pose/position/x,/a/pose/pose/pose/position/y,/a/pose/pose/pose/position/z";
  for (const char* element : {"0;0", "1;1", "1;4", "2;2"})
    header += ",/a/pose/pose/covariance/[" + std::string(element) + "]";
  CHECK(export_positions("a.csv", header + "\n1,1,2,3,1,4,81,9\n").positions ==
        "time,robot,x,y,z,sigma,vertical_sigma\n1.0,a,1,2,3,2,3\n");
}

}  // namespace
}  // namespace rangeguard::tools
