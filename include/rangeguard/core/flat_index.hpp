#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

#include "rangeguard/core/flat_array.hpp"
#include "rangeguard/core/hints.hpp"
#include "rangeguard/core/id.hpp"

namespace rangeguard::detail {

inline constexpr Index no_index = ~Index{0};

/// A hash table from a few robot ids to an index. Open addressing, so it allocates only to grow.
template <std::size_t Arity>
class FlatIndex {
 public:
  using Key = std::array<RobotId, Arity>;

  void reserve(std::size_t count) {
    if (2 * count <= cells_.size()) return;
    std::size_t capacity = 16;
    while (capacity < 2 * count) capacity *= 2;
    FlatArray<Cell> old(capacity);
    old.swap(cells_);
    for (shift_ = 64; capacity > 1; capacity /= 2) --shift_;
    for (const Cell& cell : old) {
      if (cell.index != no_index) cells_[locate(cell.key)] = cell;
    }
  }

  std::size_t size() const { return size_; }
  bool empty() const { return size_ == 0; }

  /// `no_index` when the key is absent.
  Index find(const Key& key) const { return cells_.empty() ? no_index : cells_[locate(key)].index; }

  void prefetch(const Key& key) const {
    if (!cells_.empty()) detail::prefetch(cells_[home(key)]);
  }

  void set(const Key& key, Index index) {
    if (find(key) == no_index) reserve(++size_);
    cells_[locate(key)] = {key, index};
  }

  /// The key must be present. Later cells move back into the gap, so that no tombstones pile up.
  void erase(const Key& key) {
    std::size_t gap = locate(key);
    for (std::size_t at = wrap(gap + 1); cells_[at].index != no_index; at = wrap(at + 1)) {
      if (wrap(at - home(cells_[at].key)) >= wrap(at - gap)) {
        cells_[gap] = cells_[at];
        gap = at;
      }
    }
    cells_[gap].index = no_index;
    --size_;
  }

  /// Every index k becomes `places[k]`.
  void renumber(const FlatArray<Index>& places) {
    for (Cell& cell : cells_) cell.index = cell.index == no_index ? no_index : places[cell.index];
  }

  static bool same(const Key& a, const Key& b) {
    RobotId difference = 0;  // std::array's == would call memcmp
    for (std::size_t k = 0; k < Arity; ++k) difference |= a[k] ^ b[k];
    return difference == 0;
  }

 private:
  struct Cell {
    Key key{};
    Index index = no_index;
  };

  std::size_t wrap(std::size_t at) const { return at & (cells_.size() - 1); }

  std::size_t home(const Key& key) const {
    constexpr std::uint64_t golden = 0x9E3779B97F4A7C15U;  // 2⁶⁴ over the golden ratio
    std::uint64_t hash = 0;
    for (const RobotId id : key) hash = (hash + id) * golden;
    return static_cast<std::size_t>(hash >> shift_);
  }

  std::size_t locate(const Key& key) const {
    std::size_t at = home(key);
    while (cells_[at].index != no_index && !same(cells_[at].key, key)) at = wrap(at + 1);
    return at;
  }

  FlatArray<Cell> cells_;
  std::size_t size_ = 0;
  unsigned shift_ = 0;  ///< leaves a hash as many of its top bits as number the cells
};

}  // namespace rangeguard::detail
