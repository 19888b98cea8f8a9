// ULog, MAVLink and ArduPilot's log, seen through --export.
#include "logs/mavlink/frames.hpp"
#include "logs/reading.hpp"
#include "logs/writers.hpp"
#include "support/catch.hpp"

namespace rangeguard::tools {
namespace {

TEST_CASE("a ULog gives its estimate in Unix time, with accuracy and attitude") {
  const std::string log = ulog_start() + ulog_receiver(1, 0, 0) + ulog_attitude(1.9, 0) +
                          ulog_position(2, {45, 7, 100}) + ulog_receiver(3, 1700000003, 3) +
                          ulog_message('L', "any text") + ulog_position(4, {45.5, 7, 101});
  const Exported exported = export_positions("uav7.ulg", log, "uav{robot}.ulg");
  CHECK(exported.positions ==
        "time,robot,lat,lon,alt,sigma,vertical_sigma,qx,qy,qz,qw\n"
        "1700000002.0,7,45,7,100,0.9999999829,3,0,0,0.7071067812,0.7071067812\n"
        "1700000004.0,7,45.5,7,101,0.9999999829,3,,,,\n");
  CHECK_THAT(exported.summary, !has_text("Warning"));
}

TEST_CASE("a ULog without an estimate gives its receiver's fixes") {
  const Exported exported =
      export_positions("solo.ulg", ulog_start() + ulog_receiver(1, 0, 1) + ulog_receiver(2, 0, 3));
  CHECK(exported.positions == "time,robot,lat,lon,alt\n2.0,solo,45,7,12.5\n");
  CHECK_THAT(exported.summary, has_text("from vehicle_gps_position") && has_text("no GPS time") &&
                                   has_text("1 sample: no fix"));
  CHECK_THROWS_WITH(export_positions("a.ulg", ulog_start() + ulog_attitude(1, 0)),
                    has_text("It has vehicle_attitude"));
}

TEST_CASE("a ULog is read past damage, a cut and appended data") {
  const std::string first = ulog_position(1, {45, 7, 1}), torn = first.substr(0, 20),
                    last = ulog_position(3, {45, 7, 3});
  const std::size_t appended_at = ulog_start().size() + first.size() + torn.size();
  const std::vector<std::string> logs = {ulog_start() + first + last + torn,
                                         ulog_start() + first + std::string(99, '\x11') + last,
                                         ulog_start(1, appended_at) + first + torn + last};
  for (const std::string& log : logs) {
    const Exported exported = export_positions("a.ulg", log);
    CHECK_THAT(exported.positions, has_text("\n1.0,a,45,7,1,") && has_text("\n3.0,a,45,7,3,"));
    CHECK_THAT(exported.summary, has_text("Wrote 2 rows") && has_text("cut short or damaged in 1 place"));
  }
  CHECK_THAT(export_positions("a.ulg", ulog_start() + first + ulog_message('O', packed(std::uint16_t{1500})))
                 .summary,
             has_text("dropped 1.5 s"));
  CHECK_THROWS_WITH(export_positions("a.ulg", ulog_start(2) + first),
                    has_text("no reader of ULog version 1"));
}

TEST_CASE("a ULog gives its radio's ranges") {
  std::string log = ulog_start();
  log.insert(log.find(ulog_message('F', "part:char[3] label;uint8_t[1] _padding0;")),
             ulog_message('F', "sensor_uwb:uint64_t timestamp;float distance;uint16_t mac_dest;"));
  log += ulog_message('A', packed('\0', std::uint16_t{3}) + "sensor_uwb") + ulog_receiver(1, 1700000001, 3) +
         ulog_message('D', packed(std::uint16_t{3}, std::uint64_t{2000000}, 4.5F, std::uint16_t{8}));
  const Scratch scratch;
  scratch.write("uav7.ulg", log);
  LogFlags flags;
  flags.ranges = {scratch.path("uav{robot}.ulg")};
  CHECK(Exported(flags).ranges == "time,from,to,range\n1700000002.0,7,8,4.5\n");
}

TEST_CASE("a tlog gives each system's positions, from frames of every version whose checksums hold") {
  std::string spoiled = mavlink_frame(2, 1, 33, global_position(1, 1, 1));
  spoiled[15] ^= 1;
  const std::string east = packed(0U, 0.F, 0.F, std::acos(0.F)) + std::string(12, '\0');
  const std::string log =
      tlog_record(1, mavlink_frame(1, 1, 33, global_position(45, -7, 100))) +
      tlog_record(2, mavlink_frame(2, 1, 77, "unknown")) + tlog_record(2, spoiled) +
      tlog_record(3, mavlink_frame(2, 2, 230, std::string(32, '\0') + packed(0.F, 2.F, '\0', '\0'))) +
      tlog_record(3, mavlink_frame(2, 2, 30, east)) +
      tlog_record(3, mavlink_frame(2, 2, 30, std::string(28, '\0'), 154)) +
      tlog_record(3, mavlink_frame(3, 2, 33, global_position(-45, 7, 0))) + tlog_record(4, "\xFD\x20");
  const Exported exported = export_positions("log", log);
  CHECK_THAT(exported.positions, has_text("\n1.0,1,45,-7,100,0,0,,,,\n3.0,2,-45,7,0,0,2,0,0,-0.00000002"));
  CHECK_THAT(exported.summary, has_text("Wrote 2 rows") && has_text("checksum in 2 places"));
  CHECK_THROWS_WITH(export_positions("uav1.tlog", log, "uav{robot}.tlog"), has_text("holds 2 vehicles"));
}

TEST_CASE("a MAVLink stream finds its frames among noise, however it is split") {
  const std::string frame = mavlink_frame(2, 9, 33, global_position(45, 7, 1));
  const std::string bytes = frame + "noise\xFE\x05" + frame + mavlink_frame(1, 9, 77, "other") + frame;
  for (const std::size_t piece : {1U, 7U, 1000U}) {
    MavlinkStream stream;
    int frames = 0;
    for (std::size_t at = 0; at < bytes.size(); at += piece) {
      stream.feed(bytes.substr(at, piece));
      for (MavlinkFrame found; stream.next(found);) frames += found.system == 9 ? 1 : 0;
    }
    CHECK(frames == 3);
    CHECK(stream.malformed() == 1);
  }
}

TEST_CASE("a ULog's radios are known by their addresses, and a failed exchange by its status") {
  const Scratch scratch;
  for (const int robot : {1, 2}) {
    const auto range = [&](float metres, std::uint16_t status) {
      return ulog_message('D', packed(std::uint16_t{3}, std::uint64_t{2000000}, metres,
                                      static_cast<std::uint16_t>(10 + robot),
                                      static_cast<std::uint16_t>(13 - robot), status));
    };
    std::string log = ulog_start();
    log.insert(
        log.find(ulog_message('F', "part:char[3] label;uint8_t[1] _padding0;")),
        ulog_message(
            'F',
            "sensor_uwb:uint64_t timestamp;float distance;uint16_t mac;uint16_t mac_dest;uint16_t status;"));
    scratch.write("uav" + std::to_string(robot) + ".ulg",
                  log + ulog_message('A', packed('\0', std::uint16_t{3}) + "sensor_uwb") + range(4.5F, 0) +
                      range(9, 0x21));
  }
  LogFlags flags;
  flags.ranges = {scratch.path("uav{robot}.ulg")};
  const Exported by_robots(flags);
  CHECK(by_robots.ranges == "time,from,to,range\n2.0,1,2,4.5\n2.0,2,1,4.5\n");
  CHECK_THAT(by_robots.summary, has_text("status is not 0"));
  flags.rig.radios = scratch.write("radios.csv", "radio,robot,x,y\n11,1,0.2,0\n");
  CHECK(Exported(flags).ranges == "time,from,to,range\n2.0,11,2,4.5\n2.0,2,11,4.5\n");
}

TEST_CASE("a ULog's receiver is read under the names of PX4's main branch") {
  const std::string topic = GENERATE("sensor_gnss", "vehicle_gnss");
  const std::string start = ulog_start().substr(0, ulog_start().find("vehicle_global_position") - 3);
  const std::string log =
      start +
      ulog_message(
          'F',
          "sensor_gnss:uint64_t timestamp;double latitude;double longitude;double altitude_msl;double "
          "altitude_ellipsoid;uint64_t time_utc_usec;float eph;float epv;uint8_t fix_type;") +
      ulog_message('F', "vehicle_gnss:uint64_t timestamp;sensor_gnss receiver;") +
      ulog_message('A', packed('\0', std::uint16_t{0}) + topic) +
      ulog_message('D', packed(std::uint16_t{0}) +
                            (topic == "vehicle_gnss" ? packed(std::uint64_t{2000000}) : "") +
                            packed(std::uint64_t{2000000}, 45.0, 7.0, 100.0, 147.0,
                                   std::uint64_t{1700000000000000}, std::sqrt(2.F), 3.F, '\3'));
  CHECK(export_positions("a.ulg", log).positions ==
        "time,robot,lat,lon,alt,sigma,vertical_sigma\n1700000000.0,a,45,7,100,0.9999999829,3\n");
}

TEST_CASE(
    "an ArduPilot log gives its estimate in Unix time, for as long as its primary filter vouches for it") {
  const std::string log = dataflash_start() + dataflash_receiver(9, 500, 3, 1) +
                          dataflash_receiver(10, 100, 3) + dataflash_attitude(11, 0) +
                          dataflash_filter_status(11, 0, 0x33F) + dataflash_filter_status(11, 1, 0xA7) +
                          dataflash_position(11, {45.5, -7, 100}) + dataflash_receiver(12, 102, 1) +
                          dataflash_position(12, {45.6, -7, 101}) + dataflash_filter_status(13, 0, 0xA7) +
                          dataflash_position(13, {45.7, -7, 102});
  const Exported exported = export_positions("uav7.BIN", log, "uav{robot}.BIN");
  CHECK(exported.positions ==
        "time,robot,lat,lon,alt,qx,qy,qz,qw\n1707004883.0,7,45.5,-7,100,0,0,0.7071067812,0."
        "7071067812\n1707004884.0,7,45.6,-7,101,,,,\n");
  CHECK_THAT(exported.summary, has_text("1 sample: no fix") && !has_text("Warning"));
}

TEST_CASE("an ArduPilot log without an estimate gives its receiver's fixes, past damage and a cut") {
  const std::string torn = dataflash_receiver(11, 101, 3).substr(0, 30);
  const Exported exported = export_positions("a.bin", dataflash_start() + dataflash_receiver(9, 0, 1) +
                                                          dataflash_receiver(10, 100, 3) + torn +
                                                          dataflash_receiver(12.1, 102, 6) + torn);
  CHECK(exported.positions ==
        "time,robot,lat,lon,alt\n1707004882.0,a,45,-7,12.5\n1707004884.0,a,45,-7,12.5\n");
  CHECK_THAT(exported.summary, has_text("from its GPS messages") && has_text("damaged in 2 places"));
  CHECK_THROWS_WITH(export_positions("a.bin", dataflash_start() + dataflash_attitude(1, 0)),
                    has_text("no GPS message and no POS"));
}

}  // namespace
}  // namespace rangeguard::tools
