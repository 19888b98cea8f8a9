#pragma once

#include <cmath>
#include <cstddef>
#include <cstdint>
#include <initializer_list>

namespace rangeguard::tools::field {

inline constexpr double full_turn = 6.283185307179586;  ///< rad

/// Random numbers from SplitMix64, which is quick to seed and the same on every platform.
class Dice {
 public:
  /// Each purpose has its own stream, so that drawing more for one leaves the others as they were.
  enum class Stream : std::uint8_t { plan, formation, errors, receivers, radios };

  Dice(std::uint64_t seed, Stream stream) : state_(8 * seed + static_cast<std::uint64_t>(stream)) {
    state_ = next();
  }

  double between(double low, double high) { return low + (high - low) * double(next() >> 11U) * 0x1p-53; }
  /// Each decade is as likely as the next.
  double spanning(double low, double high) { return low * std::pow(high / low, between(0, 1)); }
  bool chance(double probability) { return between(0, 1) < probability; }
  /// From `low` to `high`, both included.
  std::size_t whole(std::size_t low, std::size_t high) { return low + next() % (high - low + 1); }

  template <class T>
  T one_of(std::initializer_list<T> choices) {
    return choices.begin()[whole(0, choices.size() - 1)];
  }

  /// Gaussian with a sigma of one, by the polar method, which makes two at a time.
  double normal() {
    has_spare_ = !has_spare_;
    if (!has_spare_) return spare_;
    for (;;) {
      const double u = between(-1, 1);
      const double v = between(-1, 1);
      const double square = u * u + v * v;
      if (square >= 1 || square == 0) continue;
      const double stretch = std::sqrt(-2 * std::log(square) / square);
      spare_ = v * stretch;
      return u * stretch;
    }
  }

 private:
  std::uint64_t next() {
    std::uint64_t bits = state_ += 0x9e3779b97f4a7c15U;
    bits = (bits ^ (bits >> 30U)) * 0xbf58476d1ce4e5b9U;
    bits = (bits ^ (bits >> 27U)) * 0x94d049bb133111ebU;
    return bits ^ (bits >> 31U);
  }

  std::uint64_t state_;
  double spare_ = 0;
  bool has_spare_ = false;
};

}  // namespace rangeguard::tools::field
