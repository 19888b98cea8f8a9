#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <utility>

#include "rangeguard/core/hints.hpp"

namespace rangeguard::detail {

/// The latest samples of one source, in the order of their stamps. Those of a fast source are thinned out, so
/// that they always reach back for a given span.
template <class Value>
class History {
 public:
  struct Sample {
    double time = 0;
    Value value{};
  };

  std::size_t size() const { return size_; }
  /// The newest has age 0.
  const Sample& operator[](std::size_t age) const { return samples_[place(age)]; }

  void clear() { size_ = 0; }

  /// What the next `add` will touch.
  void prefetch() const {
    detail::prefetch(samples_[place(1)].time);
    detail::prefetch(samples_[place(capacity - 1)]);
  }

  /// A sample replaces one with the same stamp. `span` is in seconds.
  void add(double time, const Value& value, double span) {
    const std::size_t age = newer_than(time);
    const bool same = age < size_ && (*this)[age].time == time;
    const double spacing = span / capacity;
    const bool crowded = size_ > age + 1 && (*this)[age].time - (*this)[age + 1].time < spacing;
    if (same || (crowded && age == 0)) {
      samples_[place(age)] = {time, value};
    } else if (!crowded && age < capacity) {
      newest_ = (newest_ + 1) % capacity;
      size_ = (std::min)(size_ + 1, capacity);
      for (std::size_t k = 0; k < age; ++k) samples_[place(k)] = samples_[place(k + 1)];
      samples_[place(age)] = {time, value};
    }
  }

  /// The two samples that bracket a time, the earlier first; or the two that are nearest to doing so. A
  /// single sample is both.
  std::pair<const Sample&, const Sample&> around(double time) const {
    if (size_ == 1) return {(*this)[0], (*this)[0]};
    const std::size_t age = std::clamp(newer_than(time), std::size_t{1}, size_ - 1);
    return {(*this)[age], (*this)[age - 1]};
  }

 private:
  static constexpr std::size_t capacity = 32;

  std::size_t place(std::size_t age) const { return (newest_ + capacity - age) % capacity; }

  std::size_t newer_than(double time) const {
    std::size_t count = 0;
    while (count < size_ && (*this)[count].time > time) ++count;
    return count;
  }

  std::size_t newest_ = 0;
  std::size_t size_ = 0;
  std::array<Sample, capacity> samples_{};
};

}  // namespace rangeguard::detail
