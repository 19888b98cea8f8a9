// Where messages come from: DDS topics, MAVLink, or rows of text.
#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <vector>

#include "live/dds/inbox.hpp"
#include "logs/rows/named_sample.hpp"

namespace rangeguard::tools {

/// Messages by the cause for which they were set aside.
using SetAsideCounts = std::map<std::string, std::uint64_t>;

class LiveSource {
 public:
  virtual ~LiveSource() = default;

  /// Appends what has arrived since the last call.
  virtual void take(std::vector<Message>& messages) = 0;
  /// Adds what it has set aside so far.
  virtual void count(SetAsideCounts& counts) const = 0;
  /// For a kind of message that has not come: what was heard instead, and what to try.
  virtual std::string advice(MessageKind kind) const = 0;
  /// Whether it has no clock at all, so that the other sources' stamps are of no use beside it.
  virtual bool untimed() const { return false; }
};

bool is_usable_name(std::string_view name);

/// A message that came in this parcel.
Message empty_message(MessageKind kind, const Parcel& parcel);

/// Appends a matcher's samples, each attitude with the position after it. False if it had to leave some out.
bool append_messages(const std::vector<NamedSample>& samples, const Parcel& parcel,
                     std::vector<Message>& messages);

}  // namespace rangeguard::tools
