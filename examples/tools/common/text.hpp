// Numbers and users' text, as they go into messages and CSV files.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace rangeguard::tools {

/// The text with its control characters spelled out, so that it cannot drive a terminal.
std::string printable(std::string_view text);

/// The text in quotes, printable, and shortened if it is long.
std::string quote(std::string_view text);

/// "a, b, c and 4 more", each item printable.
std::string listed(const std::vector<std::string>& items, std::size_t most = 8);

/// A number to three significant digits, or whole if it has more.
std::string brief(double value);

/// A positive number rounded up to two significant digits, as one to advise.
double round_up(double value);

/// A share from 0 to 1 as "12.5%". It never rounds to none or to all.
std::string percent(double share);

/// "1 row", "12,345 rows".
std::string counted(std::uint64_t count, std::string_view noun);

/// Seconds to the microsecond, without needless zeros: "12.0", "1684138632.70177".
std::string time_text(double seconds);

void append_fixed(std::string& out, double value, int decimals);

/// The text as one CSV cell. What a spreadsheet would run as a formula gets a leading apostrophe, and
/// what a terminal would obey is spelled out.
std::string csv_cell(std::string_view text);

/// Takes off the apostrophe that `csv_cell` puts on.
std::string_view without_formula_guard(std::string_view cell);

}  // namespace rangeguard::tools
