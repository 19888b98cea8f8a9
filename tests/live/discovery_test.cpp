// The station among nodes with stock ROS 2 settings, on machines made of network namespaces.
#include <csignal>
#include <list>

#include "live/dds/network.hpp"
#include "live/drivers.hpp"
#include "live/lan.hpp"
#include "support/catch.hpp"

using namespace rangeguard::testing;

namespace {

using Host = Lan::Host;

/// The station is on the ground machine.
struct Setting {
  std::string release;
  Host nodes_host;
  Words nodes_variables;
  Words station_variables;
  std::string advice{};  ///< what the station must say, if it is not to hear the nodes
  Words flags{"--ros"};
  bool loopback_multicast = false;
};

const std::string only_localhost = "ROS_LOCALHOST_ONLY=1";
const std::string localhost_range = "ROS_AUTOMATIC_DISCOVERY_RANGE=LOCALHOST";
const std::string robot_as_peer = std::string("ROS_STATIC_PEERS=10.7.0.9;") + Lan::robot_address;
const std::string ground_as_peer = std::string("ROS_STATIC_PEERS=") + Lan::ground_address;
const std::string robot_in_uri = std::string("CYCLONEDDS_URI=<Discovery><Peers><Peer address='") +
                                 Lan::robot_address + "'/></Peers></Discovery>";

/// A station and the nodes, with one setting and one vendor.
struct Meeting {
  Meeting(const Setting& chosen, const std::string& chosen_vendor) : setting(chosen), vendor(chosen_vendor) {}

  bool start() {
    if (!lan.build()) return false;
    if (setting.loopback_multicast)
      lan.run(Host::ground, {"ip", "link", "set", "lo", "multicast", "on"}).wait();
    write_all(lan, neighbours_definitions);
    Words command = {built_tool("station"),
                     "--pose-topic",
                     "/{robot}/fix",
                     "--range-topic",
                     "/{from}/uwb",
                     "--dimension",
                     "2",
                     "--messages",
                     lan.path(),
                     "--range-fields",
                     neighbours_fields};
    command.insert(command.end(), setting.flags.begin(), setting.flags.end());
    station = &lan.run(Host::ground, command, setting.station_variables);
    nodes = &lan.run(setting.nodes_host, {RANGEGUARD_STOCK_NODE, vendor, setting.release},
                     setting.nodes_variables);
    return true;
  }

  void check() const {
    CAPTURE(vendor, setting.release, setting.nodes_host, setting.nodes_variables, setting.station_variables);
    eventually([&] {
      if (!setting.advice.empty()) return station->said(setting.advice);
      return nodes->out().find("verdicts hhhfhhh\ncorrected") != std::string::npos;
    });
    INFO(station->err() + nodes->err());
    if (setting.advice.empty()) {
      CHECK_THAT(nodes->out(), has_text("verdicts hhhfhhh\ncorrected"));
    } else {
      CHECK_THAT(station->err(), has_text("Still waiting") && has_text(setting.advice));
      CHECK(nodes->out().empty());
    }
    kill(nodes->id(), SIGINT);
    CHECK(station->stop(SIGINT) == 0);
  }

  Setting setting;
  std::string vendor;
  Lan lan;
  Child* station = nullptr;
  Child* nodes = nullptr;
};

/// Each has machines of its own, so several run at once.
bool hold_meetings(const std::vector<Setting>& settings) {
  constexpr std::size_t most_at_once = 6;
  std::list<Meeting> meetings;
  for (const Setting& setting : settings) {
    for (const char* vendor : {"fast", "cyclone"}) {
      if (!meetings.emplace_back(setting, vendor).start()) return false;
      for (; meetings.size() >= most_at_once; meetings.pop_front()) meetings.front().check();
    }
  }
  for (; !meetings.empty(); meetings.pop_front()) meetings.front().check();
  return true;
}

constexpr const char* no_namespaces = "this user cannot make network namespaces (unshare, nsenter, ip)";

}  // namespace

TEST_CASE("under --ros, default nodes get their verdicts, on this machine or another", "[discovery]") {
  SKIP_UNLESS(hold_meetings({{"humble", Host::ground, {}, {}},
                             {"humble", Host::robot, {}, {}},
                             {"jazzy", Host::ground, {}, {}},
                             {"jazzy", Host::robot, {"ROS_DOMAIN_ID=17"}, {"ROS_DOMAIN_ID=17"}},
                             {"jazzy", Host::robot, {}, {}, "", {"--ros", "--interface", "eth0"}},
                             {"humble", Host::robot, {}, {}, "", {"--interface", "eth0"}}}),
              no_namespaces);
}

TEST_CASE("under --ros, nodes that keep to their machine get their verdicts", "[discovery]") {
  SKIP_UNLESS(
      hold_meetings({{"humble", Host::ground, {only_localhost}, {only_localhost}},
                     {"humble", Host::ground, {only_localhost}, {only_localhost}, "", {"--ros"}, true},
                     {"humble", Host::ground, {only_localhost}, {}, "", {}},
                     {"jazzy", Host::ground, {only_localhost}, {only_localhost, "ROS_DISTRO=jazzy"}},
                     {"jazzy", Host::ground, {localhost_range}, {localhost_range}},
                     {"jazzy", Host::ground, {localhost_range}, {}}}),
      no_namespaces);
}

TEST_CASE("under --ros, nodes without multicast are reached by address", "[discovery]") {
  SKIP_UNLESS(hold_meetings({{"jazzy", Host::robot, {localhost_range}, {localhost_range, robot_as_peer}},
                             {"jazzy", Host::robot, {localhost_range, ground_as_peer}, {localhost_range}},
                             {"jazzy", Host::robot, {localhost_range}, {robot_in_uri}},
                             {"jazzy", Host::robot, {}, {"ROS_AUTOMATIC_DISCOVERY_RANGE=SYSTEM_DEFAULT"}}}),
              no_namespaces);
}

TEST_CASE("a station that is not to hear the nodes does not, and says what to try", "[discovery]") {
  SKIP_UNLESS(
      hold_meetings({{"jazzy", Host::robot, {}, {robot_as_peer, robot_in_uri}, "pass --ros", {}},
                     {"humble", Host::ground, {}, {}, "pass --ros", {}},
                     {"jazzy", Host::robot, {}, {"ROS_DOMAIN_ID=3"}, "in domain 3"},
                     {"jazzy", Host::robot, {}, {localhost_range}, "name the robots in ROS_STATIC_PEERS"},
                     {"humble", Host::robot, {}, {only_localhost, robot_as_peer}, "Only nodes with"},
                     {"jazzy", Host::ground, {}, {"ROS_AUTOMATIC_DISCOVERY_RANGE=OFF"}, "in domain 0"}}),
      no_namespaces);
}

TEST_CASE("settings that cannot be followed are named") {
  using rangeguard::tools::RosDiscovery;
  const auto with = [](const std::string& name, const std::string& value) {
    return RosDiscovery::from([&](const char* asked) { return asked == name ? value : ""; });
  };
  CHECK(with("ROS_LOCALHOST_ONLY", "0").range == RosDiscovery::Range::subnet);
  CHECK(with("ROS_LOCALHOST_ONLY", "0").warnings.empty());
  CHECK(with("ROS_AUTOMATIC_DISCOVERY_RANGE", "subnet").range == RosDiscovery::Range::localhost);
  CHECK_THAT(with("ROS_AUTOMATIC_DISCOVERY_RANGE", "subnet").warnings.at(0), has_text("as LOCALHOST"));
  CHECK_THAT(with("RMW_IMPLEMENTATION", "rmw_zenoh_cpp").warnings.at(0), has_text("do not speak DDS"));
  CHECK_THAT(with("ROS_DISCOVERY_SERVER", "10.7.0.2:11811").warnings.at(0), has_text("not heard"));
  CHECK_THROWS_WITH(with("ROS_STATIC_PEERS", "10.7.0.2,10.7.0.3"), has_text("semicolons"));
}
