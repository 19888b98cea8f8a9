#include "live/sources/topic_reader.hpp"

#include <cmath>
#include <stdexcept>
#include <utility>

#include "live/dds/ros_messages.hpp"
#include "live/sources/source.hpp"

namespace rangeguard::tools {
namespace {

MatchOptions match_options(const Channel& channel, const TopicReading& reading) {
  if (channel.kind == MessageKind::datum) {
    FieldFlags fields;
    fields.position_fields = "robot=header.frame_id";
    return {Subject::position, fields};
  }
  const bool is_range = channel.kind == MessageKind::range;
  MatchOptions options(is_range ? Subject::range : Subject::position, reading.fields);
  options.names = {channel.robot};
  if (is_range) options.names.push_back(channel.other);
  options.default_name = reading.default_robot;
  return options;
}

}  // namespace

TopicReader::TopicReader(const Channel& channel, const std::string& type, const Definitions& definitions,
                         const TopicReading& reading)
    : kind_(channel.kind) {
  if (kind_ == MessageKind::agent) {
    if (type != wire_types::agent.name) throw std::runtime_error("its type is " + type);
    return;
  }
  decoder_.emplace(type, definitions);
  matcher_.emplace(decoder_->shape(), match_options(channel, reading));
  decoder_->keep_only(matcher_->used_fields(decoder_->shape().fields.size()));
}

bool TopicReader::read(const Parcel& parcel, std::vector<Message>& messages) {
  if (!decoder_ || !matcher_) {
    Message message = empty_message(MessageKind::agent, parcel);
    if (!read_agent_message(parcel.data, message) || !is_usable_name(message.robot)) return false;
    messages.push_back(std::move(message));
    return true;
  }
  if (!decode(*decoder_, parcel) || !matcher_->match(row_)) return false;
  const std::size_t first = messages.size();
  const bool sound = append_messages(matcher_->samples(), parcel, messages);
  for (std::size_t place = first; place < messages.size(); ++place) {
    messages[place].kind = kind_;
    if (matcher_->layout().on_vehicle_clock) carry_stamp(messages[place]);
    if (const std::string_view frame = matcher_->frame(); is_usable_name(frame))
      messages[place].frame = frame;
  }
  return sound;
}

/// If most messages do not fit their definition, the rest do by chance.
bool TopicReader::decode(const MessageDecoder& decoder, const Parcel& parcel) {
  constexpr std::uint64_t enough_to_tell = 10;
  const bool fits = decoder.decode(text_of(parcel), row_);
  ++(fits ? fitting_ : misfits_);
  const bool is_misread = misfits_ >= enough_to_tell && misfits_ > fitting_;
  if (is_misread && !std::exchange(told_of_misfits_, true))
    warnings_.push_back("its messages " + misfit_advice(decoder.shape().type));
  return fits && !is_misread;
}

/// PX4's `timestamp` is a stamp while it agrees with this machine's clock. Otherwise it counts from the
/// vehicle's boot, or by a computer whose clock nobody has set, and only tells the message's delay.
void TopicReader::carry_stamp(Message& message) {
  const double delay = vehicle_clock_.delay_of_next(message.stamp, message.arrival);
  const double offset = message.arrival + unix_seconds() - steady_seconds() - delay - message.stamp;
  synchronized_ =
      std::abs(offset) <= (synchronized_ ? 0.5 : 0.25);  // s; two limits, so that it does not flicker
  if (synchronized_) return;
  message.stamp = no_number;
  message.delay = delay;
}

std::vector<std::string> TopicReader::take_warnings() {
  if (matcher_) {
    for (std::string& warning : matcher_->take_warnings()) warnings_.push_back(std::move(warning));
  }
  return std::exchange(warnings_, {});
}

}  // namespace rangeguard::tools
