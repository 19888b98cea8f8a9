// Version 2 of the message, which the default method sends.
#pragma once

#include <cmath>
#include <type_traits>

#include "rangeguard/agent/bytes.hpp"
#include "rangeguard/agent/packet.hpp"

namespace rangeguard::detail {

/// Times travel on this grid, in s, so that a reading has the same time in every message that carries it.
inline constexpr double wire_tick = 1.0 / 2048;
/// s, as far as 16 bits of ticks reach.
inline constexpr double wire_span = 15;

/// The layout after the version and the dimension. Where `Sample` is double, no sample is rounded.
template <int Dim, class Sample = float, class Bytes, class AnyPacket>
void transfer_v2(Bytes& bytes, AnyPacket& packet) {
  namespace most = wire_limit;
  constexpr double millimetre = 1e-3;
  constexpr double quaternion_unit = 1.0 / 16384;
  constexpr bool rounds = std::is_same_v<Sample, float>;
  const auto fixed = [&](auto& value, double unit) {
    rounds ? bytes.fixed(value, unit) : bytes.template real<double>(value, -most::bias, most::bias);
  };
  const auto recent = [&](auto& time) {
    if (!rounds) return bytes.template real<double>(time, -most::time, most::time);
    const double now = std::round(packet.time / wire_tick) * wire_tick;
    double ahead = std::round(time / wire_tick) * wire_tick - now;
    bytes.fixed(ahead, wire_tick);
    if constexpr (Bytes::reads) time = now + ahead;
  };

  bytes.varying(packet.sender);
  bytes.template real<double>(packet.time, -most::time, most::time);
  bytes.template whole<std::uint16_t>(packet.round);
  enum Part : unsigned { accuracy = 1, attitude = 2, alarm = 4 };
  unsigned parts =
      (packet.claim.accuracy.horizontal > 0 || packet.claim.accuracy.vertical > 0 ? accuracy : 0U) |
      (std::abs(packet.time - packet.attitude_time) < wire_span ? attitude : 0U) |
      (packet.alarm ? alarm : 0U);
  bytes.template whole<std::uint8_t>(parts, accuracy | attitude | alarm);

  bytes.template real<double>(packet.claim.time, never, most::time);
  for (int axis = 0; axis < Dim; ++axis)
    bytes.template real<double>(packet.claim.position[axis], -max_coordinate, max_coordinate);
  for (int axis = 0; axis < Dim; ++axis)
    bytes.template real<Sample>(packet.claim.velocity[axis], -most::speed, most::speed);
  if ((parts & accuracy) != 0) {
    bytes.template real<float>(packet.claim.accuracy.horizontal, 0, most::unknown);
    bytes.template real<float>(packet.claim.accuracy.vertical, 0, most::unknown);
  }
  if ((parts & attitude) != 0) {
    recent(packet.attitude_time);
    for (auto& component : packet.attitude) fixed(component, quaternion_unit);
  }

  bytes.template whole<std::uint8_t>(packet.verdict.status, 2);
  bytes.template whole<std::uint8_t>(packet.verdict.reason, all_reasons.size() - 1);
  for (int axis = 0; axis < Dim; ++axis)
    bytes.template real<float>(packet.verdict.correction[axis], -most::length, most::length);
  bytes.template real<float>(packet.verdict.bound_horizontal, 0, most::unknown);
  bytes.template real<float>(packet.verdict.bound_vertical, 0, most::unknown);
  bytes.template real<float>(packet.verdict.range_bias, -most::bias, most::bias);
  bytes.template real<float>(packet.range_scale, 0, most::bias);
  bytes.template real<float>(packet.range_sigma, 0, most::length);

  bytes.count(packet.radios);
  for (auto& radio : packet.radios) {
    bytes.varying(radio.id);
    for (int axis = 0; axis < Dim; ++axis) fixed(radio.offset[axis], millimetre);
  }
  bytes.count(packet.readings);
  for (auto& reading : packet.readings) {
    // One byte for a range: whether one of the sender's radios made it, then three counts.
    std::uint32_t shape = std::uint32_t{reading.names[0] != packet.sender} |
                          (reading.name_count + 3U) % 4 << 1U | unsigned{reading.value_count} << 3U |
                          unsigned{reading.model} << 5U;
    bytes.varying(shape);
    if constexpr (Bytes::reads) {
      reading = {static_cast<std::uint8_t>(shape >> 5U),
                 static_cast<std::uint8_t>((shape >> 1U) % 4 + 1),
                 static_cast<std::uint8_t>((shape >> 3U) % 4),
                 0,
                 {packet.sender}};
    }
    recent(reading.time);
    for (std::size_t k = 1 - shape % 2; k < reading.name_count; ++k) bytes.varying(reading.names[k]);
    for (std::size_t k = 0; k < reading.value_count; ++k) {
      bytes.template real<Sample>(reading.values[k], -most::length, most::length);
    }
  }
  bytes.count(packet.testimonies);
  for (auto& testimony : packet.testimonies) {
    unsigned word = unsigned{testimony.fits} | unsigned{testimony.first_hand} << 1U;
    bytes.varying(testimony.subject);
    bytes.template whole<std::uint8_t>(word, 3);
    if constexpr (Bytes::reads) testimony = {testimony.subject, (word & 1U) != 0, (word & 2U) != 0};
  }
  if constexpr (Bytes::reads) {
    packet.alarm = (parts & alarm) != 0;
    packet.claim.interval = slowest_interval;  // the sender zeroes a velocity that it no longer trusts
  }
}

}  // namespace rangeguard::detail
