#include "logs/rows/cell_reader.hpp"

#include <algorithm>
#include <charconv>
#include <cmath>

#include "common/text.hpp"
#include "logs/rows/titles.hpp"

namespace rangeguard::tools {
namespace {

std::optional<Unit> flagged_unit(Quantity quantity, const MatchOptions& options) {
  if (quantity == Quantity::time) return options.time_unit;
  if (quantity == Quantity::length) return options.length_unit;
  return quantity == Quantity::angle ? options.angle_unit : std::nullopt;
}

/// The units that a format fixes without naming them.
std::optional<Unit> customary_unit(const Source& source, const Dialect& dialect) {
  const std::string title = lower_case(source.title);
  if (title == "__time") return Unit{};
  if (source.quantity == Quantity::time && dialect.rostopic) {
    const bool is_stamp = is_among(title.substr(title.rfind('.') + 1), "stamp time %time");
    return is_stamp ? find_unit(Quantity::time, "ns") : std::nullopt;
  }
  if (dialect.autopilot && is_among(title, "timestamp timestamp_sample"))
    return find_unit(Quantity::time, "us");
  if (dialect.raw_gps && is_among(title, "lat lon")) return find_unit(Quantity::degrees, "e7");
  if (dialect.raw_gps && is_among(title, "alt alt_ellipsoid")) return find_unit(Quantity::length, "mm");
  if (dialect.autopilot && is_among(title, "eph epv receiver.eph receiver.epv")) return Unit{};
  return std::nullopt;
}

std::string spelled_number(const Cell& cell) {
  if (const auto* whole = std::get_if<std::int64_t>(&cell)) return std::to_string(*whole);
  if (const auto* whole = std::get_if<std::uint64_t>(&cell)) return std::to_string(*whole);
  const double number = std::get<double>(cell);
  if (!(std::abs(number) < 1e18)) return "";
  std::array<char, 32> digits{};
  if (number == std::floor(number)) return std::to_string(static_cast<std::int64_t>(number));
  return {digits.data(), std::to_chars(digits.data(), digits.data() + digits.size(), number).ptr};
}

}  // namespace

CellReader::CellReader(Layout layout, const MatchOptions& options) : layout_(std::move(layout)) {
  for (std::size_t i = 0; i < role_count; ++i) {
    const std::optional<Source>& source = layout_.sources[i];
    if (!source) continue;
    const auto role = static_cast<Role>(i);
    if (source->kind == Source::Kind::each_element) repeated_.push_back(role);
    const std::optional<Unit> flagged = flagged_unit(source->quantity, options);
    std::optional<Unit> unit = source->unit ? source->unit : customary_unit(*source, layout_.dialect);
    const bool is_main = role == Role::value_0 || (role == Role::time && !layout_.dialect.message);
    if (is_main && flagged && unit && *flagged != *unit)
      warnings().push_back("the unit in " + quote(source->title) + " is used, not the flag's.");
    if (!unit) unit = flagged;
    units_[i] = unit.value_or(Unit{});
    if (role == Role::time) knows_time_unit_ = unit.has_value();
  }
}

std::size_t CellReader::start(const Row& row) {
  row_ = &row;
  element_ = 0;
  problem_.clear();
  if (!spelled_.empty()) spelled_.clear();
  std::size_t elements = repeated_.empty() ? 1 : 0;
  for (const Role role : repeated_) {
    const std::vector<std::size_t>& fields = layout_[role]->fields;
    elements = std::max(elements, fields.size() > 1 ? fields.size() : row.cells[fields[0]].size());
  }
  return elements;
}

std::optional<Cell> CellReader::cell(Role role) const {
  const std::optional<Source>& source = layout_[role];
  if (!source) return std::nullopt;
  if (source->kind == Source::Kind::constant) return std::string_view(source->title);
  if (source->kind == Source::Kind::element_number) return std::uint64_t{element_};
  std::size_t field = 0;
  std::size_t element = source->element;
  if (source->kind == Source::Kind::each_element) (source->fields.size() > 1 ? field : element) = element_;
  if (field >= source->fields.size()) return std::nullopt;
  const std::vector<Cell>& cells = row_->cells[source->fields[field]];
  return element < cells.size() ? std::optional(cells[element]) : std::nullopt;
}

bool CellReader::is_blank(Role role) const {
  const std::optional<Cell> found = cell(role);
  const auto* text = found ? std::get_if<std::string_view>(&*found) : nullptr;
  return !found || (text != nullptr && text->empty());
}

double CellReader::plain_number(Role role) {
  const std::optional<Cell> found = cell(role);
  if (!found) return no_number;
  if (!std::holds_alternative<std::string_view>(*found)) return number_in(*found);
  const auto text = std::get<std::string_view>(*found);
  NumberReader& numbers = numbers_[static_cast<std::size_t>(role)];
  const std::optional<double> number = numbers.read(text);
  if (number && !numbers.mixes_marks()) return *number;
  if (number) {
    complain(role, text,
             "is ambiguous, because the column " + quote(layout_[role]->title) +
                 " has both points and commas; save it with one decimal mark and no thousands separator");
  } else {
    complain(role, text,
             "in the column " + quote(layout_[role]->title) +
                 (layout_[role]->quantity == Quantity::time
                      ? " is not a time: give seconds, Unix time or ISO 8601 (2024-05-17T09:30:00.25Z)"
                      : " is not a number"));
  }
  return no_number;
}

void CellReader::complain(Role role, std::string_view text, const std::string& why) {
  if (role <= Role::value_2) {
    if (problem_.empty()) problem_ = quote(text) + " " + why;
    return;
  }
  const std::string warning =
      "cells of " + quote(layout_[role]->title) + " that are no plain number are not used.";
  if (std::find(warnings().begin(), warnings().end(), warning) == warnings().end())
    warnings().push_back(warning);
}

double CellReader::converted(Role role) {
  const double number = plain_number(role);
  return units_[static_cast<std::size_t>(role)].convert(layout_[role]->negated ? -number : number);
}

/// Unix times from 2001 to 2103 show their unit by their size.
Unit CellReader::guess_time_unit(double time) {
  if (guessed_time_unit_ && guessed_time_unit_->convert(time) > 1e9) return *guessed_time_unit_;
  if (!(time >= 1e12)) return {};
  for (const char* symbol : {"ms", "us", "ns"}) {
    const Unit unit = *find_unit(Quantity::time, symbol);
    if (unit.convert(time) < 1e9 || unit.convert(time) > 4.2e9) continue;
    if (!guessed_time_unit_) {
      warnings().push_back(std::string("by their size, times are read as Unix time in ") + symbol +
                           ". --time-unit says otherwise.");
    }
    return *(guessed_time_unit_ = unit);
  }
  return {};
}

double CellReader::time(Role role) {
  const std::optional<Cell> found = cell(role);
  if (!found) return no_number;
  const auto* text = std::get_if<std::string_view>(&*found);
  if (text != nullptr && text->size() > 6 &&
      (text->find(':') != std::string_view::npos || text->find('T') != std::string_view::npos)) {
    if (const std::optional<double> clock_time = read_clock_time(*text)) return *clock_time;
  }
  double time = converted(role);
  if (role != Role::time) return time;
  if (!knows_time_unit_) time = guess_time_unit(time).convert(time);
  if (!layout_[Role::nanoseconds]) return time;
  const double nanoseconds = plain_number(Role::nanoseconds);
  return time == std::floor(time) ? time + nanoseconds / 1e9 : time;
}

std::string_view CellReader::name(Role role) {
  const std::optional<Cell> found = cell(role);
  if (!found) return {};
  const auto* text = std::get_if<std::string_view>(&*found);
  if (text == nullptr) return spelled_.emplace_back(spelled_number(*found));
  const std::string_view name = without_formula_guard(*text);
  if (is_utf8(name)) return name;
  if (!legacy_) {
    legacy_.emplace("WINDOWS-1252", 1);
    warnings().emplace_back("robot names that are not UTF-8 are read as Windows-1252.");
  }
  legacy_->append(name, spelled_.emplace_back());
  return spelled_.back();
}

bool CellReader::take_units() {
  const auto unit_of = [&](Role role) -> std::optional<Unit> {
    const std::optional<Cell> found = cell(role);
    const auto* text = found ? std::get_if<std::string_view>(&*found) : nullptr;
    return text != nullptr ? find_unit(layout_[role]->quantity, letters_of(*text)) : std::nullopt;
  };
  if (!unit_of(layout_[Role::time] ? Role::time : Role::value_0)) return false;
  knows_time_unit_ = true;
  for (std::size_t i = 0; i < role_count; ++i) units_[i] = unit_of(static_cast<Role>(i)).value_or(units_[i]);
  return true;
}

}  // namespace rangeguard::tools
