// What every source comes down to: rows of named fields. A source knows nothing of robots.
#pragma once

#include <cstddef>
#include <cstdint>
#include <limits>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

namespace rangeguard::tools {

/// Text points into the source's own buffer.
using Cell = std::variant<double, std::int64_t, std::uint64_t, std::string_view>;

/// NaN for text.
inline double number_in(const Cell& cell) {
  if (const auto* real = std::get_if<double>(&cell)) return *real;
  if (const auto* whole = std::get_if<std::int64_t>(&cell)) return static_cast<double>(*whole);
  if (const auto* whole = std::get_if<std::uint64_t>(&cell)) return static_cast<double>(*whole);
  return std::numeric_limits<double>::quiet_NaN();
}

/// The names that all rows of a table or a topic share.
struct Shape {
  std::string type;  ///< such as "sensor_msgs/Range"; empty for CSV
  /// Paths such as "pose.position.x", "q[0]" or "nodes[].id". One with `[]` has a cell for each element.
  std::vector<std::string> fields;
};

struct Row {
  std::vector<std::vector<Cell>> cells;  ///< for each field of the shape; none where the row lacks it

  /// Empties the row and keeps its memory.
  void reset(std::size_t fields) {
    cells.resize(fields);
    for (std::vector<Cell>& field : cells) field.clear();
  }
};

}  // namespace rangeguard::tools
