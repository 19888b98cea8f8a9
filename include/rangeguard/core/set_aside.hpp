#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

namespace rangeguard {

/// Why a sample was not used.
enum class Cause : std::uint8_t {
  not_finite,     ///< NaN or infinity in a value or a time
  impossible,     ///< no sensor measures it: a range that is not positive, a coordinate beyond 1e9 m
  self_link,      ///< a measurement that names one robot twice
  unknown_robot,  ///< a measurement of a robot that has reported no position
  out_of_order,   ///< too late to be used, or an update earlier than the last
  from_future,    ///< stamped more than half a second after the update that met it
  degenerate,     ///< the geometry gives it no meaning, as when its robots coincide
  bad_message,    ///< an agent's message that is malformed, absurd or of an unknown version
  overflow,       ///< more readings waited for an update, or for positions, than there is room for
};

inline constexpr std::array<Cause, 9> all_causes = {
    Cause::not_finite,  Cause::impossible, Cause::self_link,   Cause::unknown_robot, Cause::out_of_order,
    Cause::from_future, Cause::degenerate, Cause::bad_message, Cause::overflow};

/// A few words for a person.
constexpr const char* to_string(Cause cause) {
  constexpr std::array<const char*, all_causes.size()> words = {
      "not a finite number",   "impossible value",    "links a robot to itself",
      "robot has no position", "time runs backwards", "stamped in the future",
      "robots coincide",       "unusable message",    "too many at once"};
  return words[static_cast<std::size_t>(cause)];
}

/// How many samples were set aside, by cause.
class SetAside {
 public:
  void add(Cause cause, std::uint64_t count = 1) { counts_[static_cast<std::size_t>(cause)] += count; }

  std::uint64_t operator[](Cause cause) const { return counts_[static_cast<std::size_t>(cause)]; }

  std::uint64_t total() const {
    std::uint64_t sum = 0;
    for (const std::uint64_t count : counts_) sum += count;
    return sum;
  }

 private:
  std::array<std::uint64_t, all_causes.size()> counts_{};
};

}  // namespace rangeguard
