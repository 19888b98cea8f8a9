// The text formats that hold one robot's track: NMEA, RTKLIB's and TUM; and those that are only named.
#include "logs/gnss/gps_time.hpp"
#include "logs/reading.hpp"
#include "logs/writers.hpp"
#include "support/catch.hpp"

namespace rangeguard::tools {
namespace {

std::string gga(const std::string& time, const std::string& quality = "1") {
  return nmea_sentence("GNGGA," + time + ",4530.00,S,00715.00,W," + quality + ",9,1.0,12.5,M,47.0,M,,");
}

TEST_CASE("NMEA gives each epoch's fix, dated across midnight by a later sentence") {
  std::string spoiled = gga("000002");
  spoiled[16] = '6';
  const Exported exported = export_positions(
      "car.txt", nmea_sentence("GPRMC,000007,V,,,,,,,060180,,,N") + "\xB5\x62\x01\x07" + gga("235959.5") +
                     nmea_sentence("GNGST,235959.5,1,1,1,0,0.25,0.5,2") + "NMEA," + gga("000000.5") +
                     nmea_sentence("GNRMC,000000.5,A,4530.00,S,00715.00,W,0,0,010124,,,A") +
                     gga("000001", "6") + spoiled + gga("000003") + gga("000004").substr(0, 30));
  CHECK(exported.positions ==
        "time,robot,lat,lon,alt,sigma,vertical_sigma\n1704067199.5,car,-45.5,-7.25,12.5,0.5,2\n"
        "1704067200.5,car,-45.5,-7.25,12.5,0,0\n1704067203.0,car,-45.5,-7.25,12.5,0,0\n");
  CHECK_THAT(exported.summary, has_text("passed over 2 sentences") && has_text("1 sample: no fix."));
}

TEST_CASE("NMEA without a height, a date or a fix gives what it has") {
  CHECK(export_positions("a", nmea_sentence("GPRMC,000001,A,4530,N,00715,E,0,0,010124,,")).positions ==
        "time,robot,lat,lon\n1704067201.0,a,45.5,7.25\n");
  const Exported undated = export_positions("a", nmea_sentence("GNGNS,010001,4530,N,00715,E,AN,9,1,5,47,,"));
  CHECK(undated.positions == "time,robot,lat,lon,alt\n3601.0,a,45.5,7.25,5\n");
  CHECK_THAT(undated.summary, has_text("from midnight UTC"));
  CHECK_THROWS_WITH(export_positions("a", gga("000001", "0")), has_text("has a fix"));
  CHECK_THROWS_WITH(read_csv("time,robot,x,y\n", gga("000001")), has_text("gives positions and no ranges"));
}

TEST_CASE("NMEA that starts within a binary message is not taken for UTF-16") {
  CHECK_THAT(export_positions("a", std::string("\x5C\0\x10\0", 4) + gga("000001")).positions,
             has_text("1.0,a,-45.5"));
}

TEST_CASE("NMEA that breaks off within a talker's name reads on") {
  const std::string stub = GENERATE("$G$GST,1\n", "$G,GST,1\n", "$*GGGA,1\n");
  CHECK(export_positions("a", gga("000001") + stub + gga("000002")).positions ==
        export_positions("a", gga("000001") + gga("000002")).positions);
}

TEST_CASE("a table with NMEA in a column is still a table") {
  CHECK(export_positions("a", "time;x;y;raw\n1;2;3;" + gga("000001")).positions ==
        "time,robot,x,y\n1.0,a,2,3\n");
}

TEST_CASE("RTKLIB's solutions read alike in each of its clocks, axes and separators") {
  const std::string text = GENERATE(
      "% program : RTKPOST\n%  GPST  latitude(deg) longitude(deg)\n2024/06/24 08:20:18.000  -0.5  0  10  1  "
      "9  2 1 2\n",
      "%  GPST,latitude(deg),longitude(deg)\r\n2320,116418.000, -0.5, 0, 10, 2, 9, 1, 2, 2\r\n2320,1164",
      "%  UTC\tlatitude(d'\")\n2024/06/24 08:20:00.0\t-0 30 00.0\t0 00 00.0\t10\t1\t9\t2\t2\t2\n",
      "%  JST  x-ecef(m)\n2024/06/24 17:20:00.0  6377905.765 0 -55286.538 5 9 1 2 1\n",
      "2024/06/24 08:20:18.000  -0.5  0  10  1  9  2 1 2 0 0 0 0.0 3.5\n");
  const Reading reading = read_csv(text);
  REQUIRE(reading.samples.size() == 1);
  CHECK(reading.samples[0].time == 1719217200);
  const Point origin = reading.facts.frame.value_or(LocalFrame({})).origin;
  CHECK(origin[0] == Approx(-0.5).margin(1e-7));
  CHECK(origin[2] == Approx(10).margin(0.01));
  CHECK((reading.samples[0].accuracy.horizontal == 2 && reading.samples[0].accuracy.vertical == 2));
}

TEST_CASE("RTKLIB's baselines are metres, and a row that is none stops the run") {
  const std::string header = "%  GPST e-baseline(m) n-baseline(m) u-baseline(m) Q\n";
  CHECK(export_positions("a.pos", header + "2320 116418 1 2 3 1\n2320 116419 1 2 3 0\n").positions ==
        "time,robot,x,y,z\n1719217200.0,a,1,2,3\n");
  CHECK_THROWS_WITH(export_positions("a.pos", header + "2320 116418 1 far 3 1\n"), has_text("a.pos, line 2"));
}

TEST_CASE("GPS time loses the leap seconds of its day") {
  CHECK(unix_time_at(1'483'228'800.0 + 18) == 1'483'228'800);
  CHECK(unix_time_at(1'483'228'799.0 + 17) == 1'483'228'799);
}

TEST_CASE("a TUM trajectory reads with or without its header") {
  const std::string header =
      GENERATE("", "# ground truth trajectory\n# timestamp tx ty tz qx qy qz qw\n", "# made by a SLAM\n\n");
  CHECK(
      export_positions("uav3.txt", header + "1.5 1 2 3 0 0 0.6 0.8\n2.5e0  4 5 6 0 0 0 1\n", "uav{robot}.txt")
          .positions == "time,robot,x,y,z,qx,qy,qz,qw\n1.5,3,1,2,3,0,0,0.6,0.8\n2.5,3,4,5,6,0,0,0,1\n");
  CHECK_THROWS_WITH(export_positions("a", "1 2 3 4 5 6 7 8\n"), has_text("is not a header"));
}

TEST_CASE("a known format that is not read is named, with a way to convert it") {
  CHECK_THROWS_WITH(export_positions("a", "<?xml version=\"1.0\"?>\n<gpx version=\"1.1\">\n"),
                    has_text("GPX") && has_text("ogr2ogr"));
  CHECK_THROWS_WITH(export_positions("a", "     3.04  OBSERVATION DATA  M  RINEX VERSION / TYPE\n"),
                    has_text("rnx2rtkp"));
  CHECK_THROWS_WITH(export_positions("a", "1 0 0 5 0 1 0 6 0 0 1 7\n"), has_text("KITTI"));
  CHECK_THROWS_WITH(export_positions("a", "FMT, 128, 89, FMT, BBnNZ, Type,Length\n"),
                    has_text("give the .bin"));
}

}  // namespace
}  // namespace rangeguard::tools
