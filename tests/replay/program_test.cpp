// rangeguard-replay, run as a user runs it.
#include <sys/wait.h>

#include <algorithm>
#include <limits>

#include "logs/flight.hpp"
#include "support/catch.hpp"

namespace rangeguard::tools {
namespace {

const std::string replay_program = "'" RANGEGUARD_BIN_DIR "/rangeguard-replay' ";
const std::string flight_files = "--positions positions.csv --ranges ranges.csv ";

struct Run {
  /// Runs a shell command in the scratch folder.
  Run(const Scratch& scratch, const std::string& command) {
    const Scratch streams;
    const std::string line = "cd '" + scratch.path() + "' && " + command + " >'" + streams.path("out") +
                             "' 2>'" + streams.path("err") + "'";
    const int result = std::system(line.c_str());
    status = WIFEXITED(result) ? WEXITSTATUS(result) : -1;
    out = streams.read("out");
    err = streams.read("err");
  }

  long count(const std::string& text) const {
    long found = 0;
    for (std::size_t at = out.find(text); at != std::string::npos; at = out.find(text, at + 1)) ++found;
    return found;
  }

  int status;
  std::string out, err;
};

Run run_flight(const Flight& flight, const std::string& flags = "") {
  const Scratch scratch;
  flight.write(scratch);
  return {scratch, replay_program + flight_files + flags};
}

/// Robot 3 is reported 5 m away from 4 s to 8 s.
Flight spoofed_flight() {
  Flight flight;
  flight.edit = on_positions([](Sample& sample) {
    if (sample.robots[0] == 3 && sample.time >= 4 && sample.time < 8) sample.value[0] += 5;
  });
  return flight;
}

TEST_CASE("a spoofed robot is named, centrally and by agents") {
  const std::string flags = GENERATE("", "--method paper", "--distributed --loss 0.2");
  INFO(flags);
  const Run run = run_flight(spoofed_flight(), flags);
  CHECK(run.status == 0);
  CHECK(run.count("\n") == 1 + 8 * 120);
  CHECK(run.count(",3,faulty") >= 30);
  CHECK(run.count(",3,faulty") <= 50);
  CHECK_THAT(run.out,
             has_text("\n7.0,3,faulty") && has_text("\n7.0,4,healthy") && has_text("\n11.9,3,healthy"));
  CHECK_THAT(run.err, has_text("\n  3: from 4."));
}

TEST_CASE("bearings, differences and angles each name a spoofed robot alone") {
  const Flight truth;
  std::map<std::string, std::string> files = {{"bearings", "time,from,to,x,y,z\n"},
                                              {"tdoa", "time,source,first,second,difference\n"},
                                              {"angles", "time,at,first,second,angle\n"}};
  for (const Sample& range : truth.samples()) {
    if (range.kind != SampleKind::range) continue;
    const RobotId a = range.robots[0], b = range.robots[1], c = (b + 1) % 8 == a ? (b + 2) % 8 : (b + 1) % 8;
    const Point at = truth.place(a, range.time), first = truth.place(b, range.time),
                second = truth.place(c, range.time);
    const double ab = distance_between(at, first), ac = distance_between(at, second),
                 bc = distance_between(first, second);
    const std::string pair = time_text(range.time) + "," + std::to_string(a) + "," + std::to_string(b) + ",";
    files["bearings"] += pair;
    for (std::size_t i = 0; i < 3; ++i)
      files["bearings"] += std::to_string((first[i] - at[i]) / ab) + (i < 2 ? "," : "\n");
    files["tdoa"] += pair + std::to_string(c) + "," + std::to_string(ab - ac) + "\n";
    files["angles"] += pair + std::to_string(c) + "," +
                       std::to_string(std::acos((ab * ab + ac * ac - bc * bc) / (2 * ab * ac))) + "\n";
  }
  const Scratch scratch;
  spoofed_flight().write(scratch);
  for (const auto& file : files) {
    INFO(file.first);
    scratch.write("other.csv", file.second);
    const Run run(scratch, replay_program + "--positions positions.csv --" + file.first + " other.csv");
    CHECK_THAT(run.err, has_text("1 robot was faulty:\n  3: from 4.") && !has_text("Warning"));
  }
}

TEST_CASE("a team that is seldom cleared is told a limit at which it would be") {
  Flight flight;
  flight.robots = 5;
  const Scratch scratch;
  flight.write(scratch);
  const std::string command = replay_program + flight_files + "--position-sigma 0.5 ";
  const Run tight(scratch, command);
  REQUIRE(tight.count(",healthy") < 5 * 120 / 2);
  const std::string lead = "Pass --alert-limit ";
  REQUIRE_THAT(tight.err, has_text(lead));
  const double limit = std::stod(tight.err.substr(tight.err.find(lead) + lead.size()));

  const Run advised(scratch, command + "--alert-limit " + brief(limit));
  CHECK(advised.count(",healthy") > 5 * 120 * 9 / 10);
  CHECK_THAT(advised.err, !has_text("formation"));
  CHECK(Run(scratch, command + "--alert-limit " + brief(limit / 2)).count(",healthy") < 5 * 120 * 9 / 10);
#ifdef RANGEGUARD_HAS_REPORT
  CHECK(Run(scratch, command + "--report page.html").status == 0);
  CHECK_THAT(scratch.read("page.html"), has_text(lead + brief(limit)));
#endif

  flight.robots = 2;
  CHECK_THAT(run_flight(flight).err, has_text("No alert limit would do"));
}

TEST_CASE("a scale from the start may be the radios', and one that comes in flight is the claims'") {
  const auto resized = [](double size, double from, const std::string& flags = "") {
    Flight flight;
    flight.seconds = 20;
    flight.edit = on_positions([=](Sample& sample) {
      for (double& axis : sample.value)
        axis *= 1 + (size - 1) * std::clamp((sample.time - from) / 8, 0.0, 1.0);
    });
    return run_flight(flight, flags).err;
  };
  const std::string flags = GENERATE("", "--distributed");
  INFO(flags);
  CHECK_THAT(resized(0.9, -8, flags), has_text("% too close together would look the same"));
  CHECK_THAT(resized(1.1, -8, flags), has_text("% too far apart would look the same"));
  CHECK_THAT(resized(0.85, 6, flags), has_text("The claims closed in by 1") && !has_text("allow for it"));
  CHECK_THAT(resized(1.15, 6, flags), has_text("The claims spread out by 1") && !has_text("allow for it"));
}

TEST_CASE("only --fail-on-alarm turns an alarm into a status") {
  CHECK(run_flight(spoofed_flight(), "--fail-on-alarm").status == 1);
  const Run honest = run_flight(Flight(), "--fail-on-alarm");
  CHECK(honest.status == 0);
  CHECK_THAT(honest.err, has_text("No alarm") && has_text("No data was set aside") && !has_text("Warning"));
}

TEST_CASE("Unix times, millimetres and a pipe give the same verdicts") {
  Flight flight = spoofed_flight();
  std::string expected = run_flight(flight).out;
  flight.edit = [spoof = flight.edit](Sample& sample) {
    spoof(sample);
    sample.time += 1715938200;
    if (sample.kind == SampleKind::range) sample.value[0] = std::round(sample.value[0] * 1e4) / 10;
  };
  const Scratch scratch;
  flight.write(scratch);
  const Run run(
      scratch, "cat ranges.csv | " + replay_program + "--positions positions.csv --ranges - --range-unit mm");
  for (std::size_t at = expected.find('\n'); at + 1 < expected.size(); at = expected.find('\n', at + 1)) {
    expected.insert(at + 1, expected[at + 2] == '.' ? "171593820" : "17159382");
  }
  CHECK(run.out == expected);
}

TEST_CASE("bad sensor data is set aside, and harms no verdict") {
  const Scratch scratch;
  Flight().write(scratch);
  scratch.write("ranges.csv", scratch.read("ranges.csv") +
                                  "2,0,1,nan\n2,0,1,inf\n2,0,1,0\n2,0,1,-3\n2,1,1,4\n2,0,ghost,4\n");
  scratch.write("positions.csv", scratch.read("positions.csv") + "2,lonely,1,1,1\n2,twin,1,1,1\n");
  const Run run(scratch, replay_program + flight_files);
  CHECK(run.status == 0);
  CHECK(run.count("nan") + run.count("faulty") + run.count("lonely,healthy") == 0);
  CHECK(run.count("healthy") > 8 * 110);
  CHECK_THAT(run.err, has_text("2 samples: no reading") && has_text("2 samples: impossible value") &&
                          has_text("1 sample: links a robot to itself") &&
                          has_text("measurements name ghost"));
}

TEST_CASE("an empty swarm gets no verdict") {
  Flight flight;
  flight.robots = 0;
  const Run run = run_flight(flight);
  CHECK(run.status == 0);
  CHECK(run.count("\n") == 1);
  CHECK_THAT(run.err, has_text("No verdict") && has_text("holds no positions"));
}

TEST_CASE("a robot that loses its fix turns unverified, and nobody faulty") {
  const double no_fix = GENERATE(0.0, -9999.0, 3.4e38, std::numeric_limits<double>::quiet_NaN());
  Flight flight;
  flight.edit = on_positions([&](Sample& sample) {
    if (sample.time < 1 || (sample.robots[0] == 2 && sample.time >= 4 && sample.time < 9))
      sample.value.fill(no_fix);
  });
  const Run run = run_flight(flight);
  CHECK(run.count("faulty") == 0);
  CHECK(run.count("\n") == 1 + 8 * 120);
  CHECK_THAT(run.out, has_text("\n0.5,0,unverified") && has_text("\n8.0,2,unverified") &&
                          has_text("\n11.0,2,healthy"));
  CHECK_THAT(run.err, has_text("130 samples: no fix"));
}

TEST_CASE("positions at 1 Hz on fast robots raise no alarm") {
  Flight flight;
  flight.seconds = 20;
  flight.ticks_per_position = 10;
  flight.radius = 200;
  flight.pace = 0.04;
  CHECK(run_flight(flight).count("faulty") == 0);
}

TEST_CASE("the summary points out swapped radios, and an alert limit lost in the noise") {
  Flight flight;
  CHECK_THAT(run_flight(flight, "--position-sigma 2").err, has_text("Raise --alert-limit"));
  flight.edit = on_positions([](Sample& sample) { sample.robots[0] ^= sample.robots[0] < 2 ? 1U : 0U; });
  CHECK_THAT(run_flight(flight).err, has_text("Robots 0 and 1 are each where the other claims to be"));
}

TEST_CASE("a failed run exits 2 and leaves every file as it was") {
  const Scratch scratch;
  Flight().write(scratch);
  scratch.write("bad.csv", scratch.read("ranges.csv") + "12,0,1,far\n");
  scratch.write("old.csv", "old");
  const std::vector<std::pair<std::string, std::string>> failures = {
      {"--positions positions.csv --ranges bad.csv --output old.csv", "bad.csv, line 3362: 'far'"},
      {"--positions absent.csv --ranges ranges.csv --output old.csv", "absent.csv: No such file"},
      {"--positions . --ranges ranges.csv --output old.csv", "Is a directory"},
      {"--positions positions.csv --output old.csv", "--ranges"},
      {flight_files + "--output old.csv --loss 0.1", "--distributed"},
      {flight_files + "--output old.csv --report old.csv", "will not write"},
      {flight_files + "--output old.csv --report absent/report.html", "cannot write"},
      {flight_files + "--output ./ranges.csv", "will not write"},
  };
  for (const auto& failure : failures) {
    const Run run(scratch, replay_program + failure.first);
    CHECK(run.status == 2);
    CHECK_THAT(run.err, has_text(failure.second));
    CHECK(scratch.read("old.csv") == "old");
    CHECK(scratch.file_count() == 4);
  }
}

#ifdef RANGEGUARD_HAS_REPORT
TEST_CASE("verdicts and the report go to their files") {
  const Scratch scratch;
  spoofed_flight().write(scratch);
  scratch.write("positions.csv", scratch.read("positions.csv") + "0,=fixless,nan,nan,nan\n");
  const Run run(scratch, replay_program + flight_files + "--output v.csv --report r.html");
  CHECK(run.out.empty());
  CHECK_THAT(run.err, has_text("Report: r.html"));
  CHECK_THAT(scratch.read("v.csv"), has_text("\n7.0,3,faulty") && has_text("\n0.0,'=fixless,unverified"));
  CHECK_THAT(scratch.read("r.html"),
             has_text("</html>") && has_text("positions.csv, ranges.csv") && has_text("no fix"));
}
#endif

#ifdef RANGEGUARD_HAS_SQLITE
TEST_CASE("the recorded bag of seven honest robots raises no alarm in 99% of its verdicts") {
  const std::string bag = RANGEGUARD_SHARED_DIR "/data/tiers7-moving/bag";
  SKIP_UNLESS(std::filesystem::exists(bag), "no recording at " + bag);
  const Run run(
      Scratch(),
      replay_program + "--bag '" + bag + "' --pose-topic '/vrpn_client_node/turtlebot{robot}/pose' " +
          "--range-topic '/uwb/tof/n_{from}/n_{to}/distance' --position-sigma 0.05 --range-sigma 0.15");
  const long rows = run.count("\n") - 1;
  CHECK(rows > 7 * 630);
  CHECK(100 * run.count("faulty") <= rows);
  CHECK(100 * run.count("healthy") >= 90 * rows);
  CHECK_THAT(run.err, has_text("report no position: 8."));
}
#endif

}  // namespace
}  // namespace rangeguard::tools
