// A second vendor's end of the wire. It sends and receives raw CDR, so it shares no code with the programs.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <vector>

namespace rangeguard::testing {

using Payload = std::vector<std::uint8_t>;

/// The discovery settings of a ROS 2 node.
struct NodeSettings {
  bool humble = false;           ///< else Jazzy
  bool localhost_only = false;   ///< Humble's ROS_LOCALHOST_ONLY
  bool localhost_range = false;  ///< Jazzy's ROS_AUTOMATIC_DISCOVERY_RANGE=LOCALHOST
  std::string static_peer;
};

/// A Fast DDS participant. Names are DDS's own.
class FastDdsPeer {
 public:
  enum class Reliability : std::uint8_t { best_effort, reliable };

  /// On loopback, without multicast or shared memory; or, only inside a network namespace, as `node`.
  explicit FastDdsPeer(std::uint32_t domain, const std::optional<NodeSettings>& node = std::nullopt);
  ~FastDdsPeer();

  void advertise(const std::string& topic, const std::string& type, Reliability reliability);
  void subscribe(const std::string& topic, const std::string& type, Reliability reliability);
  /// Whether each of its writers and readers has found a partner.
  bool matched() const;

  void send(const std::string& topic, Payload payload);
  std::vector<Payload> take(const std::string& topic);

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace rangeguard::testing
