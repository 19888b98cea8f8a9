#include "logs/writers.hpp"

#include <map>
#include <set>

#ifdef RANGEGUARD_HAS_ZSTD
#include <zstd.h>
#endif
#ifdef RANGEGUARD_HAS_LZ4
#include <lz4frame.h>
#endif
#ifdef RANGEGUARD_HAS_BZ2
#include <bzlib.h>
#endif

namespace rangeguard::tools {
namespace {

using std::uint16_t;
using std::uint32_t;
using std::uint64_t;

uint64_t in_units(double value, double per_unit) {
  return static_cast<uint64_t>(std::llround(value * per_unit));
}

uint32_t reflected_crc(const std::string& bytes, uint32_t sum, uint32_t polynomial) {
  for (const char byte : bytes) {
    sum ^= static_cast<unsigned char>(byte);
    for (int bit = 0; bit < 8; ++bit) sum = sum % 2 == 1 ? (sum / 2) ^ polynomial : sum / 2;
  }
  return sum;
}

std::string mcap_record(char opcode, const std::string& body) {
  return opcode + packed(uint64_t{body.size()}) + body;
}

std::string ros1_record(char opcode, const std::vector<std::string>& fields, const std::string& body) {
  std::string header = with_length(std::string("op=") + opcode);
  for (const std::string& field : fields) header += with_length(field);
  return with_length(header) + with_length(body);
}

/// The chunks of either kind of bag, each with its indexes. `topics` gets the definitions.
template <class Define, class Store, class Close>
std::string chunks_of(const Recording& messages, std::size_t per_chunk, std::string& topics, Define define,
                      Store store, Close close) {
  std::map<std::string, uint16_t> ids;
  std::set<uint16_t> in_chunk;
  std::string file, records;
  for (std::size_t i = 0; i < messages.size(); ++i) {
    const auto [entry, is_new] = ids.emplace(messages[i].topic, static_cast<uint16_t>(ids.size() + 1));
    const std::string definition = is_new ? define(entry->second, messages[i]) : "";
    topics += definition;
    records += definition + store(entry->second, messages[i]);
    in_chunk.insert(entry->second);
    if ((i + 1) % per_chunk != 0 && i + 1 < messages.size()) continue;
    file += close(records, in_chunk);
    records.clear();
    in_chunk.clear();
  }
  return file;
}

}  // namespace

std::string mcap_file(const Recording& messages, const std::string& codec, std::size_t per_chunk) {
  const auto define = [](uint16_t id, const Recorded& first) {
    return mcap_record(3, packed(id) + with_length(first.type) + with_length("ros2msg") +
                              with_length(first.definition)) +
           mcap_record(4, packed(id, id) + with_length(first.topic) + with_length("cdr") + with_length(""));
  };
  const auto store = [](uint16_t id, const Recorded& next) {
    return mcap_record(5, packed(id, 0U, in_units(next.received, 1e9), uint64_t{0}) + next.message.bytes());
  };
  const auto close = [&](const std::string& records, const std::set<uint16_t>& ids) {
    const std::string data = compressed(codec, records);
    std::string chunk = mcap_record(6, packed(uint64_t{0}, uint64_t{0}, uint64_t{records.size()},
                                              ~reflected_crc(records, ~0U, 0xEDB88320)) +
                                           with_length(codec) + packed(uint64_t{data.size()}) + data);
    for (const uint16_t id : ids) chunk += mcap_record(7, packed(id, 0U));
    return chunk;
  };
  const std::string magic = "\x89MCAP0\r\n";
  std::string topics;
  const std::string data = magic + mcap_record(1, with_length("ros2") + with_length("")) +
                           chunks_of(messages, per_chunk, topics, define, store, close) +
                           mcap_record(15, packed(0U));
  return data + topics + mcap_record(2, packed(uint64_t{data.size()}, uint64_t{0}, 0U)) + magic;
}

std::string ros1_file(const Recording& messages, const std::string& codec, std::size_t per_chunk) {
  const auto define = [](uint32_t id, const Recorded& first) {
    return ros1_record(
        7, {"conn=" + packed(id), "topic=" + first.topic},
        with_length("type=" + first.type) + with_length("message_definition=" + first.definition));
  };
  const auto store = [](uint32_t id, const Recorded& next) {
    const auto seconds = static_cast<uint32_t>(next.received);
    const auto rest = static_cast<uint32_t>(in_units(next.received - seconds, 1e9));
    return ros1_record(2, {"conn=" + packed(id), "time=" + packed(seconds, rest)}, next.message.bytes());
  };
  const auto close = [&](const std::string& records, const std::set<uint16_t>& ids) {
    std::string chunk = ros1_record(
        5, {"compression=" + (codec.empty() ? "none" : codec), "size=" + with_length(records).substr(0, 4)},
        compressed(codec, records));
    for (const uint32_t id : ids) chunk += ros1_record(4, {"conn=" + packed(id)}, "");
    return chunk;
  };
  const auto start = [](uint64_t index) {
    return "#ROSBAG V2.0\n" + ros1_record(3, {"index_pos=" + packed(index)}, "    ");
  };
  std::string topics;
  const std::string data = chunks_of(messages, per_chunk, topics, define, store, close);
  return start(start(0).size() + data.size()) + data + topics;
}

std::string sqlite_statements(const Recording& messages) {
  std::string sql =
      "BEGIN; CREATE TABLE topics(id INTEGER PRIMARY KEY, name TEXT UNIQUE, type TEXT);"
      "CREATE TABLE message_definitions(topic_type TEXT UNIQUE, encoding TEXT, encoded_message_definition "
      "TEXT);"
      "CREATE TABLE messages(id INTEGER PRIMARY KEY, topic_id INTEGER, timestamp INTEGER, data BLOB);";
  for (const Recorded& recorded : messages) {
    sql += "INSERT OR IGNORE INTO topics VALUES(NULL, '" + recorded.topic + "', '" + recorded.type + "');" +
           "INSERT OR IGNORE INTO message_definitions VALUES('" + recorded.type + "', 'ros2msg', '" +
           recorded.definition + "');" + "INSERT INTO messages SELECT NULL, id, " +
           std::to_string(in_units(recorded.received, 1e9)) + ", x'";
    for (const char letter : recorded.message.bytes()) {
      const auto byte = static_cast<unsigned char>(letter);
      sql += {"0123456789abcdef"[byte / 16], "0123456789abcdef"[byte % 16]};
    }
    sql += "' FROM topics WHERE name = '" + recorded.topic + "';";
  }
  return sql + "COMMIT;";
}

std::vector<std::string> codecs() {
  std::vector<std::string> all = {""};
  for (const char* codec : {"zstd", "lz4", "bz2"}) {
    if (!compressed(codec, "").empty()) all.emplace_back(codec);
  }
  return all;
}

std::string compressed([[maybe_unused]] const std::string& codec, const std::string& bytes) {
  std::string out(2 * bytes.size() + 1000, '\0');
#ifdef RANGEGUARD_HAS_ZSTD
  if (codec == "zstd")
    return out.substr(0, ZSTD_compress(out.data(), out.size(), bytes.data(), bytes.size(), 1));
#endif
#ifdef RANGEGUARD_HAS_LZ4
  if (codec == "lz4")
    return out.substr(0, LZ4F_compressFrame(out.data(), out.size(), bytes.data(), bytes.size(), nullptr));
#endif
#ifdef RANGEGUARD_HAS_BZ2
  if (auto size = static_cast<unsigned>(out.size()); codec == "bz2") {
    BZ2_bzBuffToBuffCompress(out.data(), &size, std::string(bytes).data(),
                             static_cast<unsigned>(bytes.size()), 1, 0, 0);
    return out.substr(0, size);
  }
#endif
  return bytes;
}

std::string mavlink_frame(int version, std::uint8_t system, std::uint8_t id, std::string payload,
                          std::uint8_t component) {
  std::map<int, int> digests = {{0, 50},  {2, 137},  {193, 71}, {24, 24},
                                {30, 39}, {31, 246}, {33, 104}, {230, 163}};
  while (version > 1 && payload.size() > 1 && payload.back() == 0) payload.pop_back();
  const auto size = static_cast<std::uint8_t>(payload.size());
  const std::string frame =
      (version == 1 ? packed(size, '\0', system, component, id)
                    : packed(size, version == 3, '\0', '\0', system, component, id, '\0', '\0')) +
      payload;
  const uint32_t sum = reflected_crc(frame + static_cast<char>(digests[id]), 0xFFFF, 0x8408);
  return (version == 1 ? '\xFE' : '\xFD') + frame + packed(static_cast<uint16_t>(sum)) +
         std::string(version == 3 ? 13 : 0, 's');
}

std::string global_position(double latitude, double longitude, double altitude, double since_boot) {
  const auto whole = [](double value) { return static_cast<std::int32_t>(std::lround(value)); };
  return packed(whole(since_boot * 1e3), whole(latitude * 1e7), whole(longitude * 1e7),
                whole(altitude * 1e3)) +
         std::string(12, '\0');
}

std::string tlog_record(double time, const std::string& frame) {
  const std::string stamp = packed(in_units(time, 1e6));
  return std::string(stamp.rbegin(), stamp.rend()) + frame;
}

std::string nmea_sentence(const std::string& body) {
  std::size_t sum = 0;
  for (const char letter : body) sum ^= static_cast<unsigned char>(letter);
  return "$" + body + '*' + "0123456789ABCDEF"[sum / 16] + "0123456789ABCDEF"[sum % 16] + "\r\n";
}

std::string dataflash_start() {
  const auto format = [](char type, std::size_t size, std::string name, std::string letters,
                         std::string labels) {
    name.resize(4);
    letters.resize(16);
    labels.resize(64);
    return "\xA3\x95\x80" + packed(type, static_cast<std::uint8_t>(size)) + name + letters + labels;
  };
  return format('\x80', 89, "FMT", "BBnNZ", "Type,Length,Name,Format,Columns") +
         format(1, 31, "POS", "QLLfff", "TimeUS,Lat,Lng,Alt,RelHomeAlt,RelOriginAlt") +
         format(2, 51, "GPS", "QBBIHBcLLeffffB",
                "TimeUS,I,Status,GMS,GWk,NSats,HDop,Lat,Lng,Alt,Spd,GCrs,VZ,Yaw,U") +
         format(3, 36, "ATT", "QffffffB", "TimeUS,DesRoll,Roll,DesPitch,Pitch,DesYaw,Yaw,AEKF") +
         format(4, 44, "XKF4", "QBcccccfffHBIHb", "TimeUS,C,SV,SP,SH,SM,SVT,errRP,OFN,OFE,FS,TS,SS,GPS,PI");
}

std::string dataflash_position(double time, const Point& place) {
  return "\xA3\x95\1" + packed(in_units(time, 1e6), static_cast<std::int32_t>(std::lround(place[0] * 1e7)),
                               static_cast<std::int32_t>(std::lround(place[1] * 1e7)),
                               static_cast<float>(place[2]), 0.F, 0.F);
}

std::string dataflash_receiver(double time, double gps_seconds, std::uint8_t status, std::uint8_t instance) {
  return "\xA3\x95\2" + packed(in_units(time, 1e6), instance, status,
                               static_cast<uint32_t>(in_units(gps_seconds, 1e3)), uint16_t{2300}, '\x0C',
                               uint16_t{80}, 450000000, -70000000, 1250, 0.F, 0.F, 0.F, 0.F, instance == 0);
}

std::string dataflash_attitude(double time, float yaw_degrees) {
  return "\xA3\x95\3" + packed(in_units(time, 1e6), 9.F, 0.F, 9.F, 0.F, 9.F, yaw_degrees, '\3');
}

std::string dataflash_filter_status(double time, std::uint8_t core, std::uint32_t flags) {
  return "\xA3\x95\4" + packed(in_units(time, 1e6), core) + std::string(25, '\0') +
         packed(flags, uint16_t{0}, '\0');
}

std::string ulog_message(char type, const std::string& body) {
  return packed(static_cast<uint16_t>(body.size()), type) + body;
}

std::string ulog_start(uint64_t incompatible_flags, uint64_t appended_at) {
  return "ULog\x01\x12\x35\x01" + packed(uint64_t{0}) +
         ulog_message('B', packed(uint64_t{0}, incompatible_flags, appended_at, uint64_t{0}, uint64_t{0})) +
         ulog_message(
             'F',
             "vehicle_global_position:uint64_t timestamp;part[2] parts;double lat;double lon;float alt;"
             "float alt_ellipsoid;float eph;float epv;uint8_t[3] _padding0;") +
         ulog_message('F', "part:char[3] label;uint8_t[1] _padding0;") +
         ulog_message(
             'F',
             "vehicle_gps_position:uint64_t timestamp;uint64_t time_utc_usec;int32_t lat;int32_t lon;"
             "int32_t alt;float s_variance_m_s;uint8_t fix_type;") +
         ulog_message('F', "vehicle_attitude:uint64_t timestamp;float[4] q;") +
         ulog_message('A', packed('\0', uint16_t{0}) + "vehicle_global_position") +
         ulog_message('A', packed('\0', uint16_t{1}) + "vehicle_gps_position") +
         ulog_message('A', packed('\0', uint16_t{2}) + "vehicle_attitude");
}

std::string ulog_position(double time, const Point& place) {
  return ulog_message('D',
                      packed(uint16_t{0}, in_units(time, 1e6)) + "abc def " +
                          packed(place[0], place[1], static_cast<float>(place[2]), 0.F, std::sqrt(2.F), 3.F));
}

std::string ulog_receiver(double time, double unix_time, std::uint8_t fix_type) {
  return ulog_message('D', packed(uint16_t{1}, in_units(time, 1e6), in_units(unix_time, 1e6), 450000000,
                                  70000000, 12500, 0.F, fix_type));
}

std::string ulog_attitude(double time, float heading) {
  return ulog_message(
      'D', packed(uint16_t{2}, in_units(time, 1e6), std::cos(heading / 2), 0.F, 0.F, std::sin(heading / 2)));
}

}  // namespace rangeguard::tools
