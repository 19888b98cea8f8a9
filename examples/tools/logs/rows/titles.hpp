// Reads a field's title: its name, its unit, and the array that it belongs to.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "logs/rows/row.hpp"
#include "logs/rows/units.hpp"

namespace rangeguard::tools {

/// The text in lower case, without spaces and punctuation.
std::string letters_of(std::string_view text);

/// A title read as a name and a unit: "Range [mm]", "range_mm" and "rangeMm" all give "range" and "mm".
struct Title {
  explicit Title(std::string_view text);

  /// The last word is a unit only if it is one of this quantity. What stands in brackets always is.
  const std::string& name(Quantity quantity) const { return has_unit(quantity) ? start_ : whole_; }
  std::string unit(Quantity quantity) const { return has_unit(quantity) ? end_ : ""; }

 private:
  bool has_unit(Quantity quantity) const;

  std::string start_, end_, whole_;
  bool bracketed_ = false;
};

/// A field, or the numbered fields that a path with `[]` stands for.
struct Candidate {
  std::string path;
  std::string array;  ///< "nodes[]." for "nodes[].id"; empty unless it lies within an array of records
  Title title;        ///< of the path after `array`
  std::vector<std::size_t> fields;

  bool repeats() const { return path.find("[]") != std::string::npos; }
};

/// Every field of a shape, and "a[].b" for fields such as "a[0].b" and "a[1].b". `prefix` is no part of
/// titles.
std::vector<Candidate> candidates_in(const Shape& shape, std::string_view prefix);

/// The fields that a user's path stands for. Letter case and punctuation count only to break a tie, and `[]`
/// also stands for the number in "a[0].b", "a0.b" or "a.0.b".
std::vector<std::size_t> fields_at(const Shape& shape, std::string_view path, std::string_view prefix);

/// Takes the number out of "a[3].b", which leaves "a[].b".
std::optional<std::size_t> take_element(std::string& path);

}  // namespace rangeguard::tools
