// RTKLIB's solution files (.pos), as its solution.c writes them: a time in two fields, three coordinates, the
// quality, the number of satellites, and three standard deviations.
#include <algorithm>
#include <cmath>

#include "common/text.hpp"
#include "logs/autopilot/conventions.hpp"
#include "logs/csv/lines.hpp"
#include "logs/files/spool.hpp"
#include "logs/gnss/gps_time.hpp"
#include "logs/gnss/signs.hpp"
#include "logs/readers.hpp"

namespace rangeguard::tools {
namespace {

using Fields = std::vector<std::string_view>;

/// The separator is the user's choice, and the fields are padded with spaces.
Fields solution_fields(std::string_view line) {
  constexpr std::string_view separators = " \t,;";
  constexpr std::size_t most = 40;
  Fields fields;
  for (std::size_t start = line.find_first_not_of(separators);
       start != std::string_view::npos && fields.size() < most;) {
    const std::size_t end = line.find_first_of(separators, start);
    fields.push_back(line.substr(start, end - start));
    start = line.find_first_not_of(separators, end);
  }
  return fields;
}

/// A date and a time, or a GPS week and its seconds.
double clock_reading(const Fields& fields) {
  if (fields[0].find('/') == std::string_view::npos)
    return gps_clock(plain_number(fields[0]), plain_number(fields[1]));
  return read_clock_time(std::string(fields[0]).append(" ").append(fields[1])).value_or(no_number);
}

/// What the header says of the rows. Without one, RTKLIB's defaults hold.
class SolutionFormat {
 public:
  /// Gives the cause if the rows cannot be used.
  const char* take_comment(std::string_view line) {
    const auto has = [&](std::string_view text) { return line.find(text) != std::string_view::npos; };
    if (has("lat/lon/height=")) datum_ = has("/geodetic") ? HeightDatum::sea_level : HeightDatum::ellipsoid;
    if (has("lat/lon/height=Tokyo")) return "its datum is Tokyo; have RTKLIB write WGS84";
    if (!is_rtklib_header(line)) return nullptr;
    clock_ = solution_fields(line.substr(1))[0];
    axes_ = has("x-ecef")        ? Axes::earth_centred
            : has("e-baseline")  ? Axes::baseline
            : has("latitude(d'") ? Axes::sexagesimal
                                 : Axes::degrees;
    if (axes_ == Axes::earth_centred) null_island_.emplace(Point{});
    return nullptr;
  }

  /// Nothing if the row is cut short or is not numbers.
  std::optional<NamedSample> read(const Fields& fields, std::string_view robot) const {
    const std::size_t quality = axes_ == Axes::sexagesimal ? 9 : 5;
    const auto number = [&](std::size_t field) {
      return field < fields.size() ? plain_number(fields[field]) : no_number;
    };
    const auto degrees = [&](std::size_t field) {
      return std::copysign(std::abs(number(field)) + number(field + 1) / 60 + number(field + 2) / 3600,
                           number(field));
    };
    if (fields.size() <= quality) return std::nullopt;
    Point place = {number(2), number(3), number(4)};
    if (axes_ == Axes::sexagesimal) place = {degrees(2), degrees(5), number(8)};
    const double reading = clock_reading(fields);
    if (!std::isfinite(reading + place[0] + place[1] + place[2] + number(quality))) return std::nullopt;

    Accuracy accuracy = {std::max(stated(number(quality + 2)), stated(number(quality + 3))),
                         stated(number(quality + 4))};
    if (axes_ == Axes::earth_centred) {
      constexpr double equatorial_radius = 6'378'137;  // m; at 0 N 0 E, east is y, north is z and up is x
      place = null_island_->to_geodetic({place[1], place[2], place[0] - equatorial_radius});
      accuracy.horizontal = accuracy.vertical = std::max(accuracy.horizontal, accuracy.vertical);
    }
    constexpr double dead_reckoning = 7;
    if (number(quality) == 0 || number(quality) == dead_reckoning) place = nowhere;
    constexpr double japan_ahead = 9 * 3600;  // s
    const double time =
        clock_ == "GPST" ? unix_time_at(reading) : reading - (clock_ == "JST" ? japan_ahead : 0);
    const bool local = axes_ == Axes::baseline;
    NamedSample fix = geodetic_fix(robot, time, place, local ? HeightDatum::unknown : datum_, accuracy);
    fix.geodetic = !local;
    return fix;
  }

 private:
  enum class Axes : std::uint8_t { degrees, sexagesimal, earth_centred, baseline };

  std::string clock_ = "GPST";
  Axes axes_ = Axes::degrees;
  HeightDatum datum_ = HeightDatum::ellipsoid;
  std::optional<LocalFrame> null_island_;
};

}  // namespace

bool is_rtklib_header(std::string_view line) {
  if (line.substr(0, 1) != "%") return false;
  const Fields fields = solution_fields(line.substr(1));
  return fields.size() > 1 && is_among(fields[0], "GPST UTC JST") &&
         is_among(fields[1], "latitude(deg) latitude(d'\") x-ecef(m) e-baseline(m)");
}

bool is_rtklib_row(std::string_view line) {
  constexpr std::size_t usual_fields = 15;
  const Fields fields = solution_fields(line);
  return fields.size() >= usual_fields && fields[0].find('/') == 4 && !std::isnan(clock_reading(fields)) &&
         fields[2].find('.') != std::string_view::npos && std::abs(plain_number(fields[2])) <= 90 &&
         is_among(fields[5], "0 1 2 3 4 5 6 7");
}

void add_rtklib(const InputFile& file, Inputs& inputs) {
  const std::string robot = file.robot();
  Spool spool(file.kind, file.name, inputs.remarks);
  SolutionFormat format;
  Lines lines(file.bytes, file.name);
  bool has_header = false;
  for (std::string_view line; lines.next(line);) {
    line = trimmed(line);
    if (line.empty()) continue;
    if (line[0] == '%') {
      if (const char* cause = format.take_comment(line)) lines.fail(lines.number(), cause);
      has_header = has_header || is_rtklib_header(line);
    } else if (const std::optional<NamedSample> fix = format.read(solution_fields(line), robot)) {
      spool.add(*fix, {lines.number()});
    } else if (lines.ended()) {
      lines.fail(lines.number(),
                 quote(line) + " is not an RTKLIB solution: a time, three coordinates and a quality");
    } else {
      ++inputs.remarks.set_aside["incomplete row at the end of a file"];
    }
  }
  if (!has_header) {
    inputs.choices.push_back(
        file.name +
        " has no header. It is read as RTKLIB writes by default: GPS time, and heights above the ellipsoid.");
  }
  inputs.tables.push_back(spool.table("line"));
}

}  // namespace rangeguard::tools
