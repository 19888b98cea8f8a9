#include "common/text.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <cstdio>

namespace rangeguard::tools {
namespace {

/// Looks past apostrophes too, so that a name which starts with one survives being written and read.
bool could_be_formula(std::string_view text) {
  const std::size_t first = text.find_first_not_of("' \t\r\n");
  if (first == std::string_view::npos) return false;
  const bool negative_number =
      text.size() > 1 && text[0] == '-' && text.find_first_not_of("0123456789", 1) == std::string_view::npos;
  return !negative_number && std::string_view("=+-@").find(text[first]) != std::string_view::npos;
}

}  // namespace

std::string printable(std::string_view text) {
  std::string out;
  unsigned char previous = 0;
  for (const char letter : text) {
    const auto byte = static_cast<unsigned char>(letter);
    const bool upper_control = previous == 0xC2 && byte >= 0x80 && byte < 0xA0;  // U+0080 to U+009F
    if (upper_control) out.pop_back();
    if (upper_control || byte < 0x20 || byte == 0x7F) {
      constexpr std::string_view hex = "0123456789abcdef";
      out += {'\\', 'x', hex[byte / 16], hex[byte % 16]};
    } else {
      out += letter;
    }
    previous = byte;
  }
  return out;
}

std::string quote(std::string_view text) {
  constexpr std::size_t longest = 80;
  return "'" + printable(text.substr(0, longest)) + (text.size() > longest ? "...'" : "'");
}

std::string listed(const std::vector<std::string>& items, std::size_t most) {
  std::string out;
  for (std::size_t i = 0; i < std::min(items.size(), most); ++i) {
    out += (i > 0 ? ", " : "") + printable(items[i]);
  }
  if (items.size() > most) out += " and " + std::to_string(items.size() - most) + " more";
  return out;
}

std::string brief(double value) {
  std::array<char, 32> digits{};
  const bool whole = std::abs(value) >= 100 && std::abs(value) < 1e13;
  std::snprintf(digits.data(), digits.size(), whole ? "%.0f" : "%.3g", value);
  return digits.data();
}

double round_up(double value) {
  const double step = std::pow(10.0, std::floor(std::log10(value)) - 1);
  return step * std::ceil(value / step - 1e-9);
}

std::string percent(double share) {
  if (share == 0 || share == 1) return share == 0 ? "0%" : "100%";
  return brief(std::clamp(std::round(1000 * share) / 10, 0.1, 99.9)) + "%";
}

std::string counted(std::uint64_t count, std::string_view noun) {
  std::string out = std::to_string(count);
  for (std::size_t at = out.size(); at > 3; at -= 3) out.insert(at - 3, ",");
  if (noun.empty()) return out;
  return out.append(" ").append(noun).append(count == 1 ? "" : "s");
}

void append_fixed(std::string& out, double value, int decimals) {
  std::array<char, 352> digits;  // the largest double has 309 before its point
  const char* begin = digits.data();
  const char* end =
      std::to_chars(digits.data(), digits.data() + digits.size(), value, std::chars_format::fixed, decimals)
          .ptr;
  const auto adds_nothing = [](char digit) { return digit == '0' || digit == '.'; };
  if (*begin == '-' && std::all_of(begin + 1, end, adds_nothing)) ++begin;
  out.append(begin, end);
}

std::string time_text(double seconds) {
  std::string out;
  append_fixed(out, seconds, 6);
  while (out.back() == '0' && out[out.size() - 2] != '.') out.pop_back();
  return out;
}

std::string csv_cell(std::string_view text) {
  const auto drives_terminal = [](char letter) {
    return letter == '\033' || letter == '\a' || letter == '\b';
  };
  if (std::any_of(text.begin(), text.end(), drives_terminal)) return csv_cell(printable(text));
  std::string cell = could_be_formula(text) ? "'" : "";
  // Spreadsheets in other locales split at semicolons and tabs.
  if (text.find_first_of(",;\t\"\r\n") == std::string_view::npos) return cell.append(text);
  for (const char letter : text) cell.append(letter == '"' ? 2 : 1, letter);
  return '"' + cell + '"';
}

std::string_view without_formula_guard(std::string_view cell) {
  return !cell.empty() && cell[0] == '\'' && could_be_formula(cell.substr(1)) ? cell.substr(1) : cell;
}

}  // namespace rangeguard::tools
