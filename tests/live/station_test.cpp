#include <algorithm>
#include <csignal>
#include <fstream>
#include <sstream>

#include "common/text.hpp"
#include "live/field.hpp"
#include "logs/bags/bag.hpp"
#include "support/catch.hpp"

using namespace rangeguard::testing;

namespace {

int page_port(const Child& station) {
  return number_after(station, "Live page: http://127.0.0.1:");
}

/// The station's epochs go on after its last sample, where a replay's end.
void check_replay_agrees(Testbed& bed, const std::string& verdicts, Words command = {}) {
  command.insert(command.begin(), {built_tool("replay"), "--positions", bed.path("input/positions.csv"),
                                   "--ranges", bed.path("input/ranges.csv")});
  Child replay = bed.run(command);
  REQUIRE(replay.wait() == 0);
  const std::vector<Words> replayed = csv_rows(replay.out());
  const std::vector<Words> live = csv_rows(verdicts);
  REQUIRE(replayed.size() > 100);
  REQUIRE(live.size() >= replayed.size());
  for (std::size_t row = 0; row < replayed.size(); ++row) REQUIRE(live[row] == replayed[row]);
}

}  // namespace

TEST_CASE("the station judges robots that speak through Fast DDS") {
  Testbed bed;
  Child station = bed.run(bed.live("station", {"--dimension", "2", "--record", bed.path("input"), "--report",
                                               bed.path("report.html"), "--fail-on-alarm"}));
  const int port = page_port(station);
  Field field(bed.domain());
  REQUIRE(eventually([&] { return field.peer.matched(); }));

  // It names the spoofed robot, in ROS 2's terms and on its page.
  REQUIRE(field.fly_until([&] { return field.verdicts() == "hhhfhhh"; }));
  const DiagnosticStatus spoofed = field.heard.at("rangeguard-station: d");
  CHECK(spoofed.level == 2);
  CHECK(spoofed.hardware_id == "d");
  CHECK(std::stod(spoofed.values.at("correction_x")) == Approx(-3).margin(0.3));
  CHECK(field.heard.at("rangeguard-station: a").level == 0);
  CHECK(field.heard.at("rangeguard-station").level == 2);
  CHECK_THAT(http_get(port, "/"), has_text("<html"));
  CHECK_THAT(http_get(port, "/report.json"), has_text("\"g\""));
  CHECK_THAT(http_get(port, "/report.json", "elsewhere.example"), has_text("403 Forbidden"));

  // Malformed samples are counted and dropped: cut short, a frame longer than the message, and 4e9 ns.
  const Payload whole = encode_pose(1700000000, {1, 2, 3});
  Payload long_frame = whole;
  Payload bad_stamp = whole;
  long_frame[14] = bad_stamp[11] = 0xff;
  for (const Payload& payload : {Payload(whole.begin(), whole.begin() + 32), long_frame, bad_stamp}) {
    field.peer.send("rt/e/pose", payload);
  }
  field.fly_for(1);
  REQUIRE(field.fly_until([&] { return field.verdicts() == "hhhfhhh"; }));

  // Silence, first of one robot and then of all, leaves nobody healthy.
  field.silent = {"e"};
  REQUIRE(field.fly_until([&] { return field.verdicts() == "hhhfuhh"; }));
  CHECK(field.heard.at("rangeguard-station: e").level == 1);
  field.silent = {"a", "b", "c", "d", "e", "f", "g"};
  REQUIRE(field.fly_until([&] { return field.verdicts().find('h') == std::string::npos; }));

  // Ctrl-C completes every output, the epochs of that silence included.
  field.fly_for(3);
  CHECK(station.stop(SIGINT) == 1);
  CHECK(csv_rows(station.out()).back().at(2) == "unverified");
  CHECK_THAT(station.err(), has_text("2 (malformed)") && has_text("stamped far"));
  CHECK_THAT(station.err(), has_text("robot d is faulty"));
  CHECK(station.out().back() == '\n');
  CHECK_THAT(bed.read("report.html"), has_text("</html>"));
  check_replay_agrees(bed, station.out());
}

TEST_CASE("the station goes on judging a robot whose clock steps, and gives the step") {
  Testbed bed;
  Child station = bed.run(bed.live("station", {"--dimension", "2"}));
  Field field(bed.domain());
  REQUIRE(field.fly_until([&] { return field.verdicts() == "hhhfhhh"; }));
  field.clock_offsets["d"] = 18;
  REQUIRE(field.fly_until([&] { return station.said("are still judged"); }));
  field.fly_for(1);
  REQUIRE(field.fly_until([&] { return field.verdicts() == "hhhfhhh"; }));
  CHECK(station.stop(SIGINT) == 0);
  CHECK_THAT(station.err(), has_text("The clock of " + rangeguard::tools::quote("d") + " stepped 1") &&
                                has_text(" s ahead."));
  CHECK(number_after(station, rangeguard::tools::quote("d") + " stepped ") == Approx(18).margin(1));
}

TEST_CASE("the station withdraws its verdicts when time all but stands, and when it stops") {
  Testbed bed;
  Child station = bed.run(bed.live(
      "station", {"--dimension", "2", "--output", bed.path("verdicts.csv"), "--record", bed.path()}));
  Field field(bed.domain());
  REQUIRE(field.fly_until([&] { return field.verdicts() == "hhhfhhh"; }));

  field.time_speed = 1e-3;
  REQUIRE(field.fly_until([&] { return field.heard.at("rangeguard-station: a").level == 3; }));

  // A bag that loops, or a simulator that is reset.
  field.time -= 100;
  field.time_speed = 1;
  REQUIRE(field.fly_until([&] { return field.verdicts() == "hhhfhhh"; }));
  CHECK_THAT(station.err(), has_text("Starting afresh"));
  CHECK(csv_rows(bed.read("positions.csv")).size() >= 7);
  CHECK(std::stod(csv_rows(bed.read("positions-2.csv")).at(0).at(0)) < 1700000000);

  kill(station.id(), SIGINT);
  REQUIRE(field.fly_until([&] { return field.heard.at("rangeguard-station: a").level == 3; }));
  CHECK(field.verdicts() == "uuuuuuu");
  CHECK(station.wait() == 0);
  CHECK_THAT(bed.read("verdicts.csv"), has_text(",d,faulty,"));
}

TEST_CASE("the station carries on after a simulator's pause, and after an interrupt that comes twice") {
  Testbed bed;
  Child station = bed.run(bed.live("station", {"--dimension", "2", "--record", bed.path("input")}));
  Field field(bed.domain());
  REQUIRE(field.fly_until([&] { return field.verdicts() == "hhhfhhh"; }));

  field.time_speed = 0;
  for (const auto& [robot, position] : formation) field.silent.insert(robot);
  field.fly_for(4);
  REQUIRE(field.fly_until([&] { return field.verdicts() == "uuuuuuu"; }));
  const double paused_at = field.time;
  field.time_speed = 1;
  field.silent.clear();
  REQUIRE(field.fly_until([&] { return field.verdicts() == "hhhfhhh" && field.time > paused_at + 1; }));

  kill(station.id(), SIGINT);
  rangeguard::tools::sleep_seconds(0.001);
  CHECK(station.stop(SIGINT) == 0);
  CHECK_THAT(station.err(),
             has_text("Station: ") && !has_text("afresh") && !has_text("far from the swarm's time"));
  check_replay_agrees(bed, station.out());
}

TEST_CASE("the station reads the very bytes of a real ROS 2 recording") {
  const std::string folder = RANGEGUARD_SHARED_DIR "/data/tiers7-moving/bag";
  SKIP_UNLESS(std::ifstream(folder + "/metadata.yaml").good(), "there is no bag at " + folder);
  rangeguard::tools::LogRemarks remarks;
  rangeguard::tools::Bag bag(folder, remarks);
  Testbed bed;
  Child station =
      bed.run(bed.live("station", {"--pose-topic", "/vrpn_client_node/turtlebot{robot}/pose", "--range-topic",
                                   "/uwb/tof/n_{from}/n_{to}/distance", "--position-sigma", "0.05",
                                   "--range-sigma", "0.15", "--record", bed.path("input")}));
  FastDdsPeer peer(bed.domain());
  for (const auto& [name, type, encoding, definition] : bag.topics()) {
    peer.advertise("rt" + name, type == "sensor_msgs/msg/Range" ? range_type : pose_type,
                   FastDdsPeer::Reliability::best_effort);
  }
  REQUIRE(eventually([&] { return peer.matched(); }));

  // What Fast CDR reads in the same bytes: x or the range, and the stamp.
  std::set<std::pair<double, double>> sent;
  const double start = rangeguard::tools::steady_seconds();
  std::optional<double> first;
  bag.read(std::vector<bool>(bag.topics().size(), true), [&](const rangeguard::tools::BagMessage& message) {
    first = first.value_or(message.received);
    if (message.received - *first >= 5) return;
    rangeguard::tools::sleep_seconds(start + message.received - *first - rangeguard::tools::steady_seconds());
    Payload payload(message.bytes.begin(), message.bytes.end());
    const auto& [name, type, encoding, definition] = bag.topics()[message.topic];
    peer.send("rt" + name, payload);
    Decoder decoder(payload);
    sent.emplace(type == "sensor_msgs/msg/Range" ? decoder.range() : decoder.next<double>(), decoder.stamp());
  });
  REQUIRE(station.stop(SIGINT) == 0);

  for (const char* file : {"input/positions.csv", "input/ranges.csv"}) {
    const std::vector<Words> rows = csv_rows(bed.read(file));
    CHECK(rows.size() > 400);
    for (const Words& row : rows) {
      const double value = std::stod(row.at(row.size() == 4 ? 3 : 2));
      const double stamp = std::stod(row[0]);
      REQUIRE(sent.lower_bound({value, stamp - 2e-6}) != sent.lower_bound({value, stamp + 2e-6}));
    }
  }
  CHECK_THAT(station.err(), !has_text("malformed"));
  check_replay_agrees(bed, station.out(), {"--position-sigma", "0.05", "--range-sigma", "0.15"});

  // Nobody was spoofed.
  std::set<std::string> cleared;
  for (const Words& row : csv_rows(station.out())) {
    REQUIRE(row.at(2) != "faulty");
    if (row[2] == "healthy") cleared.insert(row[1]);
  }
  CHECK(cleared.size() == 7);
}

TEST_CASE("every socket of the station is on loopback, whatever the environment says") {
  Testbed bed;
  Words command = bed.live("station");
  command.insert(command.begin(), {"env", "CYCLONEDDS_URI=<NoSuchSetting/>"});
  Child station = bed.run(command);
  const std::string port = std::to_string(page_port(station));

  Child sockets = bed.run({"ss", "--all", "--numeric", "--tcp", "--udp", "--processes"});
  SKIP_UNLESS(sockets.wait() == 0, "ss (iproute2) is missing");
  std::istringstream lines(sockets.out());
  int count = 0;
  for (std::string line; std::getline(lines, line);) {
    if (line.find("pid=" + std::to_string(station.id()) + ",") == std::string::npos) continue;
    ++count;
    CHECK_THAT(line, has_text("%lo:") || has_text("127.0.0.1:"));
  }
  CHECK(count >= 3);

  Child second = bed.run(bed.live("station", {"--page", port}));
  CHECK(second.wait() == 2);
  CHECK_THAT(second.err(), has_text("the port is taken"));
}
