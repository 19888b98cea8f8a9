#include "logs/csv/records.hpp"

#include <algorithm>
#include <utility>

#include "common/text.hpp"
#include "logs/files/formats.hpp"
#include "logs/limits.hpp"
#include "logs/rows/values.hpp"

namespace rangeguard::tools {
namespace {

constexpr std::uint64_t lines_searched_for_header = 1000;
constexpr int most_lines_in_a_row = 100;
constexpr const char* torn_row = "incomplete row at the end of a file";

}  // namespace

Records::Records(const ByteSource& bytes, const std::string& name, const MatchOptions& options,
                 LogRemarks& remarks)
    : lines_(bytes, name), options_(options), remarks_(remarks) {
  if (const FileKind kind = kind_of(bytes); kind.format != Format::text && kind.format != Format::nmea)
    throw std::runtime_error(name + " is " + kind.words + ", not CSV; " + kind.advice);
  find_header(bytes, name);
}

void Records::find_header(const ByteSource& bytes, const std::string& name) {
  Header closest;
  std::string closest_text;
  std::uint64_t closest_line = 0;
  std::size_t searched = 0;  // bytes
  bool past_comments = false;
  for (std::string_view line;
       lines_.number() < lines_searched_for_header && searched < limits::line_bytes && lines_.next(line);) {
    line_ = lines_.number();
    searched += line.size();
    if (trimmed(line).empty()) continue;
    if (!is_comment(trimmed(line)) && !std::exchange(past_comments, true)) {
      if (std::optional<Header> implied = tum_header(line, options_)) {
        lines_ = Lines(bytes, name);
        return adopt(std::move(*implied));
      }
    }
    Header header = read_header(line, options_);
    if (header.is_complete()) return adopt(std::move(header));
    if (closest_line > 0 && header.layout.found <= closest.layout.found) continue;
    closest = std::move(header);
    closest_text = line;
    closest_line = line_;
  }
  if (const FileKind kind = guess_foreign_kind(bytes); kind.format != Format::text)
    throw std::runtime_error(name + " seems to be " + kind.words + ", and is not read; " + kind.advice);
  const std::string wanted =
      "a file of " + plural(options_.subject) + " starts with the header " + plain_header(options_.subject);
  if (closest_line == 0) throw std::runtime_error(name + " is empty; " + wanted);
  const std::string flag = flag_to_adapt(closest.layout, options_);
  const std::string or_roles = flag.empty() ? "" : ". Or give its columns their roles, as in " + flag;
  if (closest.layout.found == 0)
    lines_.fail(closest_line, quote(closest_text) + " is not a header; " + wanted + or_roles);
  constexpr std::size_t most_listed = 60;
  lines_.fail(closest_line, "the header " + quote(closest_text) + " has no column " +
                                listed(closest.layout.missing) + "; " + wanted + or_roles +
                                ". Its columns are " + listed(closest.shape.fields, most_listed));
}

void Records::adopt(Header header) {
  if (!header.is_wide() && !header.layout.doubt.empty()) fail(header.layout.doubt);
  header_ = std::move(header);
  needed_ = header_.is_wide() ? header_.shape.fields.size() : cells_needed(header_.layout);
}

bool Records::next() {
  for (std::string_view line; lines_.next(line);) {
    line_ = lines_.number();
    if (is_comment(trimmed(line))) continue;
    const bool closed = split_across_lines(line);
    if (closed && cells_.filled() == 0) continue;
    if (!closed || cells_.all().size() < needed_) {
      drop_if_last("the row has " + counted(cells_.all().size(), "cell") + " where the header has " +
                   std::to_string(header_.shape.fields.size()));
    } else if (!dropped_cause_.empty()) {
      lines_.fail(dropped_line_, dropped_cause_);
    } else if (cells_.filled() > header_.shape.fields.size()) {
      fail("the row has " + counted(cells_.filled(), "cell") + " where the header has " +
           std::to_string(header_.shape.fields.size()) + "; a name or a decimal comma may need quotes");
    } else if (last_number_is_torn()) {
      ++remarks_.set_aside[torn_row];
    } else {
      return true;
    }
  }
  return false;
}

void Records::reject(const std::string& cause) {
  if (lines_.ended() || rows_ < 2) fail(cause);
  ++remarks_.set_aside[torn_row];
}

/// A short row is a torn end or a footer if no whole row follows it, and an error otherwise.
void Records::drop_if_last(const std::string& cause) {
  if (rows_ == 0) fail(lines_.ended() ? cause : cause + "; it is cut short, or holds a zero byte");
  ++remarks_.set_aside[torn_row];
  const bool may_restart = !lines_.ended();  // as a logger does after a power cut
  if (may_restart || !dropped_cause_.empty()) return;
  dropped_line_ = line_;
  dropped_cause_ = cause;
}

bool Records::split_across_lines(std::string_view line) {
  if (cells_.split(line, header_.separator)) return true;
  if (!lines_.ended()) return false;
  joined_ = line;
  for (int count = 1; count < most_lines_in_a_row && joined_.size() <= limits::line_bytes; ++count) {
    if (!lines_.next(line)) break;
    if (cells_.split(joined_.append("\n").append(line), header_.separator)) return true;
  }
  fail("a quote opens here and never closes");
}

/// Many files just lack their last line end. But if every other row has more decimals, this one lost some.
bool Records::last_number_is_torn() {
  const std::string_view last = cells_.all().back();
  std::size_t digits = 0;
  while (digits < last.size() && last[last.size() - 1 - digits] >= '0' &&
         last[last.size() - 1 - digits] <= '9') {
    ++digits;
  }
  const char before = digits < last.size() ? last[last.size() - 1 - digits] : ' ';
  const std::size_t decimals = before == '.' || before == ',' ? digits : 0;
  constexpr std::uint64_t rows_for_a_habit = 5;
  const bool used = cells_.all().size() == needed_ && !(header_.is_wide() && last.empty());
  const bool has_habit = rows_ >= rows_for_a_habit && fewest_decimals_ != std::string_view::npos;
  if (!lines_.ended() && used && has_habit && decimals < fewest_decimals_) return true;
  if (digits > 0) fewest_decimals_ = std::min(fewest_decimals_, decimals);
  ++rows_;
  return false;
}

bool Records::adopt_repeated_header() {
  Header again = {{"", {cells().begin(), cells().end()}}, {}, header_.separator};
  again.layout = find_layout(again.shape, options_);
  if (!again.layout.missing.empty() || again.layout.geodetic != header_.layout.geodetic) return false;
  adopt(std::move(again));
  return true;
}

bool has_csv_header(const ByteSource& bytes, const MatchOptions& options) {
  constexpr std::uint64_t most_titles = 20;  // lines
  Lines lines(bytes, "");
  for (std::string_view line; lines.number() < most_titles && lines.next(line);) {
    if (read_header(line, options).is_complete()) return true;
  }
  return false;
}

}  // namespace rangeguard::tools
