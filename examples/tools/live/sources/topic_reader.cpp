#include "live/sources/topic_reader.hpp"

#include <stdexcept>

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
  if (!decoder_->decode(text_of(parcel), row_) || !matcher_->match(row_)) return false;
  const std::size_t first = messages.size();
  const bool sound = append_messages(matcher_->samples(), parcel, messages);
  for (std::size_t place = first; place < messages.size(); ++place) {
    messages[place].kind = kind_;
    if (const std::string_view frame = matcher_->frame(); is_usable_name(frame))
      messages[place].frame = frame;
  }
  return sound;
}

std::vector<std::string> TopicReader::take_warnings() {
  return matcher_ ? matcher_->take_warnings() : std::vector<std::string>();
}

}  // namespace rangeguard::tools
