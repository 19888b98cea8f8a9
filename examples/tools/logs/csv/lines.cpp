#include "logs/csv/lines.hpp"

#include <stdexcept>
#include <utility>

#include "common/text.hpp"
#include "logs/limits.hpp"

namespace rangeguard::tools {

Lines::Lines(ByteSource bytes, std::string name) : bytes_(std::move(bytes)), name_(std::move(name)) {}

bool Lines::next(std::string_view& line) {
  if (at_ == text_.size() && !refill()) return false;
  if (after_return_ && text_[at_] == '\n' && ++at_ == text_.size() && !refill()) return false;
  if (ended_) ++number_;

  std::size_t length = 0;
  do {
    const std::string_view rest = std::string_view(text_).substr(at_);
    while (length < rest.size() && rest[length] != '\n' && rest[length] != '\r' && rest[length] != '\0')
      ++length;
    if (length > limits::line_bytes) {
      fail(number_, "the line is longer than the limit of " + counted(limits::line_bytes, "byte"));
    }
  } while (at_ + length == text_.size() && refill());

  line = std::string_view(text_).substr(at_, length);
  at_ += length;
  const char end = at_ < text_.size() ? text_[at_++] : '\0';
  ended_ = end != '\0';
  after_return_ = end == '\r';
  // Files joined end to end have a byte-order mark on a later line too.
  if (line.substr(0, 3) == "\xEF\xBB\xBF") line.remove_prefix(3);
  return true;
}

bool Lines::refill() {
  text_.erase(0, std::exchange(at_, 0));
  const std::size_t kept = text_.size();
  chunk_.resize(1 << 16);
  const std::string_view fresh(chunk_.data(), bytes_.read(offset_, chunk_.data(), chunk_.size()));
  if (offset_ == 0) wide_ = wide_encoding(fresh);
  if (wide_) {
    offset_ += wide_->append(fresh, text_);
  } else {
    offset_ += fresh.size();
    text_ += fresh;
  }
  return text_.size() > kept;
}

void Lines::fail(std::uint64_t line, const std::string& cause) const {
  throw std::runtime_error(name_ + ", line " + std::to_string(line) + ": " + cause);
}

}  // namespace rangeguard::tools
