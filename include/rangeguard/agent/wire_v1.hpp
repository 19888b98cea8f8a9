// Version 1 of the message, which earlier releases send. Every agent and tally reads it.
#pragma once

#include "rangeguard/agent/bytes.hpp"
#include "rangeguard/agent/packet.hpp"

namespace rangeguard::detail {

/// The layout after the version and the dimension.
template <int Dim, class Bytes, class AnyPacket>
void transfer_v1(Bytes& bytes, AnyPacket& packet) {
  namespace most = wire_limit;
  const auto vector = [&](auto& values, double limit) {
    for (int axis = 0; axis < Dim; ++axis) bytes.template real<double>(values[axis], -limit, limit);
  };

  bytes.template whole<std::uint32_t>(packet.sender);
  bytes.template real<double>(packet.time, -most::time, most::time);
  bytes.template whole<std::uint16_t>(packet.round);

  bytes.template real<double>(packet.claim.time, never, most::time);
  vector(packet.claim.position, max_coordinate);
  vector(packet.claim.velocity, most::speed);
  bytes.template real<float>(packet.claim.velocity_variance, 0, square(most::length));
  bytes.template real<float>(packet.claim.interval, 0, most::time);

  vector(packet.verdict.correction, most::length);
  // The state of earlier releases' methods, which is checked and not used.
  Vector<Dim> step = Vector<Dim>::Zero();
  double zero = 0;
  bool no = false;
  vector(step, most::length);
  bytes.template real<float>(zero, 0, square(most::length));
  bytes.template real<float>(zero, 0, square(most::length));
  bytes.template real<float>(zero, -most::bias, most::bias);
  bytes.template whole<std::uint8_t>(no);
  bytes.template whole<std::uint8_t>(no, 1);
  bytes.template whole<std::uint8_t>(no, 1);
  bytes.template whole<std::uint8_t>(no, 1);
  bytes.template whole<std::uint8_t>(no, 1);

  bytes.template whole<std::uint8_t>(packet.verdict.status, 2);
  bytes.template real<float>(packet.verdict.bound_horizontal, 0, most::unknown);
  bytes.template real<float>(packet.verdict.bound_vertical, 0, most::unknown);
  bytes.template real<float>(packet.verdict.range_bias, -most::bias, most::bias);

  bytes.count(packet.readings);
  for (auto& reading : packet.readings) {
    int others = reading.name_count - 1;
    bytes.template whole<std::uint8_t>(reading.model);
    bytes.template whole<std::uint8_t>(others, Reading::max_names - 1);
    bytes.template whole<std::uint8_t>(reading.value_count, Reading::max_values);
    bytes.template real<double>(reading.time, -most::time, most::time);
    if constexpr (Bytes::reads) {
      reading.name_count = static_cast<std::uint8_t>(others + 1);
      reading.names = {packet.sender};
    }
    for (std::size_t k = 1; k < reading.name_count; ++k)
      bytes.template whole<std::uint32_t>(reading.names[k]);
    for (std::size_t k = 0; k < reading.value_count; ++k) {
      bytes.template real<double>(reading.values[k], -most::length, most::length);
    }
  }
  bytes.count(packet.testimonies);
  for (auto& testimony : packet.testimonies) {
    bytes.template whole<std::uint32_t>(testimony.subject);
    bytes.template whole<std::uint8_t>(testimony.fits, 1);
    bytes.template whole<std::uint8_t>(testimony.first_hand, 1);
  }
  if constexpr (Bytes::reads) {
    const Status status = packet.verdict.status;
    packet.verdict.reason = status == Status::healthy  ? Reason::none
                            : status == Status::faulty ? Reason::position_error
                                                       : Reason::too_few_links;
  }
}

}  // namespace rangeguard::detail
