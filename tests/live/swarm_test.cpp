#include <algorithm>
#include <csignal>
#include <filesystem>
#include <fstream>
#include <iterator>

#include "live/field.hpp"
#include "live/mavlink.hpp"
#include "support/catch.hpp"

using namespace rangeguard::testing;

namespace {

/// examples/swarm in a tree whose build script does nothing, so that it runs the programs under test.
Words swarm_command(const Testbed& bed, Words flags) {
  namespace fs = std::filesystem;
  if (fs::create_directory(bed.path("scripts"))) {
    fs::create_directory(bed.path("examples"));
    for (const std::string name : {"scripts/common.sh", "examples/swarm", "examples/tools"}) {
      fs::create_symlink(RANGEGUARD_SOURCE_DIR "/" + name, bed.path(name));
    }
    fs::permissions(bed.write("scripts/build", "#!/bin/sh\n"), fs::perms::owner_all);
  }
  flags.insert(flags.begin(),
               {"env", "RANGEGUARD_BUILD_DIR=" RANGEGUARD_BIN_DIR "/..", bed.path("examples/swarm")});
  return flags;
}

/// Five seconds of the formation from an odd Unix time, with d spoofed. Returns the flags that name the log.
Words write_formation_log(const Testbed& bed, const std::string& prefix) {
  Words flags = {"--positions", bed.path(prefix + "p.csv"), "--ranges", bed.path(prefix + "r.csv")};
  std::ofstream positions(flags[1]);
  std::ofstream ranges(flags[3]);
  positions << std::fixed << "time,robot,x,y\n";
  ranges << std::fixed << "time,from,to,range\n";
  for (int step = 0; step <= 50; ++step) {
    const double time = 1700000000.037 + step / 10.0;
    for (const auto& [robot, at] : formation) {
      positions << time << ',' << prefix << robot << ',' << at[0] + (robot == "d" ? 3 : 0) << ',' << at[1]
                << '\n';
      for (const auto& [other, there] : formation) {
        if (other <= robot) continue;
        ranges << time << ',' << prefix << robot << ',' << prefix << other << ','
               << distance_between(at, there) << '\n';
      }
    }
  }
  return flags;
}

/// The ids of the processes that a running script has started.
Words children_of(const Child& script) {
  const std::string id = std::to_string(script.id());
  std::ifstream list("/proc/" + id + "/task/" + id + "/children");
  return {std::istream_iterator<std::string>(list), {}};
}

}  // namespace

TEST_CASE("two flights at once each print their own log's verdicts, at replay's times") {
  Testbed bed;
  const Words central_log = write_formation_log(bed, "uav ");
  Words agents_log = write_formation_log(bed, "rover-");
  agents_log.insert(agents_log.end(), {"--agents", "--loss=0.1"});
  Child central = bed.run(swarm_command(bed, central_log));
  Child agents = bed.run(swarm_command(bed, agents_log));

  Words replay_command = central_log;
  replay_command.insert(replay_command.begin(), built_tool("replay"));
  Child replay = bed.run(replay_command);
  REQUIRE(replay.wait() == 0);
  std::set<std::string> times;
  for (const Words& row : csv_rows(replay.out())) times.insert(row.at(0));

  for (const auto& [flight, prefix] : {std::pair(&central, "uav "), std::pair(&agents, "rover-")}) {
    const int status = flight->wait();
    INFO(flight->err());
    REQUIRE(status == 0);
    CHECK_THAT(flight->err(), has_text("Live page: http://127.0.0.1:"));
    const std::vector<Words> rows = csv_rows(flight->out());
    REQUIRE(rows.size() > 7 * 40);
    CHECK(rows.back()[0] == *times.rbegin());
    std::set<std::string> judged;
    for (const Words& row : rows) {
      REQUIRE(times.count(row.at(0)) == 1);
      REQUIRE(row.at(1).rfind(prefix, 0) == 0);
      if (row.at(2) == (row[1].back() == 'd' ? "faulty" : "healthy")) judged.insert(row[1]);
    }
    CHECK(judged.size() == 7);
  }
}

TEST_CASE("it plays a tlog, whose anchors are in latitude and longitude") {
  Testbed bed;
  Words flags = write_formation_tlog(bed, 5);
  const auto [latitude, longitude, altitude] = on_earth(formation.at("g"));
  const std::string mast = "mast," + std::to_string(latitude) + "," + std::to_string(longitude) + ",205\n";
  flags.insert(flags.end(),
               {"--details", "--anchors", bed.write("anchors.csv", "anchor,lat,lon,alt\n" + mast)});
  Child swarm = bed.run(swarm_command(bed, flags));
  const int status = swarm.wait();
  INFO(swarm.err());
  REQUIRE(status == 0);
  CHECK(named_faulty(swarm.out()) == std::set<std::string>{"4"});
  CHECK_THAT(swarm.out(), has_text(",alarm,reason,"));
}

TEST_CASE("with no log it flies seven robots, and stops all that it started when told to") {
  Testbed bed;
  Child swarm = bed.run(swarm_command(bed, {"--agents"}));
  REQUIRE(eventually([&] { return swarm.out().find(",healthy,") != std::string::npos; }));
  const Words processes = children_of(swarm);
  CHECK(swarm.stop(SIGTERM) == 128 + SIGTERM);
  CHECK_THAT(swarm.err(), has_text("of 7 robots") && has_text("Station: "));
  SKIP_UNLESS(!processes.empty(), "this kernel does not list a process's children");
  CHECK(processes.size() >= 9);
  for (const std::string& id : processes) CHECK_FALSE(std::filesystem::exists("/proc/" + id));
}

TEST_CASE("a flight that cannot start says why, and harms no file") {
  Testbed bed;
  const Words log = write_formation_log(bed, "");
  const std::string positions = bed.read("p.csv");
  const std::vector<std::pair<Words, std::string>> mistakes = {
      {{"--output", log[1]}, "part of the log"},
      {{"--colour", "red"}, "--colour"},
      {{"--method", "guess"}, "--method"},
      {{"--spoof", "z:1,1"}, "no robot"},
      {{"--bearings", log[3]}, "only poses and ranges"}};
  for (auto [flags, cause] : mistakes) {
    flags.insert(flags.end(), log.begin(), log.end());
    Child swarm = bed.run(swarm_command(bed, flags));
    CHECK(swarm.wait() == 2);
    CHECK_THAT(swarm.err(), has_text(cause));
  }
  CHECK(bed.read("p.csv") == positions);
}
