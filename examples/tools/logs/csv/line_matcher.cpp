#include "logs/csv/line_matcher.hpp"

#include "common/text.hpp"

namespace rangeguard::tools {

bool LineMatcher::match(std::string_view line, double arrival) {
  samples_.clear();
  line = trimmed(line.substr(line.substr(0, 3) == "\xEF\xBB\xBF" ? 3 : 0));
  if (line.empty()) return true;
  if (!is_comment(line)) {
    if (!settled_) assume_plain_columns(line);
    if (match_row(line, arrival)) return settled_ = true;
  }
  const Header header = read_header(line, options_);
  if (!header.layout.missing.empty()) return is_comment(line);
  problem_ = header.layout.doubt;
  if (!problem_.empty()) return false;
  adopt(header);
  return settled_ = true;
}

bool LineMatcher::match_row(std::string_view line, double arrival) {
  if (!matcher_) {
    problem_ = quote(line) + " is neither a header nor a row of " + plain_header(options_.subject) +
               ", with or without the time";
    return false;
  }
  if (!cells_.split(line, separator_) || cells_.all().size() < cells_needed(matcher_->layout()) ||
      cells_.filled() > width_) {
    problem_ = quote(line) + " does not have " + counted(width_, "cell");
    return false;
  }
  fill_row(cells_.all(), columns_, row_);
  const bool sound = matcher_->match(row_, arrival);
  problem_ = matcher_->problem();
  samples_ = matcher_->samples();
  return sound;
}

void LineMatcher::assume_plain_columns(std::string_view line) {
  matcher_.reset();
  Header header;
  for (const RoleNames& names : roles_of(options_.subject, false, {})) {
    if (is_needed(options_.subject, names.role) || names.name == "z")
      header.shape.fields.emplace_back(names.name);
  }
  for (const char separator : {';', '\t', '|', ',', ' '}) {
    cells_.split(line, separator);
    header.separator = separator;
    if (cells_.filled() > 1) break;
  }
  std::vector<std::string>& fields = header.shape.fields;
  if (cells_.filled() + 1 == fields.size()) fields.erase(fields.begin());
  header.layout = find_layout(header.shape, options_);
  if (cells_.filled() == fields.size() && header.layout.usable()) adopt(header);
}

void LineMatcher::adopt(const Header& header) {
  matcher_.emplace(header.layout, options_);
  separator_ = header.separator;
  width_ = header.shape.fields.size();
  columns_ = columns_in(header.layout);
}

std::vector<std::string> LineMatcher::take_warnings() {
  return matcher_ ? matcher_->take_warnings() : std::vector<std::string>();
}

}  // namespace rangeguard::tools
