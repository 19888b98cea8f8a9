#include "logs/csv/header.hpp"

#include <algorithm>
#include <cmath>

#include "logs/autopilot/conventions.hpp"
#include "logs/csv/cells.hpp"
#include "logs/limits.hpp"
#include "logs/rows/values.hpp"

namespace rangeguard::tools {

Header read_header(std::string_view line, const MatchOptions& options) {
  // A header may be written as a comment. One slash starts a topic's name.
  line.remove_prefix(std::min(line.find_first_not_of(is_comment(trimmed(line)) ? "#%/ " : " "), line.size()));
  std::optional<Header> closest;
  Cells cells;
  for (const char separator : {',', ';', '\t', '|', ' '}) {
    if (closest && line.find(separator) == std::string_view::npos) continue;
    cells.split(line, separator);
    Header header;
    header.separator = separator;
    if (cells.all().size() <= limits::columns)
      header.shape.fields.assign(cells.all().begin(), cells.all().end());
    header.layout = find_layout(header.shape, options);
    // A title may name the columns in a sentence, so a header set off by spaces must be mostly columns.
    if (separator == ' ' && 2 * header.layout.found <= cells.filled()) continue;
    if (header.is_complete()) return header;
    if (!closest || header.layout.found > closest->layout.found) closest = std::move(header);
  }
  return *closest;
}

std::optional<Header> tum_header(std::string_view row, const MatchOptions& options) {
  Header header = {{"", {"time", "x", "y", "z", "qx", "qy", "qz", "qw"}},
                   {},
                   row.find('\t') == std::string_view::npos ? ' ' : '\t'};
  Cells cells;
  cells.split(row, header.separator);
  if (options.subject != Subject::position || cells.filled() != header.shape.fields.size())
    return std::nullopt;
  const auto number = [&](std::size_t cell) { return plain_number(cells.all()[cell]); };
  if (std::isnan(number(0)) || !normalized({number(7), number(4), number(5), number(6)})) return std::nullopt;
  MatchOptions named = options;
  if (named.default_name.empty()) named.default_name = "1";
  header.layout = find_layout(header.shape, named);
  return header.layout.usable() ? std::optional(header) : std::nullopt;
}

bool is_comment(std::string_view line) {
  return !line.empty() && (line[0] == '#' || line[0] == '%' || line.substr(0, 2) == "//");
}

void fill_row(const std::vector<std::string_view>& cells, const std::vector<std::size_t>& used, Row& row) {
  if (!used.empty() && row.cells.size() <= used.back()) row.cells.resize(used.back() + 1);
  for (const std::size_t column : used) {
    row.cells[column].resize(1);
    row.cells[column][0] = column < cells.size() ? cells[column] : std::string_view();
  }
}

std::vector<std::size_t> columns_in(const Layout& layout) {
  std::vector<std::size_t> columns;
  for (const std::optional<Source>& source : layout.sources) {
    if (source) columns.insert(columns.end(), source->fields.begin(), source->fields.end());
  }
  std::sort(columns.begin(), columns.end());
  return columns;
}

std::size_t cells_needed(const Layout& layout) {
  std::size_t needed = 0;
  for (std::size_t role = 0; role <= static_cast<std::size_t>(Role::value_2); ++role) {
    const std::optional<Source>& source = layout.sources[role];
    if (source && source->kind == Source::Kind::field) needed = std::max(needed, source->fields[0] + 1);
  }
  return needed;
}

}  // namespace rangeguard::tools
