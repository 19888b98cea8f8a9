// Gives the fields of a shape their roles, under whatever names and units people give them.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "logs/rows/field_flags.hpp"
#include "logs/rows/roles.hpp"

namespace rangeguard::tools {

/// Where a role's value comes from.
struct Source {
  enum class Kind : std::uint8_t { field, each_element, element_number, constant };

  Kind kind = Kind::field;
  std::string title;  ///< as the shape has it, or the constant
  std::vector<std::size_t> fields{};
  std::size_t element = 0;  ///< of a field that is an array
  Quantity quantity = Quantity::none;
  std::optional<Unit> unit{};  ///< if the title names one
  bool negated = false;        ///< a field of "down" gives z
};

struct Layout {
  std::array<std::optional<Source>, role_count> sources;
  Dialect dialect;
  bool geodetic = false;
  bool on_vehicle_clock = false;  ///< its time is PX4's `timestamp`, which may count from the vehicle's boot
  HeightDatum datum = HeightDatum::unknown;
  bool named_by_default = false;  ///< the first robot has `MatchOptions::default_name`

  std::size_t found = 0;             ///< how many roles have a field
  std::vector<std::string> missing;  ///< the needed roles that have none, and chosen fields that are absent
  std::string doubt;                 ///< why it cannot be used although nothing is missing
  std::vector<std::string> warnings;

  const std::optional<Source>& operator[](Role role) const { return sources[static_cast<std::size_t>(role)]; }
  std::optional<Source>& operator[](Role role) { return sources[static_cast<std::size_t>(role)]; }
  bool usable() const { return missing.empty() && doubt.empty(); }
};

Layout find_layout(const Shape& shape, const MatchOptions& options);

/// A flag to adapt, such as "--range-fields 'from=id,to=FIELD,range=FIELD'". Empty if the subject has none.
std::string flag_to_adapt(const Layout& layout, const MatchOptions& options);

/// Why a message type's layout is not usable, with its fields and a flag to adapt.
std::string explain(const Layout& layout, const Shape& shape, const MatchOptions& options);

}  // namespace rangeguard::tools
