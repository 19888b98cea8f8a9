#include "flight/station_link.hpp"

#include <algorithm>

#include "live/dds/ros_messages.hpp"
#include "live/node/flags.hpp"
#include "sensor/shared_participant.hpp"

namespace rangeguard::gazebo {
namespace {

constexpr const char* corrected_topic = "/{robot}/corrected";

constexpr std::string_view diagnostics_definition = R"(std_msgs/Header header
DiagnosticStatus[] status
===
MSG: diagnostic_msgs/DiagnosticStatus
byte level
string name
string message
string hardware_id
KeyValue[] values
===
MSG: diagnostic_msgs/KeyValue
string key
string value)";

tools::MessageDecoder diagnostics_decoder() {
  const std::string type = tools::wire_types::diagnostics.name;
  return {type, tools::Definitions().with_bundle(type, diagnostics_definition)};
}

std::vector<tools::Channel> choose_corrections(const std::string& topic) {
  const auto names = tools::TopicPattern::for_poses(corrected_topic).match(topic);
  if (!names) return {};
  return {{tools::MessageKind::pose, names->front()}};
}

}  // namespace

StationLink::StationLink()
    : participant_(shared_participant(tools::NetworkFlags().settings())),
      corrections_(*participant_, choose_corrections, {corrected_topic, ""}, {}, warnings_),
      diagnostics_(*participant_),
      decoder_(diagnostics_decoder()) {
  diagnostics_.subscribe(
      {tools::diagnostics_topic, tools::diagnostics_topic, tools::wire_types::diagnostics.name}, 0);
}

void StationLink::listen() {
  for (const tools::Parcel& parcel : diagnostics_.take()) read_verdicts(parcel);
  std::vector<tools::Message> corrections;
  corrections_.take(corrections);
  for (const tools::Message& correction : corrections) news_[correction.robot].corrected = correction.value;
}

void StationLink::read_verdicts(const tools::Parcel& parcel) {
  tools::Row row;
  if (!decoder_.decode(text_of(parcel), row)) return;
  const auto cells = [&](const char* field) -> const std::vector<tools::Cell>& {
    const std::vector<std::string>& fields = decoder_.shape().fields;
    return row.cells.at(
        static_cast<std::size_t>(std::find(fields.begin(), fields.end(), field) - fields.begin()));
  };
  judged_until_ = tools::number_in(cells("header.stamp.sec")[0]) +
                  tools::number_in(cells("header.stamp.nanosec")[0]) / 1e9;
  const std::vector<tools::Cell>& robots = cells("status[].hardware_id");
  for (std::size_t status = 0; status < robots.size(); ++status) {
    News& news = news_[std::string(std::get<std::string_view>(robots[status]))];
    news.status = std::get<std::string_view>(cells("status[].message")[status]);
    if (news.status == "faulty" && !news.first_named) news.first_named = judged_until_;
  }
}

StationLink::News StationLink::news_of(const std::string& robot) const {
  const auto news = news_.find(robot);
  return news == news_.end() ? News() : news->second;
}

}  // namespace rangeguard::gazebo
