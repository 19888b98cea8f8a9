// Usage: stock_node fast|cyclone humble|jazzy
//
// Stands in for a robot team's ROS 2 nodes: DDS is set up from the environment as that release's rmw does it.
// It publishes NavSatFix and arrays of neighbours, prints what comes back, and stops after two minutes.
// It uses every interface, so it is run only inside a network namespace.
#include <dds/dds.h>
#include <dds/ddsi/ddsi_serdata.h>

#include <cstdlib>
#include <iostream>

#include "live/dds/message.hpp"
#include "live/dds/raw_topic.hpp"
#include "live/drivers.hpp"
#include "live/node/process.hpp"

namespace {

using namespace rangeguard::testing;
using namespace rangeguard::tools;

std::string variable(const char* name) {
  const char* value = std::getenv(name);
  return value == nullptr ? "" : value;
}

/// What rmw_cyclonedds asks of Cyclone DDS.
std::string cyclone_settings(const NodeSettings& node) {
  std::string xml;
  if (node.localhost_only)
    xml = "<General><Interfaces><NetworkInterface address='127.0.0.1'/></Interfaces></General>";
  if (node.localhost_range) xml = "<General><AllowMulticast>false</AllowMulticast></General>";
  if (!node.humble) {
    std::string peers = node.localhost_range ? "<Peer address='localhost'/>" : "";
    if (!node.static_peer.empty()) peers += "<Peer address='" + node.static_peer + "'/>";
    xml +=
        "<Discovery><ParticipantIndex>auto</ParticipantIndex><MaxAutoParticipantIndex>32</"
        "MaxAutoParticipantIndex>";
    xml += (peers.empty() ? "" : "<Peers>" + peers + "</Peers>") + "</Discovery>";
  }
  return "<CycloneDDS><Domain>" + xml + "</Domain></CycloneDDS>," + variable("CYCLONEDDS_URI");
}

/// As much of `FastDdsPeer` as is needed here. Its endpoints are all reliable, as ROS 2's are by default.
class CyclonePeer {
 public:
  CyclonePeer(std::uint32_t domain, const NodeSettings& node)
      : domain_(dds_create_domain(domain, cyclone_settings(node).c_str())),
        participant_(dds_create_participant(domain, nullptr, nullptr)) {}
  ~CyclonePeer() { dds_delete(domain_); }

  void advertise(const std::string& name, const std::string& type, FastDdsPeer::Reliability /*reliable*/) {
    endpoints_[name] = dds_create_writer(participant_, topic(name, type), RosQos(true).get(), nullptr);
  }
  void subscribe(const std::string& name, const std::string& type, FastDdsPeer::Reliability /*reliable*/) {
    endpoints_[name] = dds_create_reader(participant_, topic(name, type), RosQos(true).get(), nullptr);
  }
  void send(const std::string& name, const Payload& payload) { dds_write(endpoints_.at(name), &payload); }

  std::vector<Payload> take(const std::string& name) {
    std::vector<Payload> payloads;
    ddsi_serdata* sample = nullptr;
    for (dds_sample_info_t info{}; dds_takecdr(endpoints_.at(name), &sample, 1, &info, DDS_ANY_STATE) == 1;) {
      if (info.valid_data) payloads.push_back(raw_bytes(*sample));
      ddsi_serdata_unref(sample);
    }
    return payloads;
  }

 private:
  dds_entity_t topic(const std::string& name, const std::string& type) const {
    return create_raw_topic(participant_, ros_topic_name(name), ros_type_name(type));
  }

  dds_entity_t domain_;
  dds_entity_t participant_;
  std::map<std::string, dds_entity_t> endpoints_;
};

template <class Peer>
void fly(Peer&& peer) {
  constexpr auto reliable = FastDdsPeer::Reliability::reliable;
  for (const auto& [robot, position] : formation) {
    peer.advertise("rt/" + robot + "/fix", fix_type, reliable);
    peer.advertise("rt/" + robot + "/uwb", neighbours_type, reliable);
  }
  peer.subscribe("rt/diagnostics", diagnostics_type, reliable);
  peer.subscribe("rt/d/corrected", fix_type, reliable);
  for (int step = 0; step < 1200 && !stop_requested(); ++step) {
    for (const auto& [robot, position] : formation) {
      peer.send("rt/" + robot + "/fix", encode_fix(unix_seconds(), reported_position(robot)));
      peer.send("rt/" + robot + "/uwb", encode_neighbours(robot, step));
    }
    for (const Payload& payload : peer.take("rt/diagnostics")) {
      std::cout << "verdicts ";
      for (const auto& [name, status] : decode_diagnostics(payload)) {
        if (!status.hardware_id.empty()) std::cout << status.message.at(0);
      }
      std::cout << std::endl;
    }
    if (!peer.take("rt/d/corrected").empty()) std::cout << "corrected" << std::endl;
    sleep_seconds(0.1);
  }
}

}  // namespace

int main(int argc, char** argv) {
  if (argc != 3) return 2;
  NodeSettings node;
  node.humble = std::string(argv[2]) == "humble";
  const bool localhost_only = variable("ROS_LOCALHOST_ONLY") == "1";
  node.localhost_only = node.humble && localhost_only;
  node.localhost_range =
      !node.humble && (localhost_only || variable("ROS_AUTOMATIC_DISCOVERY_RANGE") == "LOCALHOST");
  if (!node.humble && !localhost_only) node.static_peer = variable("ROS_STATIC_PEERS");
  const auto domain = static_cast<std::uint32_t>(std::stoul("0" + variable("ROS_DOMAIN_ID")));
  stop_on_signals();
  if (std::string(argv[1]) == "fast") {
    fly(FastDdsPeer(domain, node));
  } else {
    fly(CyclonePeer(domain, node));
  }
}
