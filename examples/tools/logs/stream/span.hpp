#pragma once

#include <cstdint>
#include <limits>

namespace rangeguard::tools {

/// The earliest and the latest of some rows.
struct Span {
  struct End {
    double time;
    std::size_t table = 0;
    std::uint64_t place = 0;
  };

  End first{std::numeric_limits<double>::infinity()};
  End last{-std::numeric_limits<double>::infinity()};
  std::uint64_t rows = 0;

  void include(const End& row) { include(Span{row, row, 1}); }
  void include(const Span& other) {
    rows += other.rows;
    if (other.first.time < first.time) first = other.first;
    if (other.last.time > last.time) last = other.last;
  }

  bool empty() const { return rows == 0; }
  bool holds(double time) const { return time >= first.time && time <= last.time; }
  double seconds() const { return last.time - first.time; }
};

}  // namespace rangeguard::tools
