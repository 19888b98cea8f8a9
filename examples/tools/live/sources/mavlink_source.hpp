// Vehicles' positions from MAVLink over UDP, as a ground station forwards them. It never sends.
#pragma once

#include <array>
#include <map>
#include <optional>
#include <set>
#include <string>

#include "live/sources/listener.hpp"
#include "live/sources/source.hpp"
#include "logs/autopilot/sender_clock.hpp"
#include "logs/mavlink/vehicles.hpp"

namespace rangeguard::tools {

/// Positions have no stamp, since each vehicle counts time from its own start. That count gives their delays.
class MavlinkSource : public LiveSource {
 public:
  /// `address` is [HOST:]PORT.
  explicit MavlinkSource(const std::string& address) : MavlinkSource(bind_udp("--mavlink", address)) {}

  const std::string& address() const { return address_; }

  void take(std::vector<Message>& messages) override;
  void count(SetAsideCounts& counts) const override;
  std::string advice(MessageKind kind) const override;

 private:
  struct Attitude {
    Rotation turn;
    double arrival;
  };

  explicit MavlinkSource(Descriptor socket);
  void read(const MavlinkFrame& frame, const Parcel& parcel, std::vector<Message>& messages);

  std::string address_;
  Listener listener_;
  MavlinkStream stream_;
  MavlinkVehicles vehicles_;
  std::array<std::optional<Attitude>, 256> attitudes_;  ///< the latest of each system
  std::map<int, SenderClock> clocks_;
  std::set<int> systems_;
  std::optional<std::uint64_t> last_sender_;
  double last_arrival_ = 0;
};

}  // namespace rangeguard::tools
