// CSV as other tools write it, and as --export does.
#include "logs/flight.hpp"
#include "logs/reading.hpp"
#include "support/catch.hpp"

namespace rangeguard::tools {
namespace {

TEST_CASE("a file for each robot or link takes its names from its path") {
  const Scratch scratch;
  for (const char* robot : {"a", "b"}) std::filesystem::create_directory(scratch.path(robot));
  LogFlags flags;
  flags.positions = {scratch.write("a/a.csv", "t,x,y\n0,1,1\n1,1,1\n"),
                     scratch.write("b/b.csv", "t,x,y\n0.5,4,5\n")};
  flags.ranges = {scratch.write("a-b.csv", "t,from,to,range\n0.5,a,b,5\n")};
  const std::string text = "0.0 a 1.0 1.0\n0.5 b 4.0 5.0\n0.5 a b 5.0\n1.0 a 1.0 1.0\n";
  CHECK(Reading(flags).text() == text);
  scratch.write("a/b.csv", "not a robot's own file");
  scratch.write("a-b.csv", "t,range\n0.5,5\n");
  flags.positions = {scratch.path("{robot}/{robot}.csv")};
  flags.ranges = {scratch.path("{from}-{to}.csv")};
  CHECK(Reading(flags).text() == text);
  flags.ranges = {scratch.write("a.csv", "t,id,range\n0.5,b,5\n")};
  CHECK(Reading(flags).text() == text);
  scratch.write("a/uwb.csv", "t,to,range\n0.5,b,5\n");
  flags.ranges = {scratch.path("{robot}/uwb.csv")};
  CHECK(Reading(flags).text() == text);
  flags.positions = {scratch.path("uav{robot}.csv")};
  CHECK_THROWS_WITH(Reading(flags), has_text("no file matches"));
}

TEST_CASE("columns whose names do not tell are given their roles") {
  LogFlags flags;
  const std::string positions = "clock,who,E (cm),N\n1,a,100,1\n1,b,400,5\n";
  CHECK_THROWS_WITH(read_csv(positions), has_text("--position-fields 'time=FIELD,robot=FIELD,x=FIELD"));
  flags.position_fields = "time=clock,robot=who,x=E (cm),y=n";
  flags.range_fields = "from=:a,to=field.nodes[].id,range=nodes[].dis";
  CHECK(read_csv(positions,
                 "%time,field.nodes0.id,field.nodes0.dis,field.nodes1.id,field.nodes1.dis\n1000000000,b,5\n",
                 flags)
            .text() == "1.0 a 1.0 1.0\n1.0 b 4.0 5.0\n1.0 a b 5.0\n");
}

TEST_CASE("rostopic, ulog2csv and PlotJuggler keep their own times and units") {
  const Scratch scratch;
  const auto exported = [&](const std::string& file, LogFlags flags = {}) {
    flags.positions = {scratch.write("a.csv", file)};
    return Exported(flags).positions;
  };
  CHECK(exported("%time,field.header.stamp,field.status.status,field.latitude,field.longitude\n"
                 "2000000000,1500000000,0,45,7\n3000000000,0,0,45,7\n4000000000,4000000000,-1,45,7\n") ==
        "time,robot,lat,lon\n1.5,a,45,7\n3.0,a,45,7\n");
  CHECK(exported("timestamp,time_utc_usec,lat,lon,alt,s_variance_m_s,fix_type\n1500000,0,450000000,70000000,"
                 "12500,0,3\n") == "time,robot,lat,lon,alt\n1.5,a,45,7,12.5\n");
  CHECK(exported("timestamp,timestamp_sample,x,y,z,xy_valid\n1500000,0,1,2,-3,1\n1600000,0,1,2,-3,0\n") ==
        "time,robot,x,y,z\n1.5,a,2,1,3\n");
  std::string wide = "__time";
  for (const char* robot : {"1", "2"}) {
    for (const char* field : {"header/stamp", "pose/position/x", "pose/position/y"})
      wide.append(",/uav").append(robot).append("/gt/").append(field);
  }
  wide += "\n1.1,1,1,1,,,\n2.1,,,,2,4,5\n";
  CHECK(exported(wide) == "time,robot,x,y\n1.0,1,1,1\n2.0,2,4,5\n");
}

TEST_CASE("an export reads like its source, and never replaces it") {
  const Scratch scratch;
  const LogFlags flags = Flight().write(scratch);
  const Exported exported(flags);
  CHECK(read_csv(exported.positions, exported.ranges).text() == Reading(flags).text());
  std::ostringstream summary;
  CHECK_THROWS_WITH(export_log(flags, scratch.path(), summary), has_text("will not write"));
  CHECK_THAT(Exported([&] {
               LogFlags named;
               named.positions = {scratch.write("=1+1.csv", "t,x,y\n0,1,1\n")};
               return named;
             }())
                 .positions,
             has_text("\n0.0,'=1+1,"));
}

}  // namespace
}  // namespace rangeguard::tools
