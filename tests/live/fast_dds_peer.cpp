#include "live/fast_dds_peer.hpp"

#include <fastdds/rtps/transport/UDPv4TransportDescriptor.h>
#include <fastdds/rtps/transport/shared_mem/SharedMemTransportDescriptor.h>
#include <fastrtps/utils/IPLocator.h>

#include <algorithm>
#include <fastdds/dds/domain/DomainParticipant.hpp>
#include <fastdds/dds/domain/DomainParticipantFactory.hpp>
#include <fastdds/dds/publisher/DataWriter.hpp>
#include <fastdds/dds/publisher/Publisher.hpp>
#include <fastdds/dds/subscriber/DataReader.hpp>
#include <fastdds/dds/subscriber/SampleInfo.hpp>
#include <fastdds/dds/subscriber/Subscriber.hpp>
#include <map>
#include <stdexcept>

// Fast DDS 2.9 frees each reader's statistics as a smaller type than it allocated, inside its own library.
// This turns that one check off in the test program. The programs under test keep it.
extern "C" const char* __asan_default_options() {
  return "new_delete_type_mismatch=0";
}

namespace rangeguard::testing {
namespace {

namespace fast = eprosima::fastdds::dds;
namespace rtps = eprosima::fastrtps::rtps;

/// A type of any name whose samples are their own serialized form, encapsulation header included.
class RawType : public fast::TopicDataType {
 public:
  explicit RawType(const std::string& name) {
    setName(name.c_str());
    m_typeSize = 256;  // buffers grow past it
    m_isGetKeyDefined = false;
    auto_fill_type_object(false);
    auto_fill_type_information(false);
  }

  bool serialize(void* sample, rtps::SerializedPayload_t* wire) override {
    const Payload& payload = *static_cast<Payload*>(sample);
    std::copy(payload.begin(), payload.end(), wire->data);
    wire->length = static_cast<std::uint32_t>(payload.size());
    return true;
  }

  bool deserialize(rtps::SerializedPayload_t* wire, void* sample) override {
    static_cast<Payload*>(sample)->assign(wire->data, wire->data + wire->length);
    return true;
  }

  std::function<std::uint32_t()> getSerializedSizeProvider(void* sample) override {
    return [sample] { return static_cast<std::uint32_t>(static_cast<Payload*>(sample)->size()); };
  }

  void* createData() override { return new Payload; }
  void deleteData(void* sample) override { delete static_cast<Payload*>(sample); }
  bool getKey(void* /*sample*/, rtps::InstanceHandle_t* /*handle*/, bool /*force_md5*/) override {
    return false;
  }
};

fast::DomainParticipantQos loopback_only() {
  auto udp = std::make_shared<eprosima::fastdds::rtps::UDPv4TransportDescriptor>();
  udp->interfaceWhiteList = {"127.0.0.1"};
  udp->maxInitialPeersRange = 16;
  rtps::Locator_t loopback;
  rtps::IPLocator::setIPv4(loopback, 127, 0, 0, 1);

  fast::DomainParticipantQos qos;
  qos.transport().use_builtin_transports = false;
  qos.transport().user_transports = {udp};
  // Naming a unicast locator and a peer is what turns Fast DDS's multicast discovery off.
  qos.wire_protocol().builtin.metatrafficUnicastLocatorList.push_back(loopback);
  qos.wire_protocol().builtin.initialPeersList.push_back(loopback);
  return qos;
}

/// What rmw_fastrtps asks of Fast DDS.
fast::DomainParticipantQos as_ros_node(const NodeSettings& node) {
  fast::DomainParticipantQos qos;
  auto& discovery = qos.wire_protocol().builtin;
  const auto add_peer = [&discovery](const std::string& address) {
    rtps::Locator_t peer;
    rtps::IPLocator::setIPv4(peer, address);
    discovery.initialPeersList.push_back(peer);
  };
  auto udp = std::make_shared<eprosima::fastdds::rtps::UDPv4TransportDescriptor>();
  if (node.localhost_only) udp->interfaceWhiteList = {"127.0.0.1"};
  if (node.localhost_range) {
    udp->maxInitialPeersRange = 32;
    discovery.metatrafficUnicastLocatorList.push_back(rtps::Locator_t());
    add_peer("127.0.0.1");
  }
  if (node.localhost_only || node.localhost_range) {
    qos.transport().use_builtin_transports = false;
    qos.transport().user_transports = {
        udp, std::make_shared<eprosima::fastdds::rtps::SharedMemTransportDescriptor>()};
  }
  if (!node.static_peer.empty()) add_peer(node.static_peer);
  return qos;
}

template <class EndpointQos>
EndpointQos endpoint_qos(FastDdsPeer::Reliability reliability, std::int32_t depth) {
  EndpointQos qos;
  qos.reliability().kind = reliability == FastDdsPeer::Reliability::reliable
                               ? fast::RELIABLE_RELIABILITY_QOS
                               : fast::BEST_EFFORT_RELIABILITY_QOS;
  qos.durability().kind = fast::VOLATILE_DURABILITY_QOS;
  qos.history().depth = depth;
  qos.endpoint().history_memory_policy = rtps::PREALLOCATED_WITH_REALLOC_MEMORY_MODE;
  qos.data_sharing().off();
  return qos;
}

template <class Made>
Made* made(Made* entity) {
  if (entity == nullptr) throw std::runtime_error("Fast DDS refused to create an entity");
  return entity;
}

}  // namespace

struct FastDdsPeer::State {
  fast::DomainParticipant* participant = nullptr;
  fast::Publisher* publisher = nullptr;
  fast::Subscriber* subscriber = nullptr;
  std::map<std::string, fast::DataWriter*> writers;
  std::map<std::string, fast::DataReader*> readers;

  fast::Topic* topic(const std::string& name, const std::string& type) const {
    if (participant->find_type(type).empty())
      participant->register_type(fast::TypeSupport(new RawType(type)));
    return made(participant->create_topic(name, type, fast::TOPIC_QOS_DEFAULT));
  }
};

FastDdsPeer::FastDdsPeer(std::uint32_t domain, const std::optional<NodeSettings>& node)
    : state_(std::make_unique<State>()) {
  state_->participant = made(fast::DomainParticipantFactory::get_instance()->create_participant(
      domain, node ? as_ros_node(*node) : loopback_only()));
  state_->publisher = made(state_->participant->create_publisher(fast::PUBLISHER_QOS_DEFAULT));
  state_->subscriber = made(state_->participant->create_subscriber(fast::SUBSCRIBER_QOS_DEFAULT));
}

FastDdsPeer::~FastDdsPeer() {
  state_->participant->delete_contained_entities();
  fast::DomainParticipantFactory::get_instance()->delete_participant(state_->participant);
}

void FastDdsPeer::advertise(const std::string& topic, const std::string& type, Reliability reliability) {
  state_->writers[topic] = made(state_->publisher->create_datawriter(
      state_->topic(topic, type), endpoint_qos<fast::DataWriterQos>(reliability, 5)));
}

void FastDdsPeer::subscribe(const std::string& topic, const std::string& type, Reliability reliability) {
  state_->readers[topic] = made(state_->subscriber->create_datareader(
      state_->topic(topic, type), endpoint_qos<fast::DataReaderQos>(reliability, 400)));
}

bool FastDdsPeer::matched() const {
  for (const auto& [topic, writer] : state_->writers) {
    fast::PublicationMatchedStatus status;
    writer->get_publication_matched_status(status);
    if (status.current_count == 0) return false;
  }
  for (const auto& [topic, reader] : state_->readers) {
    fast::SubscriptionMatchedStatus status;
    reader->get_subscription_matched_status(status);
    if (status.current_count == 0) return false;
  }
  return true;
}

void FastDdsPeer::send(const std::string& topic, Payload payload) {
  if (!state_->writers.at(topic)->write(&payload))
    throw std::runtime_error("Fast DDS could not write " + topic);
}

std::vector<Payload> FastDdsPeer::take(const std::string& topic) {
  std::vector<Payload> payloads;
  Payload payload;
  fast::SampleInfo info;
  while (state_->readers.at(topic)->take_next_sample(&payload, &info) == ReturnCode_t::RETCODE_OK) {
    if (info.valid_data) payloads.push_back(payload);
  }
  return payloads;
}

}  // namespace rangeguard::testing
