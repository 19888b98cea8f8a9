#pragma once

#include <string>

#include "logs/files/bytes.hpp"
#include "logs/rows/field_flags.hpp"
#include "logs/table.hpp"

namespace rangeguard::tools {

/// A CSV file as people save it; docs/formats.md lists what that covers. `name` is printable.
Table csv_table(const ByteSource& bytes, const std::string& name, const MatchOptions& options);

}  // namespace rangeguard::tools
