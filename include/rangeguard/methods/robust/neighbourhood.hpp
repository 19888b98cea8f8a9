#pragma once

#include <array>
#include <cstdint>

#include "rangeguard/core/id.hpp"
#include "rangeguard/core/slice.hpp"

namespace rangeguard::detail {

/// The robots around one, breadth first. Work on clusters keeps to these, so its cost does not grow with the
/// swarm.
class Neighbourhood {
 public:
  static constexpr Index most = 48;
  static constexpr Index outside = most;

  /// Up to `count` robots for which admit(robot) holds. The seed is the first.
  template <class AnySystem, class Admit>
  Neighbourhood(const AnySystem& system, Index seed, Index count, const Admit& admit) {
    places_.fill(outside);
    const auto reach = [&](Index robot) {
      if (size_ == count || place_of(robot) != outside || !admit(robot)) return;
      places_[slot_of(robot)] = static_cast<std::uint8_t>(size_);
      members_[size_++] = robot;
    };
    reach(seed);
    for (Index next = 0; next < size_ && size_ < count; ++next)
      system.for_each_neighbour(members_[next], reach);
  }

  Index size() const { return size_; }
  Index operator[](Index place) const { return members_[place]; }
  Slice<const Index> members() const { return {members_.data(), members_.data() + size_}; }
  Index place_of(Index robot) const { return places_[slot_of(robot)]; }

 private:
  /// A hash table with open addressing.
  std::uint8_t slot_of(Index robot) const {
    auto slot = static_cast<std::uint8_t>(robot);
    while (places_[slot] != outside && members_[places_[slot]] != robot) ++slot;
    return slot;
  }

  Index size_ = 0;
  std::array<Index, most> members_{};
  std::array<std::uint8_t, 256> places_{};
};

}  // namespace rangeguard::detail
