// What every file comes down to: tables of samples, which can be read any number of times.
#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <stdexcept>
#include <string>

#include "logs/remarks.hpp"
#include "logs/rows/named_sample.hpp"

namespace rangeguard::tools {

/// Gives a table's samples in the order of its file, whatever their times.
class TableReader {
 public:
  virtual ~TableReader() = default;
  virtual bool next(NamedSample& sample) = 0;
};

struct Table {
  SampleKind kind = SampleKind::position;  ///< a table of positions may hold attitudes too
  std::string name;                        ///< printable
  std::string place_word;                  ///< what `NamedSample::place` counts
  /// Starts at the first row. The reader adds to the remarks, which must outlive it.
  std::function<std::unique_ptr<TableReader>(LogRemarks&)> open;

  std::string where(std::uint64_t place) const {
    return name + ", " + place_word + " " + std::to_string(place);
  }
};

}  // namespace rangeguard::tools
