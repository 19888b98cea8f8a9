#include "logs/rows/values.hpp"

#include <algorithm>
#include <array>
#include <charconv>

#include "common/text.hpp"
#include "logs/rows/units.hpp"

namespace rangeguard::tools {
namespace {

bool is_digit(char letter) {
  return letter >= '0' && letter <= '9';
}

std::optional<double> read_plain_number(std::string_view text) {
  double value = no_number;  // which it stays if the number is beyond a double's range
  const char* end = text.data() + text.size();
  if (text.empty() || std::from_chars(text.data(), end, value).ptr != end) return std::nullopt;
  return value;
}

/// Takes text from the front of a cell, piece by piece.
class Scanner {
 public:
  explicit Scanner(std::string_view text) : rest_(text) {}

  bool done() const { return rest_.empty(); }
  bool at_digit() const { return !done() && is_digit(rest_.front()); }

  bool take(std::string_view text) {
    if (rest_.substr(0, text.size()) != text) return false;
    rest_.remove_prefix(text.size());
    return true;
  }

  bool take_digits(std::size_t count, int& value) {
    if (rest_.size() < count || !std::all_of(rest_.begin(), rest_.begin() + count, is_digit)) return false;
    std::from_chars(rest_.data(), rest_.data() + count, value);
    rest_.remove_prefix(count);
    return true;
  }

  double take_fraction() {
    double digits = 0;
    double scale = 1;
    for (int digit = 0; take_digits(1, digit);) {
      if (scale > 1e12) continue;
      digits = 10 * digits + digit;
      scale *= 10;
    }
    return digits / scale;
  }

  char take_letter() {
    const char letter = rest_.front();
    rest_.remove_prefix(1);
    return letter;
  }

 private:
  std::string_view rest_;
};

/// Days since 1970 of a date such as 2024-05-17, 2024/05/17 or 20240517.
std::optional<int> take_date(Scanner& text) {
  int year = 0, month = 0, day = 0;
  const auto take_part = [&](int& part) {
    if (!text.take("-")) text.take("/");
    return text.take_digits(2, part);
  };
  if (!text.take_digits(4, year) || !take_part(month) || !take_part(day)) return std::nullopt;
  if (year < 1 || month < 1 || month > 12) return std::nullopt;
  const auto leap_days_through = [](int last) { return last / 4 - last / 100 + last / 400; };
  const auto days_before = [&](int first) {
    constexpr std::array<int, 14> in_year = {0, 0, 31, 59, 90, 120, 151, 181, 212, 243, 273, 304, 334, 365};
    return in_year[static_cast<std::size_t>(first)] + leap_days_through(first > 2 ? year : year - 1);
  };
  if (day < 1 || day > days_before(month + 1) - days_before(month)) return std::nullopt;
  return 365 * (year - 1970) - leap_days_through(1969) + days_before(month) + day - 1;
}

/// Seconds ahead of UTC.
std::optional<int> take_zone(Scanner& text) {
  text.take(" ");
  if (text.take("Z") || text.take("z") || text.take("UTC") || text.done()) return 0;
  const char sign = text.take_letter();
  int hours = 0, minutes = 0;
  if ((sign != '+' && sign != '-') || !text.take_digits(2, hours)) return std::nullopt;
  text.take(":");
  text.take_digits(2, minutes);
  return (sign == '+' ? 60 : -60) * (60 * hours + minutes);
}

/// Whether `group` stands only between thousands in the whole part of a number.
bool groups_thousands(std::string_view whole, char group) {
  for (std::size_t from_end = 1; from_end <= whole.size(); ++from_end) {
    const char letter = whole[whole.size() - from_end];
    const bool sign = from_end == whole.size() && letter == '-';
    if (!sign && (letter == group) != (from_end % 4 == 0)) return false;
  }
  return true;
}

}  // namespace

std::string_view trimmed(std::string_view text) {
  // Tabs and the Ctrl-Z that ends old DOS files are among the bytes below a space.
  const auto is_blank = [](char letter) { return static_cast<unsigned char>(letter) <= ' '; };
  const auto is_no_break = [&](std::size_t at) { return text[at] == '\xC2' && text[at + 1] == '\xA0'; };
  while (!text.empty()) {
    if (is_blank(text.front())) {
      text.remove_prefix(1);
    } else if (is_blank(text.back())) {
      text.remove_suffix(1);
    } else if (text.size() >= 2 && is_no_break(0)) {
      text.remove_prefix(2);
    } else if (text.size() >= 2 && is_no_break(text.size() - 2)) {
      text.remove_suffix(2);
    } else {
      break;
    }
  }
  return text;
}

std::string shell_word(const std::string& text) {
  std::string word = "'";
  for (const char letter : printable(text)) word += letter == '\'' ? "'\\''" : std::string(1, letter);
  return word + "'";
}

std::string_view take_item(std::string_view& rest, char separator) {
  const std::string_view item = rest.substr(0, rest.find(separator));
  rest.remove_prefix(std::min(item.size() + 1, rest.size()));
  return item;
}

std::string lower_case(std::string_view text) {
  std::string lower(text);
  for (char& letter : lower) {
    if (letter >= 'A' && letter <= 'Z') letter = static_cast<char>(letter - 'A' + 'a');
  }
  return lower;
}

double plain_number(std::string_view text) {
  return read_plain_number(text).value_or(no_number);
}

std::optional<double> NumberReader::read(std::string_view cell) {
  if (const auto value = read_plain_number(cell)) {
    has_point_ = has_point_ || cell.find('.') != std::string_view::npos;
    return value;
  }
  if (const auto value = read_local_spelling(cell)) return value;
  constexpr std::string_view words_for_nothing = "- -- ? \u2013 \u2014 na n/a #n/a <na> nat null none \\n";
  if (cell.empty() || is_among(lower_case(cell), words_for_nothing)) return no_number;
  return std::nullopt;
}

std::optional<double> NumberReader::read_local_spelling(std::string_view cell) {
  Scanner text(cell);
  plain_ = text.take("\u2212") ? "-" : "";
  text.take("+");
  char mark = 0;  // the last point or comma
  while (!text.done()) {
    const bool space = !text.at_digit() &&
                       (text.take("\u00a0") || text.take("\u202f") || text.take("'") || text.take("\u2019"));
    plain_ += space ? ' ' : text.take_letter();
    if (plain_.back() == '.' || plain_.back() == ',') mark = plain_.back();
  }
  if (std::count(plain_.begin(), plain_.end(), mark) > 1) mark = mark == '.' ? ',' : '.';  // as in 1,234,567

  const std::string_view whole = std::string_view(plain_).substr(0, plain_.find(mark));
  const auto is_grouping = [](char letter) { return letter == '.' || letter == ',' || letter == ' '; };
  if (const auto first = std::find_if(whole.begin(), whole.end(), is_grouping); first != whole.end()) {
    const char group = *first;
    if (!groups_thousands(whole, group)) return std::nullopt;
    plain_.erase(std::remove(plain_.begin(), plain_.end(), group), plain_.end());
  }
  std::replace(plain_.begin(), plain_.end(), ',', '.');
  const auto value = read_plain_number(plain_);
  if (value && mark != 0) (mark == '.' ? has_point_ : has_comma_) = true;
  return value;
}

std::optional<double> read_clock_time(std::string_view cell) {
  Scanner text(cell);
  const bool dated = cell.size() > 2 && cell[1] != ':' && cell[2] != ':';
  const std::optional<int> days = dated ? take_date(text) : 0;
  if (!days || (dated && !text.take("T") && !text.take("t") && !text.take(" "))) return std::nullopt;

  int hours = 0, minutes = 0, seconds = 0;
  if (!text.take_digits(2, hours) && !text.take_digits(1, hours)) return std::nullopt;
  for (int* part : {&minutes, &seconds}) {
    text.take(":");
    if (!text.take_digits(2, *part) || *part > 60) return std::nullopt;
  }
  const double fraction = text.take(".") || text.take(",") ? text.take_fraction() : 0;
  const std::optional<int> zone = take_zone(text);
  if (!zone || !text.done() || hours > 24) return std::nullopt;
  return 86400.0 * *days + (3600 * hours + 60 * minutes + seconds - *zone) + fraction;
}

}  // namespace rangeguard::tools
