// A record is a struct of floats and `Flags`, in groups of four. The same struct with `Floats` for `float`
// holds several, one in each lane. So links and robots are stored one by one, and any of them can be worked
// on together.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <type_traits>

#include "rangeguard/core/lanes.hpp"

namespace rangeguard::detail {

/// A set of an enum's bits, or one set in each lane of `Number`.
template <class Flag, class Number>
class Flags {
 public:
  using Holds = MaskOf<Number>;

  Holds has(Flag flag) const { return (bits_ & bit(flag)) == bit(flag); }
  /// Of a flag that is followed by one for each further role.
  Holds has(Flag first, std::size_t role) const { return has(Flag(bit(first) << role)); }
  template <class... More>
  Holds has_none(More... flags) const {
    return (bits_ & (bit(flags) | ...)) == 0;
  }

  void set(Flag flag, Holds holds) { bits_ = (bits_ & ~bit(flag)) | (all_bits(holds) & bit(flag)); }
  void set(Flag first, std::size_t role, Holds holds) { set(Flag(bit(first) << role), holds); }
  void set_in_lane(std::size_t k, Flag flag, bool holds) {
    set_lane(bits_, k, (lane(bits_, k) & ~bit(flag)) | (holds ? bit(flag) : 0));
  }
  void clear(Flag flag, Holds where) { bits_ &= ~(all_bits(where) & bit(flag)); }

 private:
  using Bits = std::conditional_t<std::is_arithmetic_v<Number>, std::int32_t, Lanes<std::int32_t>>;

  static constexpr std::int32_t bit(Flag flag) { return std::int32_t(flag); }
  static Bits all_bits(Holds holds) {
    if constexpr (std::is_arithmetic_v<Number>) {
      return -Bits{holds};
    } else {
      return holds;
    }
  }

  Bits bits_{};
};

/// An address for each lane.
template <class T>
using Each = std::array<T*, lane_count<float>>;

template <class Several>
inline constexpr std::size_t quads_in = sizeof(Several) / sizeof(Floats) / 4;

template <class Void, class One, class Several, class At>
Each<Void> addresses(const At& at) {
  static_assert(sizeof(One) % 16 == 0 && sizeof(Several) == sizeof(One) * lane_count<float>);
  static_assert(std::is_trivially_copyable_v<One> && std::is_trivially_copyable_v<Several>);
  Each<Void> each{};
  unrolled<lane_count<float>>([&](std::size_t k) { each[k] = static_cast<One*>(at(k)); });
  return each;
}

/// Lane k takes the bytes at from[k].
template <class Several>
void load_lanes(Several& several, const Each<const void>& from) {
  auto* const bytes = reinterpret_cast<char*>(&several);
#ifdef RANGEGUARD_REGISTER_BYTES
  unrolled<quads_in<Several>>([&](std::size_t quad) {
    const auto row = [&](std::size_t k) { return load_quads(&from[k], 16 * quad); };
    const auto fields = transposed(row(0), row(1), row(2), row(3));
    unrolled<4>([&](std::size_t k) {
      std::memcpy(bytes + (4 * quad + k) * sizeof(Floats), &fields[k], sizeof(Floats));
    });
  });
#else
  std::memcpy(bytes, from[0], sizeof several);
#endif
}

/// Lane k takes the record `One` that at(k) points to.
template <class One, class Several, class At>
void load_records(Several& several, const At& at) {
  load_lanes(several, addresses<const void, const One, Several>(at));
}

template <class One, class Several, class At>
void store_records(const Several& several, const At& at) {
  const auto to = addresses<void, One, Several>(at);
  const auto* const bytes = reinterpret_cast<const char*>(&several);
#ifdef RANGEGUARD_REGISTER_BYTES
  unrolled<quads_in<Several>>([&](std::size_t quad) {
    const auto field = [&](std::size_t k) {
      Floats floats;
      std::memcpy(&floats, bytes + (4 * quad + k) * sizeof floats, sizeof floats);
      return floats;
    };
    const auto rows = transposed(field(0), field(1), field(2), field(3));
    unrolled<4>([&](std::size_t k) { store_quads(rows[k], &to[k], 16 * quad); });
  });
#else
  std::memcpy(to[0], bytes, sizeof several);
#endif
}

}  // namespace rangeguard::detail
