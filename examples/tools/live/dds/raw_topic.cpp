#include "live/dds/raw_topic.hpp"

#include <dds/dds.h>
#include <dds/ddsi/ddsi_serdata.h>
#include <dds/ddsi/q_radmin.h>

#include <algorithm>
#include <cstring>
#include <string_view>

namespace rangeguard::tools {
namespace {

constexpr std::string_view topic_prefix = "rt";
constexpr std::string_view type_infix = "::msg::dds_::";

struct RawSample : ddsi_serdata {
  Bytes bytes;
  std::size_t size = 0;  ///< before any padding
};

RawSample* new_raw_sample(const ddsi_sertype* type, ddsi_serdata_kind kind, std::size_t size) {
  auto* sample = new RawSample();
  ddsi_serdata_init(sample, type, kind);
  sample->hash = type->serdata_basehash;  // there is no key, so all are of one instance
  sample->size = size;
  sample->bytes.resize((size + 3) / 4 * 4);  // Cyclone sends whole words
  return sample;
}

const RawSample& as_raw(const ddsi_serdata* sample) {
  return *static_cast<const RawSample*>(sample);
}

ddsi_serdata* from_fragments(const ddsi_sertype* type, ddsi_serdata_kind kind, const nn_rdata* fragment,
                             std::size_t size) {
  RawSample* sample = new_raw_sample(type, kind, size);
  for (; fragment != nullptr; fragment = fragment->nextfrag) {
    const std::size_t end = std::min<std::size_t>(fragment->maxp1, size);
    if (fragment->min >= end) continue;
    std::copy_n(NN_RMSG_PAYLOADOFF(fragment->rmsg, NN_RDATA_PAYLOAD_OFF(fragment)), end - fragment->min,
                sample->bytes.begin() + fragment->min);
  }
  return sample;
}

ddsi_serdata* from_pieces(const ddsi_sertype* type, ddsi_serdata_kind kind, ddsrt_msg_iovlen_t count,
                          const ddsrt_iovec_t* pieces, std::size_t size) {
  RawSample* sample = new_raw_sample(type, kind, size);
  for (std::size_t piece = 0, done = 0; piece < count && done < size; done += pieces[piece++].iov_len) {
    std::memcpy(&sample->bytes[done], pieces[piece].iov_base, std::min(pieces[piece].iov_len, size - done));
  }
  return sample;
}

ddsi_serdata* from_bytes(const ddsi_sertype* type, ddsi_serdata_kind kind, const void* written) {
  const Bytes& bytes = *static_cast<const Bytes*>(written);
  const ddsrt_iovec_t piece{const_cast<std::uint8_t*>(bytes.data()), bytes.size()};
  return from_pieces(type, kind, 1, &piece, kind == SDK_DATA ? bytes.size() : 0);
}

ddsi_serdata_ops raw_sample_operations() {
  ddsi_serdata_ops ops{};
  ops.eqkey = [](auto, auto) { return true; };
  ops.get_size = [](auto sample) { return static_cast<std::uint32_t>(as_raw(sample).size); };
  ops.from_ser = from_fragments;
  ops.from_ser_iov = from_pieces;
  ops.from_keyhash = [](auto type, auto) -> ddsi_serdata* { return new_raw_sample(type, SDK_KEY, 0); };
  ops.from_sample = from_bytes;
  ops.to_ser = [](auto sample, auto offset, auto size, void* out) {
    std::copy_n(as_raw(sample).bytes.data() + offset, size, static_cast<std::uint8_t*>(out));
  };
  ops.to_ser_ref = [](auto sample, auto offset, auto size, ddsrt_iovec_t* out) {
    *out = {const_cast<std::uint8_t*>(as_raw(sample).bytes.data()) + offset, size};
    return ddsi_serdata_ref(sample);
  };
  ops.to_ser_unref = [](auto sample, auto) { ddsi_serdata_unref(sample); };
  ops.to_untyped = [](auto sample) -> ddsi_serdata* {
    RawSample* key = new_raw_sample(sample->type, SDK_KEY, 0);
    key->type = nullptr;
    return key;
  };
  ops.free = [](auto sample) { delete static_cast<RawSample*>(sample); };
  ops.print = [](auto, auto, char* text, auto) -> std::size_t {
    *text = '\0';
    return 0;
  };
  ops.get_keyhash = [](auto, ddsi_keyhash* hash, auto) { *hash = {}; };
  return ops;
}

/// Those left out serve only `dds_read` and `dds_take`.
ddsi_sertype_ops raw_type_operations() {
  ddsi_sertype_ops ops{};
  ops.version = ddsi_sertype_v0;
  ops.free = [](ddsi_sertype* type) {
    ddsi_sertype_fini(type);
    delete type;
  };
  ops.equal = [](auto, auto) { return true; };  // Cyclone has compared the names
  ops.hash = [](auto) { return 0U; };
  return ops;
}

}  // namespace

std::int32_t create_raw_topic(std::int32_t participant, const std::string& topic, const std::string& type) {
  static const ddsi_serdata_ops sample_operations = raw_sample_operations();
  static const ddsi_sertype_ops type_operations = raw_type_operations();
  const std::string type_name =
      type.substr(0, type.find('/')) + std::string(type_infix) + type.substr(type.rfind('/') + 1) + "_";
  auto* raw_type = new ddsi_sertype();
  ddsi_sertype_init_flags(raw_type, type_name.c_str(), &type_operations, &sample_operations,
                          DDSI_SERTYPE_FLAG_TOPICKIND_NO_KEY);
  const std::string name = std::string(topic_prefix) + topic;
  const dds_entity_t made =
      dds_create_topic_sertype(participant, name.c_str(), &raw_type, nullptr, nullptr, nullptr);
  if (made < 0) ddsi_sertype_unref(raw_type);  // else the topic owns it
  return made;
}

Bytes raw_bytes(const ddsi_serdata& sample) {
  const RawSample& raw = as_raw(&sample);
  return {raw.bytes.data(), raw.bytes.data() + raw.size};
}

std::string ros_topic_name(const std::string& dds_topic) {
  return dds_topic.rfind(std::string(topic_prefix) + "/", 0) == 0 ? dds_topic.substr(topic_prefix.size())
                                                                  : "";
}

std::string ros_type_name(const std::string& dds_type) {
  const std::size_t infix = dds_type.find(type_infix);
  if (infix == std::string::npos || dds_type.back() != '_') return dds_type;
  const std::size_t name = infix + type_infix.size();
  return dds_type.substr(0, infix) + "/msg/" + dds_type.substr(name, dds_type.size() - name - 1);
}

RosQos::RosQos(bool reliable) : qos_(dds_create_qos()) {
  constexpr std::int32_t depth = 10;
  dds_qset_reliability(qos_, reliable ? DDS_RELIABILITY_RELIABLE : DDS_RELIABILITY_BEST_EFFORT,
                       DDS_MSECS(10));
  dds_qset_durability(qos_, DDS_DURABILITY_VOLATILE);
  dds_qset_history(qos_, DDS_HISTORY_KEEP_LAST, depth);
  dds_qset_ignorelocal(qos_, DDS_IGNORELOCAL_PARTICIPANT);
  // Jazzy's rmw_cyclonedds looks here for a type hash. It warns of an endpoint that has no user data at all,
  // but not of pairs of keys and values that lack the hash.
  constexpr std::string_view user_data = "program=rangeguard;";
  dds_qset_userdata(qos_, user_data.data(), user_data.size());
}

RosQos::~RosQos() {
  dds_delete_qos(qos_);
}

}  // namespace rangeguard::tools
