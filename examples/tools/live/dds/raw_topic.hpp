// ROS 2 topics of any type. Cyclone carries their CDR unread, so that a type need not be known when this is
// built.
#pragma once

#include <cstdint>
#include <string>

#include "common/monitors.hpp"

struct dds_qos;
struct ddsi_serdata;

namespace rangeguard::tools {

/// Each topic costs memory in every process on the domain. 200 robots with 100 links each stay under this.
inline constexpr std::size_t most_topics = 25'000;

/// Makes the DDS topic of ROS topic "/a/b" and type "package/msg/Name", or returns a DDS error. Its writers
/// take a `Bytes` that begins with the encapsulation header, and its readers are read with `dds_takecdr`.
std::int32_t create_raw_topic(std::int32_t participant, const std::string& topic, const std::string& type);

/// The bytes of a sample that `dds_takecdr` gave.
Bytes raw_bytes(const ddsi_serdata& sample);

/// From DDS's names back to ROS 2's. The topic is empty if it is none of ROS 2's, as a service's is not.
std::string ros_topic_name(const std::string& dds_topic);
std::string ros_type_name(const std::string& dds_type);

/// Volatile and keep-last, like ROS 2's profiles. A best-effort reader matches publishers of either
/// reliability, and a reliable writer matches subscribers of either.
class RosQos {
 public:
  explicit RosQos(bool reliable);
  ~RosQos();
  RosQos(const RosQos&) = delete;
  RosQos& operator=(const RosQos&) = delete;

  const dds_qos* get() const { return qos_; }

 private:
  dds_qos* qos_;
};

}  // namespace rangeguard::tools
