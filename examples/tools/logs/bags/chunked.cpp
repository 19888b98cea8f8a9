#include "logs/bags/chunked.hpp"

#include <stdexcept>
#include <utility>

#include "common/text.hpp"
#include "logs/files/compression.hpp"
#include "logs/limits.hpp"

namespace rangeguard::tools {

ChunkedStorage::ChunkedStorage(const ByteSource& bytes, std::string name, std::uint64_t first_record,
                               LogRemarks& remarks)
    : file_(bytes), name_(std::move(name)), first_record_(first_record), remarks_(remarks) {}

StoredTopics ChunkedStorage::topics() {
  const Visit note = [&](ByteWindow& window, const Record& record) {
    if (record.kind != Record::Kind::definition) return;
    check_chunk_size(record.size, name_ + ": a definition");
    define(record, window.at(record.body, record.size));
  };
  const std::optional<std::uint64_t> closing = closing_section(file_);
  if (!closing || walk(file_, *closing, file_.size(), false, note) || topics_.empty())
    walk(file_, first_record_, file_.size(), false, note);
  return topics_;
}

void ChunkedStorage::read(const std::set<std::int64_t>& unwanted, const TakeStored& take) {
  unwanted_ = &unwanted;
  damaged_chunks_ = 0;
  const auto stop =
      walk(file_, first_record_, file_.size(), false, [&](ByteWindow& window, const Record& record) {
        if (record.kind != Record::Kind::message || unwanted.count(record.id) > 0) return;
        check_chunk_size(record.size, name_ + ": a message");
        take(record.id, record.time, window.at(record.body, record.size));
      });
  unwanted_ = nullptr;
  if (damaged_chunks_ > 0) {
    remarks_.warn(name_ + " has " + counted(damaged_chunks_, "damaged chunk") +
                  ", whose messages are lost in whole or in part.");
  }
  if (stop) {
    remarks_.warn(name_ + " is cut short or damaged in the record at byte " + counted(*stop, "") + " of " +
                  counted(file_.size(), "") + ". What comes before the break is read.");
  } else if (!closing_section(file_)) {
    remarks_.warn(name_ + " was not closed by its recorder, so its last messages may be missing.");
  }
}

std::optional<std::uint64_t> ChunkedStorage::walk(ByteWindow& window, std::uint64_t offset, std::uint64_t end,
                                                  bool in_chunk, const Visit& visit) {
  while (offset < end) {
    const Record record = record_at(window, offset);
    if (record.kind == Record::Kind::broken || record.body > end) return offset;
    const bool whole = record.end <= end;
    if (record.kind == Record::Kind::chunk) {
      if (in_chunk) return offset;
      if (!(whole && is_unwanted(record)) && !walk_chunk(record, visit) && whole) ++damaged_chunks_;
    }
    if (!whole) return offset;
    if (record.kind == Record::Kind::last) break;
    visit(window, record);
    offset = record.end;
  }
  return std::nullopt;
}

bool ChunkedStorage::walk_chunk(const Record& chunk, const Visit& visit) {
  const std::uint64_t size = std::min(chunk.size, file_.size() - chunk.body);
  if (chunk.text.empty() && chunk.crc == 0) return !walk(file_, chunk.body, chunk.body + size, true, visit);
  const std::string what = name_ + ": the chunk at byte " + counted(chunk.body, "");
  check_chunk_size(std::max(size, chunk.expanded_size), what);
  std::string_view records = file_.at(chunk.body, size);
  bool sound = true;
  if (!chunk.text.empty()) {
    sound = expand(chunk.text, records, expanded_, what);
    records = expanded_;
  }
  // A chunk that was cut is sound as far as it goes. One that fails its check may be wrong anywhere.
  if (size == chunk.size && (!sound || (chunk.crc != 0 && !has_crc32(records, chunk.crc)))) return false;
  ByteWindow window(records);
  return !walk(window, 0, window.size(), true, visit);
}

/// By the indexes that follow it, if it has any and they are all there.
bool ChunkedStorage::is_unwanted(const Record& chunk) {
  if (unwanted_ == nullptr) return false;
  for (std::uint64_t offset = chunk.end; offset < file_.size();) {
    const Record index = record_at(file_, offset);
    if (index.kind != Record::Kind::index) return index.kind != Record::Kind::broken && offset > chunk.end;
    if (unwanted_->count(index.id) == 0) break;
    offset = index.end;
  }
  return false;
}

void ChunkedStorage::add_topic(std::int64_t id, BagTopic topic) {
  if (topics_.count(id) > 0) return;
  count_kept(topic.name.size() + topic.type.size() + topic.encoding.size() + topic.definition.size());
  topics_[id] = std::move(topic);
  if (topics_.size() > limits::topics)
    throw std::runtime_error(name_ + " has more than the limit of " + counted(limits::topics, "topic"));
}

void ChunkedStorage::count_kept(std::size_t bytes) {
  check_chunk_size(kept_bytes_ += bytes, name_ + ": the list of topics");
}

}  // namespace rangeguard::tools
