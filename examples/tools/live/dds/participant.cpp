#include "live/dds/participant.hpp"

#include <dds/dds.h>
#include <dds/ddsrt/log.h>
#include <fmt/core.h>
#include <netinet/in.h>
#include <sys/socket.h>

#include <atomic>
#include <bitset>
#include <cstdio>
#include <stdexcept>
#include <string_view>

#include "common/text.hpp"

namespace rangeguard::tools {
namespace {

std::atomic<std::uint64_t> undecodable_samples{0};

/// Cyclone tells of a sample that it cannot decode in its log and nowhere else. Its other messages are
/// passed on, up to a limit, so that a noisy network cannot fill a disk.
void on_cyclone_log(void* /*context*/, const dds_log_data_t* entry) {
  constexpr std::uint64_t most_lines = 100;
  static std::atomic<std::uint64_t> lines{0};
  const std::string_view text(entry->message, entry->size);
  for (const char* sign : {"deserialization", "malformed packet", "dropping oversize"}) {
    if (text.find(sign) != std::string_view::npos) {
      ++undecodable_samples;
      return;
    }
  }
  if (++lines <= most_lines) {
    const std::string line = printable(text.substr(0, text.find_last_not_of('\n') + 1));
    std::fprintf(stderr, "Cyclone DDS: %s\n", line.c_str());
  }
}

using Descriptors = std::bitset<1024>;

Descriptors udp_sockets() {
  Descriptors found;
  for (std::size_t descriptor = 0; descriptor < found.size(); ++descriptor) {
    int protocol = 0;
    socklen_t size = sizeof protocol;
    const int failed = getsockopt(static_cast<int>(descriptor), SOL_SOCKET, SO_PROTOCOL, &protocol, &size);
    found[descriptor] = failed == 0 && protocol == IPPROTO_UDP;
  }
  return found;
}

/// Cyclone sends through the interface that it is given, but listens on all. Tying its sockets to the
/// loopback device makes them deaf to the others.
void tie_to_loopback(const Descriptors& sockets) {
  for (std::size_t descriptor = 0; descriptor < sockets.size(); ++descriptor) {
    if (!sockets[descriptor]) continue;
    if (setsockopt(static_cast<int>(descriptor), SOL_SOCKET, SO_BINDTODEVICE, "lo", sizeof "lo") != 0) {
      std::fputs("warning: DDS sends on loopback alone, but this kernel leaves its ports open to all\n",
                 stderr);
      return;
    }
  }
}

dds_entity_t create_domain(const NetworkSettings& settings) {
  dds_set_log_sink(on_cyclone_log, nullptr);
  const Descriptors before = udp_sockets();
  const dds_entity_t domain = dds_create_domain(settings.domain, cyclone_config(settings).c_str());
  if (domain >= 0 && settings.loopback_only()) tie_to_loopback(udp_sockets() & ~before);
  return domain;
}

}  // namespace

std::int32_t dds_checked(std::int32_t result, const std::string& action) {
  if (result < 0) throw std::runtime_error(fmt::format("cannot {}: {}", action, dds_strretcode(result)));
  return result;
}

Entity::Entity(std::int32_t handle, const std::string& action) : handle_(dds_checked(handle, action)) {}

Entity::~Entity() {
  dds_delete(handle_);
}

Participant::Participant(const NetworkSettings& settings)
    : settings_(settings),
      domain_(create_domain(settings), fmt::format("open DDS domain {}", settings.domain)),
      participant_(dds_create_participant(settings.domain, nullptr, nullptr),
                   fmt::format("join DDS domain {}", settings.domain)) {}

std::uint64_t Participant::undecodable() {
  return undecodable_samples;
}

}  // namespace rangeguard::tools
