#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace rangeguard::tools {

inline constexpr double radians_per_degree = 0.017453292519943295;

enum class Quantity : std::uint8_t { none, time, length, angle, degrees };

/// A fraction of the SI unit, or of a degree. Dividing last makes 4560 mm the very same double as 4.56 m.
struct Unit {
  double times = 1;
  double over = 1;

  double convert(double value) const { return value * times / over; }
  bool operator!=(const Unit& other) const { return times != other.times || over != other.over; }
};

/// The unit that a lower-case symbol or word stands for.
std::optional<Unit> find_unit(Quantity quantity, std::string_view word);

/// One symbol for each unit of a quantity.
std::vector<std::string> unit_symbols(Quantity quantity);

/// Whether a word is one of those in a list that is separated by spaces.
bool is_among(std::string_view word, std::string_view list);

}  // namespace rangeguard::tools
