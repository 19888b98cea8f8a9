// MCAP, as mcap.dev/spec has it. Debian packages no reader, and the reference one stops at the first damage.
#include <algorithm>
#include <stdexcept>

#include "logs/bags/chunked.hpp"
#include "logs/rows/binary.hpp"

namespace rangeguard::tools {
namespace {

constexpr std::string_view mcap_magic = "\x89MCAP0\r\n";

class McapStorage : public ChunkedStorage {
 public:
  McapStorage(const ByteSource& bytes, const std::string& name, LogRemarks& remarks)
      : ChunkedStorage(bytes, name, mcap_magic.size(), remarks) {}

 private:
  enum Opcode : std::uint8_t {
    footer = 2,
    schema = 3,
    channel = 4,
    message = 5,
    chunk = 6,
    message_index = 7
  };

  Record record_at(ByteWindow& window, std::uint64_t offset) override {
    constexpr std::uint64_t longest_preamble = 128;
    constexpr std::uint64_t beyond_any_file = std::uint64_t{1} << 56;
    const std::string_view start = window.at(offset, longest_preamble);
    ByteCursor bytes(start);
    const auto here = [&] { return offset + start.size() - bytes.rest().size(); };
    const std::uint64_t opcode = bytes.number(1);
    const std::uint64_t length = bytes.number(8);
    if (opcode == 0 || length > beyond_any_file) return {};
    Record record;
    record.kind = opcode == footer ? Record::Kind::last : Record::Kind::other;
    record.end = here() + length;
    record.size = length;
    if (opcode == schema || opcode == channel) {
      record.kind = Record::Kind::definition;
      record.id = static_cast<std::int64_t>(opcode);
    } else if (opcode == message || opcode == message_index) {
      record.kind = opcode == message ? Record::Kind::message : Record::Kind::index;
      record.id = static_cast<std::int64_t>(bytes.number(2));
    }
    if (opcode == message) {
      bytes.take(4);  // sequence
      record.time = seconds_of(static_cast<std::int64_t>(bytes.number(8)));
      bytes.take(8);  // when it was published
    } else if (opcode == chunk) {
      record.kind = Record::Kind::chunk;
      bytes.take(16);  // its first and last times
      record.expanded_size = bytes.number(8);
      record.crc = static_cast<std::uint32_t>(bytes.number(4));
      record.text = bytes.counted();
      record.size = bytes.number(8);
    }
    record.body = here();
    if (!bytes.sound() || record.body > record.end) return {};
    record.size = std::min(record.size, record.end - record.body);
    return record;
  }

  void define(const Record& record, std::string_view payload) override {
    ByteCursor bytes(payload);
    const auto id = static_cast<std::int64_t>(bytes.number(2));
    if (record.id == schema) {
      BagTopic kind;
      kind.type = bytes.counted();
      const std::string_view language = bytes.counted();
      if (language == "ros1msg" || language == "ros2msg") kind.definition = bytes.counted();
      if (bytes.sound() && schemas_.emplace(id, kind).second) count_kept(payload.size());
      return;
    }
    const auto schema_id = static_cast<std::int64_t>(bytes.number(2));
    const auto known = schemas_.find(schema_id);
    if (schema_id != 0 && known == schemas_.end()) return;  // a summary may leave the schemas out
    BagTopic topic = known == schemas_.end() ? BagTopic() : known->second;
    topic.name = bytes.counted();
    topic.encoding = bytes.counted();
    if (bytes.sound()) add_topic(id, std::move(topic));
  }

  std::optional<std::uint64_t> closing_section(ByteWindow& file) override {
    constexpr std::uint64_t footer_bytes = 1 + 8 + 20 + mcap_magic.size();
    if (file.size() < footer_bytes) return std::nullopt;
    ByteCursor bytes(file.at(file.size() - footer_bytes, footer_bytes));
    const bool is_footer = bytes.number(1) == footer && bytes.number(8) == 20;
    const std::uint64_t summary = bytes.number(8);
    bytes.take(12);
    if (!is_footer || bytes.rest() != mcap_magic) return std::nullopt;
    return summary == 0 ? file.size() : summary;  // it is optional
  }

  StoredTopics schemas_;
};

}  // namespace

std::unique_ptr<Storage> open_mcap(const ByteSource& bytes, const std::string& name, LogRemarks& remarks) {
  const std::string start(ByteWindow(bytes).at(0, mcap_magic.size()));
  if (start != mcap_magic.substr(0, start.size()))
    throw std::runtime_error(name + " is not in version 0 of MCAP");
  return std::make_unique<McapStorage>(bytes, name, remarks);
}

}  // namespace rangeguard::tools
