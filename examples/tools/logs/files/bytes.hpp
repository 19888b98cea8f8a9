#pragma once

#include <cstddef>
#include <cstdint>
#include <cstdio>
#include <functional>
#include <memory>
#include <string>
#include <string_view>

namespace rangeguard::tools {

struct ByteSource {
  std::uint64_t size = 0;
  /// Copies up to `count` bytes from `offset`, and says how many. Fewer than asked for means the end.
  std::function<std::size_t(std::uint64_t offset, char* buffer, std::size_t count)> read;
};

/// A file at the length that it has now. A pipe, or "-" for standard input, is first copied to a temporary
/// file, because a log is read more than once. Throws std::runtime_error with the path and the cause.
ByteSource open_bytes(const std::string& path);

/// A file in TMPDIR that has no name, and so is gone when the last of its readers is, however the program
/// ends.
class TemporaryFile {
 public:
  /// `while_named` may open it by its path. Throws std::runtime_error, as `append` does on a full disk.
  explicit TemporaryFile(const std::function<void(const std::string&)>& while_named = nullptr);

  void append(std::string_view bytes);
  /// What has been appended so far.
  ByteSource bytes();

 private:
  std::shared_ptr<std::FILE> file_;
};

/// Any part of a file or of some memory, without a copy for each.
class ByteWindow {
 public:
  explicit ByteWindow(ByteSource source) : source_(std::move(source)), size_(source_.size) {}
  explicit ByteWindow(std::string_view memory) : size_(memory.size()), held_(memory) {}
  ByteWindow(const ByteWindow&) = delete;
  ByteWindow& operator=(const ByteWindow&) = delete;

  std::uint64_t size() const { return size_; }
  /// Fewer bytes at the end. They stand until the next call.
  std::string_view at(std::uint64_t offset, std::uint64_t count);

 private:
  ByteSource source_;
  std::uint64_t size_;
  std::string buffer_;
  std::string_view held_;
  std::uint64_t start_ = 0;
};

}  // namespace rangeguard::tools
