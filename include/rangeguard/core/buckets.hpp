#pragma once

#include <cstddef>

#include "rangeguard/core/flat_array.hpp"
#include "rangeguard/core/id.hpp"
#include "rangeguard/core/slice.hpp"

namespace rangeguard::detail {

/// One list per robot, all in one flat array.
template <class T>
class Buckets {
 public:
  void reserve(std::size_t robots, std::size_t items) {
    starts_.reserve(robots + 2);
    items_.reserve(items);
  }

  /// Gives robot i a list of size_of(i) items, for the caller to write.
  template <class SizeOf>
  void shape(Index robots, const SizeOf& size_of) {
    starts_.resize(robots + 1);
    starts_[0] = 0;
    for (Index robot = 0; robot < robots; ++robot) {
      starts_[robot + 1] = starts_[robot] + static_cast<Index>(size_of(robot));
    }
    items_.resize(starts_[robots]);
  }

  /// A counting sort. `each(put)` is called twice, and calls put(robot, item) for the same items both times.
  template <class Each>
  void fill(Index robots, const Each& each) {
    starts_.assign(robots + 2, 0);
    each([&](Index robot, const T& /*item*/) { ++starts_[robot + 2]; });
    for (std::size_t k = 2; k < starts_.size(); ++k) starts_[k] += starts_[k - 1];
    items_.resize(starts_.back());
    each([&](Index robot, const T& item) { items_[starts_[robot + 1]++] = item; });
  }

  bool empty() const { return items_.empty(); }
  std::size_t size() const { return items_.size(); }

  Slice<T> operator[](Index robot) {
    return {items_.begin() + starts_[robot], items_.begin() + starts_[robot + 1]};
  }
  Slice<const T> operator[](Index robot) const {
    return {items_.begin() + starts_[robot], items_.begin() + starts_[robot + 1]};
  }

 private:
  FlatArray<Index> starts_;
  FlatArray<T> items_;
};

}  // namespace rangeguard::detail
