#include "live/dds/network.hpp"

#include <fmt/core.h>
#include <ifaddrs.h>
#include <net/if.h>
#include <unistd.h>

#include <map>
#include <sstream>
#include <stdexcept>

#include "common/text.hpp"

namespace rangeguard::tools {
namespace {

using RosRange = RosDiscovery::Range;

/// Cyclone's settings are XML, in which it also expands variables and splits at commas.
bool is_plain_in_config(const std::string& text) {
  return text.find_first_of("<>&\"'$,") == std::string::npos;
}

RosRange discovery_range(const std::string& word, std::vector<std::string>& warnings) {
  const std::map<std::string, RosRange> ranges = {{"", RosRange::subnet},
                                                  {"SUBNET", RosRange::subnet},
                                                  {"LOCALHOST", RosRange::localhost},
                                                  {"OFF", RosRange::off},
                                                  {"SYSTEM_DEFAULT", RosRange::system_default}};
  if (const auto known = ranges.find(word); known != ranges.end()) return known->second;
  warnings.push_back(
      "ROS_AUTOMATIC_DISCOVERY_RANGE is " + quote(word) +
      ", not SUBNET, LOCALHOST, OFF or SYSTEM_DEFAULT. Like ROS 2, this takes it as LOCALHOST");
  return RosRange::localhost;
}

std::vector<std::string> static_peers(const std::string& list) {
  std::vector<std::string> peers;
  std::istringstream items(list);
  for (std::string peer; std::getline(items, peer, ';');) {
    if (!is_plain_in_config(peer)) {
      throw std::invalid_argument("ROS_STATIC_PEERS holds " + quote(peer) +
                                  ", which is not an address. Separate addresses with semicolons");
    }
    if (!peer.empty()) peers.push_back(peer);
  }
  return peers;
}

/// Without multicast, a process finds the others by trying each of the 120 ports that a domain has on a
/// machine. One that announces itself only by multicast is found by the next such round.
std::string unicast_discovery(const std::vector<std::string>& remote_peers) {
  std::string peers = "<Peer address=\"127.0.0.1\"/>";
  for (const std::string& peer : remote_peers) peers += "<Peer address=\"" + peer + "\"/>";
  return fmt::format(
      "<Discovery><ParticipantIndex>auto</ParticipantIndex>{}"
      "<MaxAutoParticipantIndex>119</MaxAutoParticipantIndex><Peers>{}</Peers></Discovery>",
      remote_peers.empty() ? "<SPDPInterval>2s</SPDPInterval>" : "", peers);
}

std::string general_settings(const std::string& interface, bool multicast) {
  return "<General>" +
         (interface.empty() ? "" : "<Interfaces><NetworkInterface " + interface + "/></Interfaces>") +
         (multicast ? "" : "<AllowMulticast>false</AllowMulticast>") + "</General>";
}

std::string domain_settings(const NetworkSettings& settings) {
  const std::string named = settings.interface.empty() ? "" : "name=\"" + settings.interface + "\"";
  const std::string loopback = "address=\"127.0.0.1\"";
  if (!settings.ros) {
    if (!named.empty()) return general_settings(named, true);
    return general_settings(loopback + " multicast=\"false\"", false) + unicast_discovery({});
  }
  switch (settings.ros->range) {
    case RosRange::system_default:
      return general_settings(named, true);
    case RosRange::off:  // only a process with the same tag is heard
      return general_settings(named, false) +
             fmt::format("<Discovery><Tag>rangeguard_alone_{}</Tag></Discovery>", getpid());
    case RosRange::loopback:
      return general_settings(named.empty() ? loopback : named, true) + unicast_discovery({});
    default:
      return general_settings(named, settings.ros->range == RosRange::subnet) +
             unicast_discovery(settings.ros->peers);
  }
}

std::vector<std::string> network_interfaces() {
  std::vector<std::string> names;
  ifaddrs* first = nullptr;
  if (getifaddrs(&first) != 0) return names;
  for (const ifaddrs* entry = first; entry != nullptr; entry = entry->ifa_next) {
    const bool usable = (entry->ifa_flags & (IFF_UP | IFF_LOOPBACK)) == IFF_UP && entry->ifa_addr != nullptr;
    if (usable && entry->ifa_addr->sa_family == AF_INET) names.emplace_back(entry->ifa_name);
  }
  freeifaddrs(first);
  return names;
}

}  // namespace

RosDiscovery RosDiscovery::from(const Environment& variable) {
  RosDiscovery ros;
  for (const char* name :
       {"ROS_LOCALHOST_ONLY", "ROS_AUTOMATIC_DISCOVERY_RANGE", "ROS_STATIC_PEERS", "CYCLONEDDS_URI"}) {
    if (const std::string value = variable(name); !value.empty())
      ros.variables += fmt::format("{}{}={}", ros.variables.empty() ? "" : ", ", name, quote(value));
  }
  ros.cyclone_uri = variable("CYCLONEDDS_URI");
  const std::string range = variable("ROS_AUTOMATIC_DISCOVERY_RANGE");
  if (variable("ROS_LOCALHOST_ONLY") == "1") {
    // Releases are named in alphabetical order, and those after Humble also set the range.
    const std::string release = variable("ROS_DISTRO");
    const bool after_humble = release.empty() ? !range.empty() : release > "humble";
    ros.range = after_humble ? Range::localhost : Range::loopback;
  } else {
    ros.range = discovery_range(range, ros.warnings);
    ros.peers = static_peers(variable("ROS_STATIC_PEERS"));
  }

  if (ros.range == Range::off)
    ros.warnings.emplace_back("ROS_AUTOMATIC_DISCOVERY_RANGE=OFF: no node is heard");
  if (!variable("ROS_DISCOVERY_SERVER").empty()) {
    ros.warnings.emplace_back("Cyclone DDS cannot use ROS_DISCOVERY_SERVER, so its clients are not heard");
  }
  if (variable("RMW_IMPLEMENTATION").find("zenoh") != std::string::npos) {
    ros.warnings.emplace_back("nodes on rmw_zenoh do not speak DDS, so they are not heard");
  }
  if (variable("ROS_SECURITY_ENABLE") == "true") {
    ros.warnings.emplace_back("ROS_SECURITY_ENABLE plays no part here: give the keys with --dds-config");
  }
  return ros;
}

bool NetworkSettings::loopback_only() const {
  return interface.empty() && (!ros || (ros->range == RosRange::loopback && ros->cyclone_uri.empty()));
}

std::string cyclone_config(const NetworkSettings& settings) {
  if (!is_plain_in_config(settings.interface)) {
    throw std::invalid_argument("'" + settings.interface + "' is not the name of a network interface");
  }
  if (settings.config_file.find_first_of("$,") != std::string::npos) {
    throw std::invalid_argument("Cyclone DDS cannot open a file whose path holds a comma or a dollar sign");
  }
  std::string config = "<CycloneDDS><Domain>" + domain_settings(settings) +
                       "<Internal><MaxSampleSize>4MiB</MaxSampleSize></Internal></Domain></CycloneDDS>";
  if (settings.ros && !settings.ros->cyclone_uri.empty()) config += "," + settings.ros->cyclone_uri;
  return settings.config_file.empty() ? config : config + ",file://" + settings.config_file;
}

std::string discovery_advice(const NetworkSettings& settings) {
  if (!settings.ros) {
    return fmt::format(
        "It listens on {} alone, in domain {}. To reach ROS 2 nodes, even on this machine, pass --ros.",
        settings.interface.empty() ? "loopback" : settings.interface, settings.domain);
  }
  std::string advice = fmt::format(
      "It is in domain {}, with {}. Check that `ros2 topic list` shows the topics from this shell.",
      settings.domain,
      settings.ros->variables.empty() ? "ROS 2's default discovery" : settings.ros->variables);
  if (settings.loopback_only()) return advice + " Only nodes with ROS_LOCALHOST_ONLY=1 are heard.";
  const std::vector<std::string> interfaces = network_interfaces();
  if (settings.interface.empty() && interfaces.size() > 1) {
    advice += " It uses one of the interfaces " + listed(interfaces) + ": choose with --interface.";
  }
  return advice + " Where multicast does not pass, as on many a Wi-Fi, name the robots in ROS_STATIC_PEERS.";
}

}  // namespace rangeguard::tools
