#include "logs/csv/cells.hpp"

#include "logs/rows/values.hpp"

namespace rangeguard::tools {
namespace {

std::string_view take_until(std::string_view& rest, char end) {
  std::size_t length = 0;
  while (length < rest.size() && rest[length] != end) ++length;
  const std::string_view taken(rest.data(), length);
  rest.remove_prefix(length);
  return taken;
}

}  // namespace

bool Cells::split(std::string_view line, char separator) {
  cells_.clear();
  unquoted_.clear();
  if (unquoted_.capacity() < line.size()) unquoted_.reserve(line.size());  // so that it never moves
  for (;; line.remove_prefix(1)) {
    while (!line.empty() && line.front() == ' ') line.remove_prefix(1);
    if (line.empty() || line.front() != '"') {
      cells_.push_back(trimmed(take_until(line, separator)));
    } else if (!take_quoted(line, separator)) {
      return false;
    }
    if (line.empty()) return true;
  }
}

bool Cells::take_quoted(std::string_view& rest, char separator) {
  const std::size_t start = unquoted_.size();
  while (true) {
    rest.remove_prefix(1);
    unquoted_ += take_until(rest, '"');
    if (rest.empty()) return false;
    rest.remove_prefix(1);
    if (rest.empty() || rest.front() != '"') break;
    unquoted_ += '"';
  }
  unquoted_ += take_until(rest, separator);
  cells_.push_back(trimmed(std::string_view(unquoted_).substr(start)));
  return true;
}

std::size_t Cells::filled() const {
  std::size_t count = cells_.size();
  while (count > 0 && cells_[count - 1].empty()) --count;
  return count;
}

}  // namespace rangeguard::tools
