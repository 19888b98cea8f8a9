#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include "logs/rows/layout.hpp"

namespace rangeguard::tools {

/// A line read as a table's header.
struct Header {
  Shape shape;
  Layout layout;
  char separator = ',';

  /// PlotJuggler's export: a column for each field of each topic.
  bool is_wide() const {
    return !layout.missing.empty() && layout.dialect.recorded && !layout.dialect.rostopic;
  }
  bool is_complete() const { return layout.missing.empty() || is_wide(); }
};

/// The line under the separator that makes it a complete header, or else under the one that comes closest.
Header read_header(std::string_view line, const MatchOptions& options);

/// The header that a trajectory in the TUM format leaves out, if this can be its first row: a time, a
/// position and a unit quaternion, set off by spaces or tabs.
std::optional<Header> tum_header(std::string_view row, const MatchOptions& options);

bool is_comment(std::string_view line);

/// Puts a line's cells into a row, as far as `used` marks them.
void fill_row(const std::vector<std::string_view>& cells, const std::vector<std::size_t>& used, Row& row);

/// The columns that have a role, in order.
std::vector<std::size_t> columns_in(const Layout& layout);

/// How many cells a row must have to make a sample.
std::size_t cells_needed(const Layout& layout);

}  // namespace rangeguard::tools
