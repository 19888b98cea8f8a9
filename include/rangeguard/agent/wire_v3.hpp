// Version 3 of the message, which the paper's method sends: version 2 with its samples unrounded, so that
// both ends of a link hold the same equality, and then ADMM's iterates.
#pragma once

#include "rangeguard/agent/wire_v2.hpp"

namespace rangeguard::detail {

/// The layout after the version and the dimension.
template <int Dim, class Bytes, class AnyPacket>
void transfer_v3(Bytes& bytes, AnyPacket& packet) {
  namespace most = wire_limit;
  transfer_v2<Dim, double>(bytes, packet);
  bytes.template real<float>(packet.claim.interval, 0, most::time);

  auto& iterates = packet.iterates;
  for (int axis = 0; axis < Dim; ++axis)
    bytes.template real<double>(iterates.correction[axis], -most::length, most::length);
  bytes.template whole<std::uint8_t>(iterates.restart, 1);
  bytes.count(iterates.duals);
  for (auto& dual : iterates.duals) {
    bytes.varying(dual.tag);
    bytes.template whole<std::uint8_t>(dual.robot_count, Reading::max_names);
    if constexpr (Bytes::reads) dual.robots = {};
    for (std::size_t k = 0; k < dual.robot_count; ++k) bytes.varying(dual.robots[k]);
    bytes.template real<double>(dual.value, -most::length, most::length);
  }
}

}  // namespace rangeguard::detail
