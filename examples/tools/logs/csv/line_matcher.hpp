#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "logs/csv/cells.hpp"
#include "logs/csv/header.hpp"
#include "logs/rows/matcher.hpp"

namespace rangeguard::tools {

/// Makes samples of CSV lines one at a time, as a radio prints them. Any line may be a header, since a
/// listener can join late and a radio can restart. Until one comes, lines have the plain columns, with or
/// without the time: "from,to,range" or "time,from,to,range".
class LineMatcher {
 public:
  explicit LineMatcher(MatchOptions options) : options_(std::move(options)) {}

  /// False if the line is malformed; `problem` then says why. A header, a comment or a blank line is sound
  /// and has no samples. `arrival` is the time of a row that has none.
  bool match(std::string_view line, double arrival);

  /// They point into the line.
  const std::vector<NamedSample>& samples() const { return samples_; }
  const std::string& problem() const { return problem_; }
  std::vector<std::string> take_warnings();

 private:
  bool match_row(std::string_view line, double arrival);
  void assume_plain_columns(std::string_view line);
  void adopt(const Header& header);

  MatchOptions options_;
  std::optional<Matcher> matcher_;
  bool settled_ = false;  // by a header, or by a sound row
  char separator_ = ',';
  std::size_t width_ = 0;
  std::vector<std::size_t> columns_;
  Cells cells_;
  Row row_;
  std::vector<NamedSample> samples_;
  std::string problem_;
};

}  // namespace rangeguard::tools
