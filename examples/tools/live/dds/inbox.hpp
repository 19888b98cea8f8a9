// The bounded queue between the threads that listen and a program's own.
#pragma once

#include <cstddef>
#include <cstdint>
#include <mutex>
#include <string_view>
#include <utility>
#include <vector>

#include "live/dds/message.hpp"

namespace rangeguard::tools {

/// Bytes as they arrived: a DDS sample, a datagram or a piece of a stream.
struct Parcel {
  std::uint64_t origin = 0;  ///< tells subscriptions, or senders, apart
  double sent = 0;           ///< s of Unix time, by its sender's clock if that is known
  double arrival = 0;        ///< s, by `steady_seconds`
  Bytes data;
};

inline std::string_view text_of(const Parcel& parcel) {
  return {reinterpret_cast<const char*>(parcel.data.data()), parcel.data.size()};
}

/// How many messages a queue may hold, with each 256 bytes of data counted as one more.
inline constexpr std::size_t queue_capacity = 200'000;

inline std::size_t queue_weight(const Bytes& data) {
  return 1 + data.size() / 256;
}

class Inbox {
 public:
  void push(Parcel parcel) {
    const std::lock_guard lock(mutex_);
    if (weight_ + queue_weight(parcel.data) > queue_capacity) {
      ++overflow_;
      return;
    }
    weight_ += queue_weight(parcel.data);
    parcels_.push_back(std::move(parcel));
  }

  std::vector<Parcel> take() {
    const std::lock_guard lock(mutex_);
    weight_ = 0;
    return std::exchange(parcels_, {});
  }

  /// How many parcels found it full.
  std::uint64_t overflow() const {
    const std::lock_guard lock(mutex_);
    return overflow_;
  }

 private:
  mutable std::mutex mutex_;
  std::vector<Parcel> parcels_;
  std::size_t weight_ = 0;
  std::uint64_t overflow_ = 0;
};

}  // namespace rangeguard::tools
