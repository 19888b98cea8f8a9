// Tells what is published, and receives whichever of it a program wants, as CDR.
#pragma once

#include <cstdint>
#include <deque>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include "live/dds/inbox.hpp"
#include "live/dds/participant.hpp"

namespace rangeguard::tools {

struct Publication {
  std::string topic;          ///< as this program knows it
  std::string network_topic;  ///< the same, unless it is remapped
  std::string type;           ///< "package/msg/Name"
};

class Subscriber {
 public:
  explicit Subscriber(const Participant& participant);

  /// What others have begun to publish since the last call. It stops after `most_topics`.
  std::vector<Publication> discover();
  bool too_many_topics() const { return too_many_topics_; }
  /// Whether any other program has been discovered on the domain.
  bool heard_others() const { return heard_others_; }

  /// Its parcels will bear `origin`. Throws std::runtime_error if DDS refuses the names.
  void subscribe(const Publication& publication, std::uint64_t origin);
  std::vector<Parcel> take() { return inbox_.take(); }
  std::uint64_t overflow() const { return inbox_.overflow(); }

 private:
  struct Subscription {
    Inbox* inbox;
    std::uint64_t origin;
  };
  static void on_data(std::int32_t reader, void* subscription);

  const Participant& participant_;
  Inbox inbox_;
  std::set<std::pair<std::string, std::string>> discovered_;  ///< topics and their types
  bool too_many_topics_ = false;
  bool heard_others_ = false;
  std::deque<Subscription> subscriptions_;
  // These come last, so that they stop calling back before the rest is destroyed.
  Entity participants_;
  Entity publications_;
  Entity subscriber_;
};

}  // namespace rangeguard::tools
