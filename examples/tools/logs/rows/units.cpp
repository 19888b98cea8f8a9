#include "logs/rows/units.hpp"

#include <array>

namespace rangeguard::tools {
namespace {

struct NamedUnit {
  Quantity quantity;
  std::string_view words;  ///< the symbol first
  Unit unit;
};

constexpr double half_turn = 3.14159265358979323846;

constexpr std::array<NamedUnit, 16> named_units = {{
    {Quantity::time, "s sec secs second seconds", {1, 1}},
    {Quantity::time, "ms msec millis milliseconds", {1, 1e3}},
    {Quantity::time, "us \u00b5s \u03bcs usec micros microseconds", {1, 1e6}},
    {Quantity::time, "ns nsec nanos nanoseconds", {1, 1e9}},
    {Quantity::time, "min minutes", {60, 1}},
    {Quantity::length, "m metre metres meter meters", {1, 1}},
    {Quantity::length, "cm centimetres centimeters", {1, 100}},
    {Quantity::length, "mm millimetres millimeters", {1, 1000}},
    {Quantity::length, "km kilometres kilometers", {1000, 1}},
    {Quantity::length, "ft foot feet", {3048, 10000}},
    {Quantity::length, "in inch inches", {254, 10000}},
    {Quantity::angle, "rad radian radians", {1, 1}},
    {Quantity::angle, "deg \u00b0 degree degrees", {half_turn, 180}},
    {Quantity::degrees, "deg \u00b0 degree degrees", {1, 1}},
    {Quantity::degrees, "dege7 e7", {1, 1e7}},
    {Quantity::degrees, "rad radian radians", {180, half_turn}},
}};

}  // namespace

bool is_among(std::string_view word, std::string_view list) {
  if (word.empty()) return false;
  for (std::size_t at = list.find(word); at != std::string_view::npos; at = list.find(word, at + 1)) {
    const std::size_t end = at + word.size();
    if ((at == 0 || list[at - 1] == ' ') && (end == list.size() || list[end] == ' '))
      return word.find(' ') == std::string_view::npos;
  }
  return false;
}

std::optional<Unit> find_unit(Quantity quantity, std::string_view word) {
  for (const NamedUnit& named : named_units) {
    if (named.quantity == quantity && is_among(word, named.words)) return named.unit;
  }
  return std::nullopt;
}

std::vector<std::string> unit_symbols(Quantity quantity) {
  std::vector<std::string> symbols;
  for (const NamedUnit& named : named_units) {
    if (named.quantity == quantity) symbols.emplace_back(named.words.substr(0, named.words.find(' ')));
  }
  return symbols;
}

}  // namespace rangeguard::tools
