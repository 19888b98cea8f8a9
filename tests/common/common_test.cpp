#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <csignal>
#include <limits>

#include "common/flags.hpp"
#include "common/output_file.hpp"
#include "common/scratch.hpp"
#include "common/text.hpp"
#include "common/topic_pattern.hpp"
#include "common/verdict_writer.hpp"
#include "support/catch.hpp"

namespace rangeguard::tools {
namespace {

using Words = std::vector<std::string>;

TEST_CASE("a name cannot become a formula, and reads back as it was") {
  for (const std::string name : {"=1+1", "+SUM(A1)", "-2+3", "@cmd", " =1", "'=1"}) {
    CHECK(csv_cell(name) == "'" + name);
    CHECK(without_formula_guard(csv_cell(name)) == name);
  }
  CHECK(csv_cell("=a,\"b\"") == "\"'=a,\"\"b\"\"\"");
  CHECK(csv_cell("a;=1") == "\"a;=1\"");
  CHECK(csv_cell("\t=1") == "\"'\t=1\"");
  for (const std::string name : {"uav-1", "-7", "O'Neil", "'quoted'"}) {
    CHECK(csv_cell(name) == name);
    CHECK(without_formula_guard(name) == name);
  }
}

TEST_CASE("a name cannot drive a terminal") {
  CHECK(printable("a\033[2J\n\xC2\x9Bé") == "a\\x1b[2J\\x0a\\x9bé");
  CHECK(csv_cell("a\033[2J") == "a\\x1b[2J");
}

TEST_CASE("numbers are written for people") {
  CHECK(time_text(12) == "12.0");
  CHECK(time_text(0.1 + 0.2) == "0.3");
  CHECK(time_text(-1e-9) == "0.0");
  CHECK(time_text(1684138632.701772) == "1684138632.701772");
  CHECK(brief(3.14159) == "3.14");
  CHECK(brief(100000.4) == "100000");
  CHECK(counted(1, "row") == "1 row");
  CHECK(counted(1234567, "row") == "1,234,567 rows");
  CHECK(listed({"a", "b", "c"}, 2) == "a, b and 1 more");
}

TEST_CASE("names keep their ids, in a copy too, and sort naturally") {
  RobotNames copy;
  {
    RobotNames names;
    CHECK(names.add("b") == 0);
    CHECK(names.add("a") == 1);
    CHECK(names.add("b") == 0);
    copy = names;
  }
  CHECK(copy.find("a") == RobotId{1});
  CHECK_FALSE(copy.find("c"));
  Words names = {"uav10", "b", "uav2", "10", "uav", "9"};
  std::sort(names.begin(), names.end(), natural_less);
  CHECK(names == Words{"9", "10", "b", "uav", "uav2", "uav10"});
}

TEST_CASE("verdicts have the columns of their dimension, and decimals for their scale") {
  RobotNames names;
  Epoch epoch;
  epoch.time = 0.3;
  const double unknown = std::numeric_limits<double>::infinity();
  epoch.robots.push_back(
      {names.add("=a"), Status::faulty, 2, {}, {100000.00012345, -1e-9, 3}, 0.00011, unknown, 0});
  MonitorSettings settings;
  std::ostringstream out;
  SECTION("3D") {
    VerdictWriter(out, names, settings).write(epoch);
    CHECK(
        out.str() ==
        "time,robot,status,integrity,correction_x,correction_y,correction_z,bound_horizontal,bound_vertical\n"
        "0.3,'=a,faulty,2.0000,100000.0001,0.0000,3.0000,0.0002,inf\n");
  }
  SECTION("details, with an anchor only while it is faulty") {
    settings.dimension = 2;
    epoch.alarm = true;
    epoch.robots = {{0, Status::healthy, 0, {1, 2, 0}, {0.5, 0, 0}},
                    {0, Status::unverified, 0, {unknown, unknown, 0}}};
    epoch.anchors = {{names.add("p"), Status::healthy}, {names.add("q"), Status::faulty}};
    epoch.anchors[1].reason = Reason::position_error;
    const auto to_geodetic = [](const Point& place) { return Point{45 + place[1], 7 + place[0], 0}; };
    VerdictWriter(out, names, settings, {true, to_geodetic}).write(epoch);
    CHECK(
        out.str() ==
        "time,robot,status,integrity,correction_x,correction_y,bound_horizontal,alarm,reason,x,y,lat,lon\n"
        "0.3,'=a,healthy,0.0000,0.5000,0.0000,0.0000,1,,1.5000,2.0000,47.000000000,8.500000000\n"
        "0.3,'=a,unverified,0.0000,0.0000,0.0000,0.0000,1,too_few_links,,,,\n"
        "0.3,q,faulty,0.0000,0.0000,0.0000,0.0000,1,position_error,0.0000,0.0000,45.000000000,7.000000000\n");
  }
  SECTION("2D, with millimetre noise") {
    settings.dimension = 2;
    settings.options.range_sigma = 0.001;
    epoch.robots[0].bound_horizontal = 0.0001101;
    VerdictWriter(out, names, settings).write(epoch);
    CHECK(out.str() ==
          "time,robot,status,integrity,correction_x,correction_y,bound_horizontal\n"
          "0.3,'=a,faulty,2.000000,100000.000123,0.000000,0.000111\n");
  }
}

TEST_CASE("topic patterns match and fill in names") {
  const TopicPattern ranges = TopicPattern::for_ranges("uwb/n_{to}_from_{from}/d");
  CHECK(ranges.match("/uwb/n_a_1_from_22/d") == Words{"22", "a_1"});
  CHECK(ranges.topic({"1", "2"}) == "/uwb/n_2_from_1/d");
  for (const char* other : {"/uwb/n__from_2/d", "/uwb/n_1/x_from_2/d", "/uwb/n_1_from_2/d/raw", ""}) {
    CHECK_FALSE(ranges.match(other));
  }
  for (const char* bad :
       {"/{from}", "/{from}{to}", "/{from}/{to}/{to}", "/{from}/{robot}", "/{from}/{to", "/{from}/{to}}"}) {
    CHECK_THROWS_WITH(TopicPattern::for_ranges(bad), has_text("{from} and {to}"));
  }
}

TEST_CASE("an output file appears whole or not at all") {
  const Scratch scratch;
  const std::string path = scratch.write("out.csv", "old");
  std::string expected = "old";
  SECTION("committed, with the old permissions") {
    const auto owner_only = std::filesystem::perms::owner_read | std::filesystem::perms::owner_write;
    std::filesystem::permissions(path, owner_only);
    OutputFile file(path);
    file.stream() << "new" << std::flush;
    CHECK(scratch.read("out.csv") == "old");
    file.commit();
    CHECK(std::filesystem::status(path).permissions() == owner_only);
    expected = "new";
  }
  SECTION("abandoned") {
    OutputFile(path).stream() << "new" << std::flush;
  }
  SECTION("interrupted") {
    const pid_t child = fork();
    if (child == 0) {
      std::signal(SIGTERM, SIG_DFL);  // Catch2 has its own handler
      OutputFile file(path);
      file.stream() << "new" << std::flush;
      std::raise(SIGTERM);
      _exit(0);
    }
    int status = 0;
    waitpid(child, &status, 0);
    CHECK(WIFSIGNALED(status));
  }
  CHECK(scratch.read("out.csv") == expected);
  CHECK(scratch.file_count() == 1);
}

TEST_CASE("an output goes through a link, and never onto an input") {
  const Scratch scratch;
  const std::string real = scratch.write("real.csv", "old");
  const std::string link = scratch.path("link.csv");
  std::filesystem::create_symlink(real, link);
  CHECK_THROWS_WITH(refuse_to_overwrite(link, {real}), has_text("link.csv"));
  CHECK_NOTHROW(refuse_to_overwrite(scratch.path("other.csv"), {real}));
  OutputFile file(link);
  file.stream() << "new";
  file.commit();
  CHECK(scratch.read("real.csv") == "new");
  CHECK_THROWS_WITH(OutputFile(scratch.path("absent/out.csv")), has_text("No such file"));
}

TEST_CASE("a full disk is an error") {
  SKIP_UNLESS(std::filesystem::exists("/dev/full"), "no /dev/full");
  OutputFile file("/dev/full");
  file.stream() << "verdicts";
  CHECK_THROWS_WITH(file.commit(), has_text("No space left"));
}

TEST_CASE("bad usage and exceptions give status 2") {
  MonitorFlags flags;
  const auto run = [&](std::vector<const char*> words, const std::function<int()>& body) {
    CommandLine line("tool", "");
    add_monitor_flags(line, flags);
    words.insert(words.begin(), "tool");
    return line.run(static_cast<int>(words.size()), words.data(), body);
  };
  const auto alarm = [] { return exit_alarm; };
  CHECK(run({"--range-sigma", "0.5", "--method", "paper"}, alarm) == exit_alarm);
  CHECK(flags.settings(2).options.range_sigma == 0.5);
  CHECK(flags.settings(2).method == Method::paper);
  CHECK(run({"--version"}, alarm) == exit_done);
  for (const char* bad : {"nan", "inf", "0", "-1", "1m", ""})
    CHECK(run({"--rate", bad}, alarm) == exit_bad_input);
  CHECK(run({"--method", "best"}, alarm) == exit_bad_input);
  CHECK(run({}, []() -> int { throw std::runtime_error("expected by this test"); }) == exit_bad_input);
}

}  // namespace
}  // namespace rangeguard::tools
