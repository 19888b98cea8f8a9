#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <string_view>

#include "logs/files/bytes.hpp"
#include "logs/rows/encoding.hpp"

namespace rangeguard::tools {

/// The lines of a text file, whatever its line ends, with UTF-16 and UTF-32 turned into UTF-8.
class Lines {
 public:
  Lines(ByteSource bytes, std::string name);

  /// The line stands until the next call.
  bool next(std::string_view& line);

  std::uint64_t number() const { return number_; }
  /// False if the last line ran into the end of the file, or into the zeros that a power cut leaves.
  bool ended() const { return ended_; }

  /// Throws std::runtime_error with the file, the line and the cause.
  [[noreturn]] void fail(std::uint64_t line, const std::string& cause) const;

 private:
  bool refill();

  ByteSource bytes_;
  std::string name_;
  std::unique_ptr<ToUtf8> wide_;
  std::uint64_t offset_ = 0;
  std::string chunk_;
  std::string text_;
  std::size_t at_ = 0;
  std::uint64_t number_ = 0;
  bool ended_ = true;
  bool after_return_ = false;
};

}  // namespace rangeguard::tools
