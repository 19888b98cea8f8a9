#include "logs/rows/encoding.hpp"

#include <iconv.h>

#include <array>
#include <cerrno>
#include <cstdint>
#include <stdexcept>

namespace rangeguard::tools {

ToUtf8::ToUtf8(const char* encoding, std::size_t unit) : unit_(unit) {
  iconv_t converter = iconv_open("UTF-8", encoding);
  if (reinterpret_cast<std::intptr_t>(converter) == -1) {
    throw std::runtime_error(std::string("this system cannot read ") + encoding + "; save the file as UTF-8");
  }
  converter_ = std::shared_ptr<void>(converter, [](void* open) { iconv_close(static_cast<iconv_t>(open)); });
}

std::size_t ToUtf8::append(std::string_view bytes, std::string& out) {
  char* from = const_cast<char*>(bytes.data());  // iconv only reads it
  std::size_t left = bytes.size();
  for (int error = 0; left >= unit_ && error != EINVAL;) {
    std::array<char, 4096> buffer;
    char* to = buffer.data();
    std::size_t room = buffer.size();
    const std::size_t result = iconv(static_cast<iconv_t>(converter_.get()), &from, &left, &to, &room);
    error = result == static_cast<std::size_t>(-1) ? errno : 0;
    out.append(buffer.data(), to);
    if (error == EILSEQ) {
      out += "\uFFFD";
      from += unit_;
      left -= unit_;
    }
  }
  return bytes.size() - left;
}

namespace {

/// No wide encoding has so long a run. A receiver's text does, even if it starts within a binary message.
bool has_run_of_ascii(std::string_view bytes) {
  constexpr std::size_t long_run = 48;
  std::size_t run = 0;
  for (const char byte : bytes) {
    run = byte >= ' ' && byte <= '~' ? run + 1 : 0;
    if (run == long_run) return true;
  }
  return false;
}

}  // namespace

std::unique_ptr<ToUtf8> wide_encoding(std::string_view start) {
  if (start.size() < 4 || has_run_of_ascii(start)) return nullptr;
  // Without a mark, the zeros beside a header's ASCII letters give the encoding away.
  std::string shape(start.substr(0, 4));
  for (char& byte : shape) byte = byte == 0 ? '0' : 'x';
  const std::string_view mark = start.substr(0, 2);
  if (shape == "xx00" || shape == "x000") return std::make_unique<ToUtf8>("UTF-32LE", 4);
  if (shape == "00xx" || shape == "000x") return std::make_unique<ToUtf8>("UTF-32BE", 4);
  if (mark == "\xFF\xFE" || shape == "x0x0") return std::make_unique<ToUtf8>("UTF-16LE", 2);
  if (mark == "\xFE\xFF" || shape == "0x0x") return std::make_unique<ToUtf8>("UTF-16BE", 2);
  return nullptr;
}

bool is_utf8(std::string_view text) {
  int owed = 0;  // continuation bytes
  for (const char letter : text) {
    const auto byte = static_cast<unsigned char>(letter);
    if ((owed > 0) != (byte >= 0x80 && byte < 0xC0) || byte == 0xC0 || byte == 0xC1 || byte > 0xF4)
      return false;
    owed = owed > 0 ? owed - 1 : (byte >= 0xC0) + (byte >= 0xE0) + (byte >= 0xF0);
  }
  return owed == 0;
}

}  // namespace rangeguard::tools
