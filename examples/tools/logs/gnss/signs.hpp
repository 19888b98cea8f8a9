// What marks a line as a receiver's.
#pragma once

#include <string_view>

namespace rangeguard::tools {

/// A whole sentence of a kind that is read, anywhere in the line.
bool has_nmea_sentence(std::string_view line);

/// RTKLIB's line of column names.
bool is_rtklib_header(std::string_view line);

/// A solution as RTKLIB writes it by default: a date, a time, latitude, longitude, height and ten more
/// numbers.
bool is_rtklib_row(std::string_view line);

}  // namespace rangeguard::tools
