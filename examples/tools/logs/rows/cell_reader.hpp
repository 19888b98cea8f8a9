#pragma once

#include <array>
#include <deque>
#include <optional>
#include <string>
#include <vector>

#include "logs/rows/encoding.hpp"
#include "logs/rows/layout.hpp"
#include "logs/rows/values.hpp"

namespace rangeguard::tools {

/// Reads the cell of a role as a number in SI units, a time or a name, whether it is binary or text.
class CellReader {
 public:
  CellReader(Layout layout, const MatchOptions& options);

  const Layout& layout() const { return layout_; }
  std::vector<std::string>& warnings() { return layout_.warnings; }

  /// Starts on a row, which must stand while it is read. Says how many elements its `[]` fields have, or 1.
  std::size_t start(const Row& row);
  void move_to(std::size_t element) { element_ = element; }

  /// NaN if the role has no field, or the cell is empty or is no number.
  double number(Role role) { return layout_[role] ? converted(role) : no_number; }
  /// Of `Role::time` or `Role::recorded`.
  double time(Role role);
  /// Stands until the next row.
  std::string_view name(Role role);
  bool is_blank(Role role) const;

  /// The first cell of this row that a sample cannot do without and that could not be read, in words.
  const std::string& problem() const { return problem_; }

  /// Takes this row as the fields' units, if its time cell is one, as in "[ms]".
  bool take_units();

 private:
  std::optional<Cell> cell(Role role) const;
  double plain_number(Role role);
  double converted(Role role);
  Unit guess_time_unit(double time);
  void complain(Role role, std::string_view text, const std::string& why);

  Layout layout_;
  std::array<Unit, role_count> units_;
  bool knows_time_unit_ = false;
  std::optional<Unit> guessed_time_unit_;
  std::array<NumberReader, role_count> numbers_;
  std::vector<Role> repeated_;
  std::optional<ToUtf8> legacy_;
  std::deque<std::string> spelled_;  // names that the row does not hold as UTF-8 text
  std::string problem_;
  const Row* row_ = nullptr;
  std::size_t element_ = 0;
};

}  // namespace rangeguard::tools
