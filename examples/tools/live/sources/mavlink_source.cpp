#include "live/sources/mavlink_source.hpp"

#include <utility>

#include "common/text.hpp"

namespace rangeguard::tools {

MavlinkSource::MavlinkSource(Descriptor socket)
    : address_(bound_address(socket)), listener_(std::move(socket), Listener::Kind::datagrams) {}

void MavlinkSource::take(std::vector<Message>& messages) {
  constexpr double longest_split = 0.2;  // s between the parts of one frame
  const double now = steady_seconds();
  for (const Parcel& parcel : listener_.take()) {
    // A bridge from a serial port splits frames at will. Otherwise, what is left of a datagram is a broken
    // frame.
    const MavlinkFrame::State start = read_mavlink_frame(text_of(parcel)).state;
    const bool starts_anew = start == MavlinkFrame::State::sound || start == MavlinkFrame::State::unknown;
    if (std::exchange(last_sender_, parcel.origin) != parcel.origin || starts_anew) stream_.end_datagram();
    last_arrival_ = parcel.arrival;
    stream_.feed(text_of(parcel));
    for (MavlinkFrame frame; stream_.next(frame);) read(frame, parcel, messages);
  }
  if (now - last_arrival_ > longest_split) stream_.end_datagram();
}

void MavlinkSource::read(const MavlinkFrame& frame, const Parcel& parcel, std::vector<Message>& messages) {
  constexpr double attitude_lifetime = 0.5;  // s
  systems_.insert(frame.system);
  std::optional<NamedSample> sample = vehicles_.read(frame, parcel.arrival);
  if (!sample) return;
  sample->delay = clocks_[frame.system].delay_of_next(std::exchange(sample->time, no_number), parcel.arrival);
  std::optional<Attitude>& attitude = attitudes_[frame.system];
  if (sample->kind == SampleKind::attitude) {
    attitude = {sample->attitude, parcel.arrival};
  } else if (append_messages({*sample}, parcel, messages) && attitude &&
             parcel.arrival - attitude->arrival <= attitude_lifetime) {
    messages.back().attitude = attitude->turn;
  }
}

void MavlinkSource::count(SetAsideCounts& counts) const {
  counts["malformed"] += stream_.malformed();
  counts["queue full"] += listener_.overflow();
}

std::string MavlinkSource::advice(MessageKind /*kind*/) const {
  const std::string text = "Still waiting for positions on UDP " + address_ + ". ";
  if (!last_sender_) {
    return text +
           "Nothing has come. Have the ground station forward MAVLink there; from another machine, listen "
           "with --mavlink 0.0.0.0:PORT.";
  }
  if (systems_.empty()) return text + "Packets have come, but no MAVLink heartbeat, position or attitude.";
  std::vector<std::string> ids;
  for (const int system : systems_) ids.push_back(std::to_string(system));
  return text + "Systems heard: " + listed(ids) +
         ". None sends GLOBAL_POSITION_INT, which a vehicle does once it has a fix and the ground station "
         "has asked.";
}

}  // namespace rangeguard::tools
