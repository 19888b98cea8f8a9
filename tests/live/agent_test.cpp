#include <csignal>
#include <memory>

#include "live/agent/datums.hpp"
#include "live/dds/ros_messages.hpp"
#include "live/field.hpp"
#include "live/node/roster.hpp"
#include "support/catch.hpp"

using namespace rangeguard::testing;

namespace {

/// The share of verdicts on robots other than f that are right, from row `first` on. None may be wrong.
double share_kept_by_others(const std::vector<Words>& rows, std::size_t first) {
  double others = 0;
  double kept = 0;
  for (std::size_t row = first; row < rows.size(); ++row) {
    const std::string& robot = rows[row].at(1);
    const std::string& status = rows[row].at(2);
    REQUIRE(status != (robot == "d" ? "healthy" : "faulty"));
    others += robot != "f";
    kept += robot != "f" && status != "unverified";
  }
  return others >= 100 ? kept / others : 0;
}

/// Flies until every verdict is right, then through `disturb_f`, and until they are right again.
void expect_others_to_keep_verdicts(Testbed& bed, Child& station,
                                    const std::function<void(Field&)>& disturb_f) {
  Field field(bed.domain());
  const auto all_right = [&] {
    return field.verdicts() == "hhhfhhh" && field.verdicts("agent") == "hhhfhhh";
  };
  REQUIRE(field.fly_until(all_right));

  // A machine that starves the processes leaves robots unverified too, so such a try is repeated.
  double kept = 0;
  for (int tries = 0; tries < 4 && kept < 0.98; ++tries) {
    const std::size_t rows_before = csv_rows(station.out()).size();
    disturb_f(field);
    REQUIRE(field.fly_until(all_right));
    field.fly_for(1);
    kept = share_kept_by_others(csv_rows(station.out()), rows_before);
  }
  CHECK(kept >= 0.98);
}

}  // namespace

TEST_CASE("the other agents keep their verdicts while one is killed and restarted") {
  Testbed bed;
  int launches = 0;
  const auto launch = [&](const std::string& robot) {
    return std::make_unique<Child>(bed.live("agent", {"--robot", robot, "--dimension", "2"}), bed,
                                   "agent" + std::to_string(++launches));
  };
  Child station = bed.run(bed.live("station", {"--agents", "--dimension", "2"}));
  std::map<std::string, std::unique_ptr<Child>> agents;
  for (const auto& [robot, position] : formation) agents[robot] = launch(robot);
  expect_others_to_keep_verdicts(bed, station, [&](Field& field) {
    REQUIRE(agents["f"]->stop(SIGKILL) == 128 + SIGKILL);
    REQUIRE(field.fly_until([&] { return field.verdicts() == "hhhfhuh"; }));
    field.fly_for(1);
    field.heard.erase("rangeguard-agent: f");
    agents["f"] = launch("f");
  });

  CHECK(agents["d"]->stop(SIGINT) == 0);
  CHECK_THAT(agents["d"]->out(), has_text(",d,faulty,"));
}

TEST_CASE("seven agents run the paper's method through loss, and while one is stopped for a time") {
  Testbed bed;
  Child station = bed.run(bed.live("station", {"--agents", "--dimension", "2", "--method", "paper"}));
  std::map<std::string, std::unique_ptr<Child>> agents;
  for (const auto& [robot, position] : formation) {
    const Words flags = {"--robot", robot, "--dimension", "2", "--method", "paper", "--loss", "0.2"};
    agents[robot] = std::make_unique<Child>(bed.live("agent", flags), bed, "agent-" + robot);
  }
  expect_others_to_keep_verdicts(bed, station, [&](Field& field) {
    REQUIRE(kill(agents["f"]->id(), SIGSTOP) == 0);
    field.fly_for(0.7);
    REQUIRE(kill(agents["f"]->id(), SIGCONT) == 0);
    field.fly_for(1);
  });
}

TEST_CASE("agents agree on a frame for NavSatFix, though the spoofed one starts far away") {
  Testbed bed;
  write_all(bed, neighbours_definitions);
  std::vector<std::unique_ptr<Child>> agents;
  for (const auto& [robot, position] : formation) {
    const Words flags = {"--robot",      robot,          "--dimension",    "2",
                         "--pose-topic", "/{robot}/fix", "--range-topic",  "/uwb",
                         "--messages",   bed.path(),     "--range-fields", neighbours_fields};
    agents.push_back(std::make_unique<Child>(bed.live("agent", flags), bed, "agent-" + robot));
  }
  Field field(bed.domain(), [&](const std::string& robot) {
    Position at = formation.at(robot);
    if (robot == "d") at[1] -= 9000;
    field.send("rt/" + robot + "/fix", fix_type, encode_fix(field.time, at));
    field.send("rt/uwb", neighbours_type, encode_neighbours(robot, field.step));
  });
  field.peer.subscribe("rt/a/corrected", fix_type, FastDdsPeer::Reliability::reliable);
  field.fly_until([&] { return field.verdicts("agent") == "hhhfhhh"; });
  INFO(agents[0]->err());
  REQUIRE(field.verdicts("agent") == "hhhfhhh");
  std::vector<Payload> fixes;
  REQUIRE(field.fly_until([&] { return !(fixes = field.peer.take("rt/a/corrected")).empty(); }));
  CHECK(metres_apart(decode_fix(fixes.back()).place, formation.at("a")) < 0.5);
  for (const auto& agent : agents) {
    if (agent != agents[3]) CHECK_THAT(agent->out(), !has_text("faulty"));
  }
}

TEST_CASE("agents go over to the frame that most of them use") {
  using namespace rangeguard::tools;
  Datums datums("a");
  CHECK_FALSE(datums.choose());
  datums.propose({47.351, 8.54, 488});
  CHECK(datums.choose() == Point{47.4, 8.5, 0});
  datums.hear("b", {47.3, 8.5, 0});
  datums.hear("c", {NAN, 8.5, 0});
  CHECK_FALSE(datums.shares_frame("b"));
  CHECK(datums.choose() == Point{47.3, 8.5, 0});
  datums.hear("spoofed", {-33.9, 151.2, 0});
  datums.propose({10, 10, 0});
  CHECK(datums.choose() == Point{47.3, 8.5, 0});
  CHECK(datums.shares_frame("b"));
  CHECK_FALSE(datums.shares_frame("spoofed"));
}

TEST_CASE("an agent's message is read back whole, and refused if it is cut anywhere") {
  using namespace rangeguard::tools;
  const Payload sent = encode(Cdr::BIG_ENDIANNESS, 12.5, std::vector<std::uint8_t>{7, 8, 9});
  Message message;
  REQUIRE(read_agent_message(sent, message));
  CHECK(std::tie(message.stamp, message.robot, message.data) == std::tuple(12.5, "world", Bytes{7, 8, 9}));
  CHECK(agent_message("world", 12.5, {7, 8, 9}).cdr == encode(Cdr::DEFAULT_ENDIAN, 12.5, message.data));
  for (auto end = sent.begin(); end != sent.end(); ++end)
    CHECK_FALSE(read_agent_message({sent.begin(), end}, message));
}

TEST_CASE("an agent's id is the FNV-1a hash of its name, and a clash is reported") {
  using namespace rangeguard::tools;
  CHECK(agent_id("foobar") == 0xbf9cf968);

  Warnings warnings;
  Roster roster(warnings);
  CHECK(roster.enrol_agent("costarring"));
  CHECK(roster.enrol_agent("costarring"));
  CHECK_FALSE(roster.enrol_agent("liquid"));
  CHECK_THAT(warnings.all().at(0), has_text("rename one"));

  Epoch epoch;
  epoch.robots.resize(2);
  epoch.robots[0].id = agent_id("costarring");
  epoch.robots[1].id = 7;
  epoch = roster.renumbered(epoch);
  CHECK(roster.names()[epoch.robots.at(0).id] == "costarring");
  CHECK(roster.names()[epoch.robots.at(1).id] == "#7");
}
