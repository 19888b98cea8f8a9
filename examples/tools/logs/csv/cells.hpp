// Splits a line into cells. The packaged CSV parsers fix the separator or the columns at compile time, or
// cannot pass over titles and comments, so this one step is written here.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace rangeguard::tools {

/// The trimmed cells of one line, with quotes as in RFC 4180.
class Cells {
 public:
  /// A space as the separator stands for any run of them. False if a quote is still open at the end.
  /// The cells point into `line` or into this object.
  bool split(std::string_view line, char separator);

  const std::vector<std::string_view>& all() const { return cells_; }
  /// How many there are up to the last that is not empty.
  std::size_t filled() const;

 private:
  bool take_quoted(std::string_view& rest, char separator);

  std::vector<std::string_view> cells_;
  std::string unquoted_;
};

}  // namespace rangeguard::tools
