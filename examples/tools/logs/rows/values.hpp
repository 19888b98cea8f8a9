// Numbers and times as they are spelled in cells.
#pragma once

#include <limits>
#include <optional>
#include <string>
#include <string_view>

namespace rangeguard::tools {

inline constexpr double no_number = std::numeric_limits<double>::quiet_NaN();

/// The text without the spaces, tabs and no-break spaces around it.
std::string_view trimmed(std::string_view text);

/// The text in quotes, for a command that a user may paste into a shell.
std::string shell_word(const std::string& text);

/// Takes the text up to a separator, and the separator.
std::string_view take_item(std::string_view& rest, char separator);

std::string lower_case(std::string_view text);

/// A number as programs print it, or else NaN.
double plain_number(std::string_view text);

/// Reads the numbers of one column, with a decimal point or a decimal comma.
class NumberReader {
 public:
  /// NaN for an empty cell or a word that means one, such as "N/A". Nothing if the cell is no number.
  std::optional<double> read(std::string_view cell);

  /// Whether the column has had both decimal marks, so that one of them may have stood between thousands.
  bool mixes_marks() const { return has_point_ && has_comma_; }

 private:
  std::optional<double> read_local_spelling(std::string_view cell);

  bool has_point_ = false;
  bool has_comma_ = false;
  std::string plain_;
};

/// Unix time of an ISO 8601 date and time, in UTC if it names no zone; or the seconds of a time of day.
std::optional<double> read_clock_time(std::string_view cell);

}  // namespace rangeguard::tools
