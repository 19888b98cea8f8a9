// ROS 1 bags, as wiki.ros.org/Bags/Format/2.0 has them.
#include <stdexcept>

#include "logs/bags/chunked.hpp"
#include "logs/limits.hpp"
#include "logs/rows/binary.hpp"

namespace rangeguard::tools {
namespace {

constexpr std::string_view ros1_magic = "#ROSBAG V2.0\n";

/// From a run of "name=value", each after its length. Empty if it is absent.
std::string_view header_field(std::string_view header, std::string_view name) {
  for (ByteCursor fields(header); !fields.rest().empty();) {
    const std::string_view field = fields.counted();
    if (field.size() > name.size() && field[name.size()] == '=' && field.substr(0, name.size()) == name)
      return field.substr(name.size() + 1);
  }
  return {};
}

std::uint64_t header_number(std::string_view header, std::string_view name) {
  return unsigned_in(header_field(header, name).substr(0, 8));
}

class Ros1Storage : public ChunkedStorage {
 public:
  Ros1Storage(const ByteSource& bytes, const std::string& name, LogRemarks& remarks)
      : ChunkedStorage(bytes, name, ros1_magic.size(), remarks), name_(name) {}

 private:
  enum Opcode : std::uint8_t { message = 2, index = 4, chunk = 5, connection = 7 };

  /// With the length of the payload after it.
  static std::string_view header_at(ByteWindow& window, std::uint64_t offset) {
    const std::uint64_t length = unsigned_in(window.at(offset, 4));
    const std::string_view header =
        window.at(offset + 4, std::min(length, std::uint64_t{limits::definition_bytes}) + 4);
    return header.size() == length + 4 ? header : std::string_view();
  }

  Record record_at(ByteWindow& window, std::uint64_t offset) override {
    std::string_view header = header_at(window, offset);
    if (header.empty()) return {};
    Record record;
    record.body = offset + 4 + header.size();
    record.size = unsigned_in(header.substr(header.size() - 4));
    header.remove_suffix(4);
    record.id = static_cast<std::int64_t>(header_number(header, "conn"));
    const std::uint64_t opcode = header_number(header, "op");
    if (opcode == 0) return {};
    record.kind = opcode == index ? Record::Kind::index : Record::Kind::other;
    if (opcode == message) {
      record.kind = Record::Kind::message;
      const std::uint64_t time = header_number(header, "time");
      record.time = static_cast<double>(time & 0xFFFFFFFF) + static_cast<double>(time >> 32) / 1e9;
    } else if (opcode == connection) {
      record.kind = Record::Kind::definition;
      record.text = header_field(header, "topic");
    } else if (opcode == chunk) {
      record.kind = Record::Kind::chunk;
      if (const std::string_view codec = header_field(header, "compression"); codec != "none")
        record.text = codec;
      record.expanded_size = header_number(header, "size");
      // The sizes are filled in when a chunk is closed, so one that has none runs to where the recorder died.
      if (record.size == 0 && !closed_) record.size = window.size();
    }
    record.end = record.body + record.size;
    return record;
  }

  void define(const Record& record, std::string_view payload) override {
    add_topic(record.id, {record.text, std::string(header_field(payload, "type")), "ros1",
                          std::string(header_field(payload, "message_definition"))});
  }

  std::optional<std::uint64_t> closing_section(ByteWindow& file) override {
    const std::string_view header = header_at(file, ros1_magic.size());
    if (const std::string_view cipher = header_field(header, "encryptor");
        !cipher.empty() && cipher != "rosbag/NoEncryptor")
      throw std::runtime_error(name_ + " is encrypted; run 'rosbag decrypt' on it");
    const std::uint64_t position = header_number(header, "index_pos");
    closed_ = position > 0 && position <= file.size();
    return closed_ ? std::optional(position) : std::nullopt;
  }

  std::string name_;
  bool closed_ = false;
};

}  // namespace

std::unique_ptr<Storage> open_ros1_bag(const ByteSource& bytes, const std::string& name,
                                       LogRemarks& remarks) {
  const std::string start(ByteWindow(bytes).at(0, ros1_magic.size()));
  if (start != ros1_magic.substr(0, start.size()))
    throw std::runtime_error(name + " is a ROS 1 bag from before version 2.0; run 'rosbag fix' on it");
  return std::make_unique<Ros1Storage>(bytes, name, remarks);
}

}  // namespace rangeguard::tools
