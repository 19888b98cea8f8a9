// ArduPilot's DataFlash log (.bin). Each message is two marker bytes, a type and packed fields, whose layout
// an earlier message of the type FMT gives (libraries/AP_Logger/LogStructure.h).
#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <string>
#include <string_view>

#include "logs/files/bytes.hpp"
#include "logs/remarks.hpp"
#include "logs/rows/binary.hpp"

namespace rangeguard::tools {

struct DataflashFormat {
  struct Field {
    std::size_t offset;
    NumberType type;
    double divisor;
  };

  std::string name;
  std::size_t size = 0;                              ///< bytes, with the marker and the type; 0 if undefined
  std::map<std::string, Field, std::less<>> fields;  ///< those that are numbers
};

struct DataflashMessage {
  const DataflashFormat& format;
  std::string_view bytes;
  std::uint64_t number;  ///< from 1

  bool has(std::string_view field) const { return format.fields.count(field) > 0; }
  /// Without the factor of its type, so in degrees and metres. NaN if there is no such field.
  double operator[](std::string_view field) const;
};

/// Gives each whole message. It reads on past damage, and warns of it.
void read_dataflash(const ByteSource& bytes, const std::string& name, LogRemarks& remarks,
                    const std::function<void(const DataflashMessage&)>& take);

}  // namespace rangeguard::tools
