#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "logs/files/bytes.hpp"
#include "logs/remarks.hpp"
#include "logs/ulog/formats.hpp"

namespace rangeguard::tools {

struct UlogTopic {
  std::string name;
  unsigned instance = 0;
  std::optional<UlogDecoder> decoder;
  std::string trouble;  ///< why it has no decoder
};

/// A topic, and the bytes of one of its messages, which fit its decoder.
using TakeLogged = std::function<void(const UlogTopic&, std::string_view)>;

/// Gives the data messages of a ULog file, and returns its topics. It reads on past damage, and warns of it
/// and of what the logger dropped. Throws std::runtime_error for a file of a later, incompatible kind.
std::vector<UlogTopic> read_ulog(const ByteSource& bytes, const std::string& name, LogRemarks& remarks,
                                 const TakeLogged& take);

}  // namespace rangeguard::tools
