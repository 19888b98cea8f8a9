#pragma once

#include <cstdint>
#include <string>
#include <utility>

#include "common/text.hpp"
#include "logs/remarks.hpp"

namespace rangeguard::tools {

/// The account of a reader that looks, byte by byte, for the next whole message.
class Damage {
 public:
  void lose_byte() {
    if (std::exchange(in_step_, false)) ++breaks_;
    ++lost_bytes_;
  }
  void regain_step() { in_step_ = true; }

  /// `what` starts the warning, if there is need of one.
  void report(const std::string& what, std::uint64_t file_bytes, LogRemarks& remarks) const {
    if (breaks_ == 0) return;
    remarks.warn(what + " in " + counted(breaks_, "place") + ": " + counted(lost_bytes_, "byte") + " of " +
                 counted(file_bytes, "") + " are passed over.");
  }

 private:
  std::uint64_t breaks_ = 0, lost_bytes_ = 0;
  bool in_step_ = true;
};

}  // namespace rangeguard::tools
