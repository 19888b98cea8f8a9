#include "logs/files/bytes.hpp"

#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <stdexcept>

#include "common/text.hpp"

namespace rangeguard::tools {
namespace {

using SharedFile = std::shared_ptr<std::FILE>;

[[noreturn]] void fail_to_read(const std::string& path, int error = errno) {
  throw std::runtime_error("cannot read " + printable(path) + ": " + std::strerror(error));
}

SharedFile own_file(std::FILE* file, const std::string& path) {
  if (file == nullptr) fail_to_read(path);
  return {file, [](std::FILE* open) { std::fclose(open); }};
}

struct stat status_of(const SharedFile& file, const std::string& path) {
  struct stat status {};
  if (fstat(fileno(file.get()), &status) != 0) fail_to_read(path);
  if (S_ISDIR(status.st_mode)) fail_to_read(path, EISDIR);
  return status;
}

[[noreturn]] void fail_to_keep(int error = errno) {
  throw std::runtime_error(std::string("cannot write a temporary file: ") + std::strerror(error) +
                           ". Set TMPDIR to a folder with room");
}

ByteSource bytes_of(const SharedFile& file, const std::string& path) {
  const auto length = static_cast<std::uint64_t>(status_of(file, path).st_size);
  return {length, [file, length, path](std::uint64_t offset, char* buffer, std::size_t size) {
            size = static_cast<std::size_t>(std::min<std::uint64_t>(size, length - std::min(offset, length)));
            for (std::size_t done = 0; done < size;) {
              const auto got =
                  pread(fileno(file.get()), buffer + done, size - done, static_cast<off_t>(offset + done));
              if (got == 0)
                throw std::runtime_error(printable(path) + " became shorter while it was being read");
              if (got < 0 && errno != EINTR) fail_to_read(path);
              if (got > 0) done += static_cast<std::size_t>(got);
            }
            return size;
          }};
}

}  // namespace

ByteSource open_bytes(const std::string& path) {
  const SharedFile file =
      own_file(path == "-" ? fdopen(dup(STDIN_FILENO), "rb") : std::fopen(path.c_str(), "rb"), path);
  if (lseek(fileno(file.get()), 0, SEEK_CUR) >= 0) return bytes_of(file, path);
  TemporaryFile copy;
  std::array<char, 1 << 16> buffer{};
  while (const std::size_t size = std::fread(buffer.data(), 1, buffer.size(), file.get()))
    copy.append({buffer.data(), size});
  if (std::ferror(file.get()) != 0) fail_to_read(path);
  return copy.bytes();
}

TemporaryFile::TemporaryFile(const std::function<void(const std::string&)>& while_named) {
  const char* folder = std::getenv("TMPDIR");
  std::string path =
      std::string(folder != nullptr && *folder != '\0' ? folder : P_tmpdir) + "/rangeguard-XXXXXX";
  const int descriptor = mkstemp(path.data());
  if (descriptor < 0) fail_to_keep();
  const std::unique_ptr<const char, int (*)(const char*)> name(path.c_str(), unlink);
  file_ = own_file(fdopen(descriptor, "w+b"), path);
  if (while_named) while_named(path);
}

void TemporaryFile::append(std::string_view bytes) {
  if (std::fwrite(bytes.data(), 1, bytes.size(), file_.get()) != bytes.size()) fail_to_keep();
}

ByteSource TemporaryFile::bytes() {
  if (std::fflush(file_.get()) != 0) fail_to_keep();
  return bytes_of(file_, "a temporary file");
}

std::string_view ByteWindow::at(std::uint64_t offset, std::uint64_t count) {
  if (offset >= size_) return {};
  count = std::min(count, size_ - offset);
  if (offset < start_ || offset + count > start_ + held_.size()) {
    constexpr std::uint64_t least_read = 1 << 14;
    const auto wanted = static_cast<std::size_t>(std::min(count + least_read, size_ - offset));
    if (buffer_.size() < wanted) buffer_.resize(wanted);
    held_ = {buffer_.data(), source_.read(offset, buffer_.data(), wanted)};
    start_ = offset;
  }
  return held_.substr(static_cast<std::size_t>(offset - start_), static_cast<std::size_t>(count));
}

}  // namespace rangeguard::tools
