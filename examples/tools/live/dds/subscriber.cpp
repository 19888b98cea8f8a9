#include "live/dds/subscriber.hpp"

#include <dds/dds.h>
#include <dds/ddsi/ddsi_serdata.h>

#include <cstring>
#include <memory>

#include "live/dds/raw_topic.hpp"

namespace rangeguard::tools {
namespace {

/// The names under which a topic of the network is known here: none, if its own name leads elsewhere.
std::vector<std::string> local_names(const std::string& topic, const NetworkSettings& settings) {
  std::vector<std::string> names;
  bool keeps_its_name = true;
  for (const auto& [here, there] : settings.remaps) {
    if (there == topic) names.push_back(here);
    if (there == topic || here == topic) keeps_its_name = false;
  }
  if (keeps_its_name) names.push_back(topic);
  return names;
}

}  // namespace

Subscriber::Subscriber(const Participant& participant)
    : participant_(participant),
      participants_(dds_create_reader(participant.get(), DDS_BUILTIN_TOPIC_DCPSPARTICIPANT, nullptr, nullptr),
                    "watch for other programs"),
      publications_(dds_create_reader(participant.get(), DDS_BUILTIN_TOPIC_DCPSPUBLICATION, nullptr, nullptr),
                    "watch for publishers"),
      subscriber_(dds_create_subscriber(participant.get(), nullptr, nullptr), "create a subscriber") {}

std::vector<Publication> Subscriber::discover() {
  dds_guid_t self{};
  dds_get_guid(participant_.get(), &self);
  std::vector<Publication> found;
  dds_sample_info_t info{};
  for (void* sample = nullptr; dds_take(publications_.get(), &sample, &info, 1, 1) == 1; sample = nullptr) {
    const auto& writer = *static_cast<const dds_builtintopic_endpoint_t*>(sample);
    const bool foreign = info.valid_data && std::memcmp(&writer.participant_key, &self, sizeof self) != 0;
    const std::string topic = foreign ? ros_topic_name(writer.topic_name) : "";
    if (!topic.empty() && discovered_.count({topic, writer.type_name}) == 0) {
      too_many_topics_ = discovered_.size() >= most_topics;
      if (!too_many_topics_) {
        discovered_.emplace(topic, writer.type_name);
        for (const std::string& name : local_names(topic, participant_.settings()))
          found.push_back({name, topic, ros_type_name(writer.type_name)});
      }
    }
    dds_return_loan(publications_.get(), &sample, 1);
  }
  for (void* sample = nullptr; dds_take(participants_.get(), &sample, &info, 1, 1) == 1; sample = nullptr) {
    const dds_guid_t& program = static_cast<const dds_builtintopic_participant_t*>(sample)->key;
    heard_others_ = heard_others_ || std::memcmp(&program, &self, sizeof self) != 0;
    dds_return_loan(participants_.get(), &sample, 1);
  }
  return found;
}

void Subscriber::subscribe(const Publication& publication, std::uint64_t origin) {
  const std::string action = "subscribe to " + publication.network_topic;
  const dds_entity_t topic =
      dds_checked(create_raw_topic(participant_.get(), publication.network_topic, publication.type), action);
  const std::unique_ptr<dds_listener_t, decltype(&dds_delete_listener)> listener(
      dds_create_listener(&subscriptions_.emplace_back(Subscription{&inbox_, origin})), dds_delete_listener);
  dds_lset_data_available(listener.get(), on_data);
  dds_checked(dds_create_reader(subscriber_.get(), topic, RosQos(false).get(), listener.get()), action);
}

void Subscriber::on_data(std::int32_t reader, void* subscription) {
  const Subscription& to = *static_cast<const Subscription*>(subscription);
  ddsi_serdata* sample = nullptr;
  dds_sample_info_t info{};
  while (dds_takecdr(reader, &sample, 1, &info, DDS_ANY_STATE) == 1) {
    const double sent = static_cast<double>(info.source_timestamp) / 1e9;
    if (info.valid_data) to.inbox->push({to.origin, sent, steady_seconds(), raw_bytes(*sample)});
    ddsi_serdata_unref(sample);
  }
}

}  // namespace rangeguard::tools
