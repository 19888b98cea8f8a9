// Reads a socket or a stream on a thread of its own, so that what comes is timed as it arrives.
#pragma once

#include <atomic>
#include <cstdint>
#include <string>
#include <thread>
#include <vector>

#include "live/dds/inbox.hpp"

namespace rangeguard::tools {

/// An open file or socket.
class Descriptor {
 public:
  /// Takes what `open` or `socket` returned. Throws "cannot `action`" with the cause if that is an error.
  Descriptor(int number, const std::string& action);
  Descriptor(Descriptor&& other) noexcept : number_(std::exchange(other.number_, -1)) {}
  Descriptor& operator=(Descriptor&&) = delete;
  ~Descriptor();

  int get() const { return number_; }

 private:
  int number_;
};

/// A UDP socket that is bound to, or that sends to, [HOST:]PORT. The host is 127.0.0.1 unless given.
/// `flag` is named in errors.
Descriptor bind_udp(const std::string& flag, const std::string& address);
Descriptor connect_udp(const std::string& flag, const std::string& address);
/// "HOST:PORT" of a bound socket.
std::string bound_address(const Descriptor& socket);

/// It only ever reads.
class Listener {
 public:
  enum class Kind : std::uint8_t {
    datagrams,  ///< a parcel's origin is its sender's address and port
    stream,     ///< ends when its writer does
    fifo,       ///< waits for the next writer; an empty parcel marks where one left
  };

  Listener(Descriptor input, Kind kind);
  ~Listener();
  Listener(const Listener&) = delete;
  Listener& operator=(const Listener&) = delete;

  std::vector<Parcel> take() { return inbox_.take(); }
  std::uint64_t overflow() const { return inbox_.overflow(); }
  bool ended() const { return ended_; }

 private:
  void listen(Kind kind);

  Descriptor input_;
  Inbox inbox_;
  std::atomic<bool> ended_{false};
  std::atomic<bool> stopping_{false};
  std::thread thread_;
};

}  // namespace rangeguard::tools
