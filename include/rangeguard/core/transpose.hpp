#pragma once

#include <array>
#include <cstddef>
#include <cstring>

#include "rangeguard/core/lanes.hpp"

namespace rangeguard::detail {

/// `several` is made of `Floats`, in groups of four. Lane k takes as many floats from from[k].
template <class Several, class One>
void load_lanes(Several& several, const std::array<const One*, lane_count<float>>& from) {
  auto* const bytes = reinterpret_cast<char*>(&several);
#ifdef RANGEGUARD_REGISTER_BYTES
  std::array<const void*, lane_count<float>> at;
  unrolled<lane_count<float>>([&](std::size_t k) { at[k] = from[k]; });
  unrolled<sizeof(Several) / sizeof(Floats) / 4>([&](std::size_t quad) {
    const auto row = [&](std::size_t k) { return load_quads(&at[k], 16 * quad); };
    const auto fields = transposed(row(0), row(1), row(2), row(3));
    unrolled<4>([&](std::size_t k) {
      std::memcpy(bytes + (4 * quad + k) * sizeof(Floats), &fields[k], sizeof(Floats));
    });
  });
#else
  std::memcpy(bytes, from[0], sizeof several);
#endif
}

}  // namespace rangeguard::detail
