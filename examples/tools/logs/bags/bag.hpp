// The raw messages of a ROS 1 or ROS 2 bag. It needs no ROS.
#pragma once

#include <cstddef>
#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "logs/bags/storage.hpp"

namespace rangeguard::tools {

struct BagMessage {
  std::size_t topic = 0;   ///< its place in `Bag::topics`
  double received = 0;     ///< s, on the recorder's clock
  std::string_view bytes;  ///< serialized; they stand for the call
};

/// Each part of it is either read or named in a warning. Throws std::runtime_error if it is no bag at all, or
/// is past a limit.
class Bag {
 public:
  /// `path` is a bag's folder or one file. The remarks must outlive the bag.
  Bag(const std::string& path, LogRemarks& remarks);

  const std::vector<std::string>& files() const { return files_; }
  const std::vector<BagTopic>& topics() const { return topics_; }

  /// Gives the messages of the topics that `wanted` marks, as they were recorded.
  void read(const std::vector<bool>& wanted, const std::function<void(const BagMessage&)>& take);

 private:
  /// Nothing if the file cannot be read. Only one is open at a time, since each may take room to unpack.
  Storage* open(std::size_t file);

  LogRemarks& remarks_;
  std::vector<std::string> files_;
  std::vector<BagTopic> topics_;
  std::vector<std::map<std::int64_t, std::size_t>> places_;  // of each file's topics
  std::unique_ptr<Storage> storage_;
  std::size_t open_file_ = 0;
};

}  // namespace rangeguard::tools
