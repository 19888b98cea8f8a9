// The layouts that a ULog file defines for its topics (docs.px4.io/main/en/dev_log/ulog_file_format).
#pragma once

#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "logs/rows/binary.hpp"

namespace rangeguard::tools {

/// The text after "name:" in each format message, such as "uint64_t timestamp;float[4] q;".
using UlogFormats = std::map<std::string, std::string, std::less<>>;

class UlogDecoder {
 public:
  /// Throws std::runtime_error if a format is missing, malformed or past a limit.
  UlogDecoder(const std::string& topic, const UlogFormats& formats);

  const Shape& shape() const { return shape_; }
  /// Padding at the end of a message may be left out.
  bool fits(std::size_t size) const { return size >= needed_ && size <= size_; }
  /// `bytes` must fit.
  void decode(std::string_view bytes, Row& row) const;

 private:
  struct Field {
    std::size_t offset;
    NumberType type;
    std::size_t letters;  ///< if it is text
  };

  void add_record(std::string_view type, const std::string& path, const UlogFormats& formats,
                  std::size_t depth);
  void add_field(const std::string& name, NumberType type, std::size_t letters);
  [[noreturn]] void refuse(const std::string& cause) const;

  Shape shape_;
  std::vector<Field> fields_;
  std::size_t size_ = 0, needed_ = 0, planned_ = 0;
};

}  // namespace rangeguard::tools
