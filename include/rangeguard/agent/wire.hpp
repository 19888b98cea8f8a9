#pragma once

#include "rangeguard/agent/wire_v1.hpp"
#include "rangeguard/agent/wire_v2.hpp"
#include "rangeguard/agent/wire_v3.hpp"

namespace rangeguard::detail {

template <int Dim, class Bytes, class AnyPacket>
void transfer(std::uint8_t version, Bytes& bytes, AnyPacket& packet) {
  if (version == 1) return transfer_v1<Dim>(bytes, packet);
  version == 2 ? transfer_v2<Dim>(bytes, packet) : transfer_v3<Dim>(bytes, packet);
}

template <int Dim>
void encode(const Packet<Dim>& packet, std::uint8_t version, Message& message) {
  ByteWriter bytes(message);
  bytes.whole<std::uint8_t>(version);
  bytes.whole<std::uint8_t>(Dim);
  transfer<Dim>(version, bytes, packet);
}

/// Whether the message can be used at time `now`. If not, it is counted.
template <int Dim>
bool decode(const std::uint8_t* message, std::size_t size, double now, Packet<Dim>& packet,
            SetAside& set_aside) {
  bool usable = size > 2 && message[0] >= 1 && message[0] <= 3 && message[1] == Dim;
  if (usable) {
    // What a message may leave out. The lists keep their room.
    packet.claim = {};
    packet.attitude_time = never;
    packet.radios.clear();
    packet.alarm = false;
    packet.range_scale = 1;
    packet.range_sigma = 0;
    packet.has_iterates = message[0] == 3;
    ByteReader bytes(message + 2, size - 2);
    transfer<Dim>(message[0], bytes, packet);
    usable = bytes.read_exactly();
  }
  const bool early = usable && now != never && packet.time > now + future_tolerance;
  if (!usable || early) set_aside.add(early ? Cause::from_future : Cause::bad_message);
  return usable && !early;
}

}  // namespace rangeguard::detail
