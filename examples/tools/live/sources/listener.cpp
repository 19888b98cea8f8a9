#include "live/sources/listener.hpp"

#include <arpa/inet.h>
#include <netdb.h>
#include <poll.h>
#include <sys/socket.h>
#include <unistd.h>

#include <cerrno>
#include <cstring>
#include <stdexcept>

#include "live/node/address.hpp"
#include "live/node/process.hpp"

namespace rangeguard::tools {
namespace {

std::runtime_error system_failure(const std::string& action) {
  return std::runtime_error("cannot " + action + ": " + std::strerror(errno));
}

Descriptor attached_udp(const Address& address, int (*attach)(int, const sockaddr*, socklen_t),
                        const std::string& action) {
  addrinfo wanted{};
  wanted.ai_family = AF_INET;
  addrinfo* found = nullptr;
  if (const int error = getaddrinfo(address.host.c_str(), nullptr, &wanted, &found); error != 0) {
    throw std::runtime_error("cannot " + action + ": " + gai_strerror(error));
  }
  sockaddr_in place{};
  std::memcpy(&place, found->ai_addr, sizeof place);
  freeaddrinfo(found);
  place.sin_port = htons(address.port);
  Descriptor udp(socket(AF_INET, SOCK_DGRAM | SOCK_CLOEXEC, 0), action);
  if (attach(udp.get(), reinterpret_cast<const sockaddr*>(&place), sizeof place) != 0)
    throw system_failure(action);
  return udp;
}

}  // namespace

Descriptor::Descriptor(int number, const std::string& action) : number_(number) {
  if (number < 0) throw system_failure(action);
}

Descriptor::~Descriptor() {
  if (number_ >= 0) close(number_);
}

Descriptor bind_udp(const std::string& flag, const std::string& address) {
  Descriptor udp = attached_udp({flag, address}, bind, "listen on UDP " + printable(address));
  constexpr int buffer_size = 1 << 21;  // the kernel grants as much of it as it may
  setsockopt(udp.get(), SOL_SOCKET, SO_RCVBUF, &buffer_size, sizeof buffer_size);
  return udp;
}

Descriptor connect_udp(const std::string& flag, const std::string& address) {
  return attached_udp({flag, address}, connect, "send to UDP " + printable(address));
}

std::string bound_address(const Descriptor& socket) {
  sockaddr_in place{};
  socklen_t size = sizeof place;
  getsockname(socket.get(), reinterpret_cast<sockaddr*>(&place), &size);
  return std::string(inet_ntoa(place.sin_addr)) + ":" + std::to_string(ntohs(place.sin_port));
}

Listener::Listener(Descriptor input, Kind kind)
    : input_(std::move(input)), thread_([this, kind] { listen(kind); }) {}

Listener::~Listener() {
  stopping_ = true;
  thread_.join();
}

void Listener::listen(Kind kind) {
  constexpr int longest_wait = 100;  // ms, and so the longest that a stop takes
  Bytes buffer(65536);
  bool has_writer = false;
  while (!stopping_) {
    pollfd input{input_.get(), POLLIN, 0};
    if (poll(&input, 1, longest_wait) <= 0) continue;
    sockaddr_in sender{};
    socklen_t sender_size = sizeof sender;
    const ssize_t size = kind == Kind::datagrams
                             ? recvfrom(input.fd, buffer.data(), buffer.size(), MSG_DONTWAIT,
                                        reinterpret_cast<sockaddr*>(&sender), &sender_size)
                             : read(input.fd, buffer.data(), buffer.size());
    if (size > 0) {
      has_writer = true;
      const std::uint64_t origin = (std::uint64_t{sender.sin_addr.s_addr} << 16U) + sender.sin_port;
      inbox_.push({origin, unix_seconds(), steady_seconds(), Bytes(buffer.begin(), buffer.begin() + size)});
    } else if (kind == Kind::datagrams || (size < 0 && (errno == EAGAIN || errno == EINTR))) {
      continue;
    } else if (kind == Kind::fifo) {
      if (std::exchange(has_writer, false)) inbox_.push({});
      sleep_seconds(0.005);  // `poll` no longer waits once a writer has left
    } else {
      ended_ = true;
      return;
    }
  }
}

}  // namespace rangeguard::tools
