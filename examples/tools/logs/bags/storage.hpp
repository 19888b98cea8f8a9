// One file of a bag. Each format is one implementation, and knows nothing of what the messages mean.
#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <memory>
#include <set>
#include <string>
#include <string_view>

#include "logs/files/bytes.hpp"
#include "logs/remarks.hpp"

namespace rangeguard::tools {

struct BagTopic {
  std::string name;
  std::string type;        ///< such as "sensor_msgs/msg/Range"
  std::string encoding;    ///< of its messages: "cdr", "ros1" or another
  std::string definition;  ///< the text of its .msg files, if the bag holds that
};

/// By the ids that they have in one file; each file of a split bag has its own.
using StoredTopics = std::map<std::int64_t, BagTopic>;

/// A topic's id, the recorder's time in seconds, and the bytes, which stand for the call.
using TakeStored = std::function<void(std::int64_t, double, std::string_view)>;

/// Gives what can be read, and warns of the rest. Throws std::runtime_error past a limit.
class Storage {
 public:
  virtual ~Storage() = default;
  virtual StoredTopics topics() = 0;
  /// Gives the messages as they were recorded, and passes over those of `unwanted` unread.
  virtual void read(const std::set<std::int64_t>& unwanted, const TakeStored& take) = 0;
};

// `name` is printable. The remarks must outlive the storage.
std::unique_ptr<Storage> open_mcap(const ByteSource& bytes, const std::string& name, LogRemarks& remarks);
std::unique_ptr<Storage> open_ros1_bag(const ByteSource& bytes, const std::string& name, LogRemarks& remarks);

using FillFile = std::function<void(const std::function<void(std::string_view)>& append)>;
/// `fill`, if given, writes the database into a temporary file, which is read in place of `path`.
std::unique_ptr<Storage> open_sqlite(const std::string& path, const FillFile& fill, LogRemarks& remarks);

inline double seconds_of(std::int64_t nanoseconds) {
  const std::int64_t seconds = nanoseconds / 1'000'000'000;
  return static_cast<double>(seconds) + static_cast<double>(nanoseconds % 1'000'000'000) / 1e9;
}

}  // namespace rangeguard::tools
