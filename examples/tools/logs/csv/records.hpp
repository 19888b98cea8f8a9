#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "logs/csv/cells.hpp"
#include "logs/csv/header.hpp"
#include "logs/csv/lines.hpp"
#include "logs/table.hpp"

namespace rangeguard::tools {

/// The structure of a CSV file: its header and separator, and the whole rows among its titles, comments,
/// blank lines and torn end. Throws std::runtime_error with the file, the line and the cause.
class Records {
 public:
  /// Reads as far as the header.
  Records(const ByteSource& bytes, const std::string& name, const MatchOptions& options, LogRemarks& remarks);

  /// Moves to the next row that has every column that is needed.
  bool next();
  const std::vector<std::string_view>& cells() const { return cells_.all(); }
  std::uint64_t line() const { return line_; }
  const Header& header() const { return header_; }

  bool is_first_row() const { return rows_ <= 1; }

  /// Takes this row as the header, if it is one, as in files that were joined end to end.
  bool adopt_repeated_header();
  /// Fails for the given cause, unless the row is one that was cut short, which is set aside.
  void reject(const std::string& cause);

  [[noreturn]] void fail(const std::string& cause) const { lines_.fail(line_, cause); }

 private:
  void find_header(const ByteSource& bytes, const std::string& name);
  void adopt(Header header);
  bool split_across_lines(std::string_view line);
  void drop_if_last(const std::string& cause);
  bool last_number_is_torn();

  Lines lines_;
  MatchOptions options_;
  LogRemarks& remarks_;
  Cells cells_;
  std::string joined_;
  Header header_;
  std::size_t needed_ = 0;  // cells, up to the last column that is needed
  std::uint64_t line_ = 0;
  std::uint64_t rows_ = 0;
  std::size_t fewest_decimals_ = std::string_view::npos;  // in the last cell of any row so far
  std::uint64_t dropped_line_ = 0;
  std::string dropped_cause_;
};

/// Whether a file starts as a table of this subject does.
bool has_csv_header(const ByteSource& bytes, const MatchOptions& options);

}  // namespace rangeguard::tools
