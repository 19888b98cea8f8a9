// What MCAP and ROS 1 bags share: records one after another, most of them inside chunks that may be
// compressed, each chunk followed by an index for each of its topics, and the topics listed again at the end.
#pragma once

#include <optional>

#include "logs/bags/storage.hpp"

namespace rangeguard::tools {

class ChunkedStorage : public Storage {
 public:
  StoredTopics topics() final;
  void read(const std::set<std::int64_t>& unwanted, const TakeStored& take) final;

 protected:
  struct Record {
    enum class Kind : std::uint8_t { broken, message, chunk, index, definition, other, last };

    Kind kind = Kind::broken;
    std::uint64_t body = 0;  ///< where its payload starts
    std::uint64_t size = 0;  ///< of the payload, which may reach past the end of a file that was cut
    std::uint64_t end = 0;   ///< where the next record starts
    std::int64_t id = 0;     ///< the topic's, or whatever a definition needs
    double time = 0;
    std::string text{};  ///< a chunk's compression, or whatever a definition needs
    std::uint64_t expanded_size = 0;
    std::uint32_t crc = 0;  ///< of the expanded chunk; zero if it has none
  };

  ChunkedStorage(const ByteSource& bytes, std::string name, std::uint64_t first_record, LogRemarks& remarks);

  virtual Record record_at(ByteWindow& window, std::uint64_t offset) = 0;
  /// Notes a topic with `add_topic`, or what a later one refers to.
  virtual void define(const Record& record, std::string_view payload) = 0;
  /// Where the topics are listed again, if the recorder came to write that.
  virtual std::optional<std::uint64_t> closing_section(ByteWindow& file) = 0;

  void add_topic(std::int64_t id, BagTopic topic);
  /// Counts text that is kept for good against a limit.
  void count_kept(std::size_t bytes);

 private:
  using Visit = std::function<void(ByteWindow&, const Record&)>;

  /// Visits the messages and definitions from `offset` on. Says where it had to stop, if it did.
  std::optional<std::uint64_t> walk(ByteWindow& window, std::uint64_t offset, std::uint64_t end,
                                    bool in_chunk, const Visit& visit);
  bool walk_chunk(const Record& chunk, const Visit& visit);
  bool is_unwanted(const Record& chunk);

  ByteWindow file_;
  std::string name_;
  std::uint64_t first_record_;
  LogRemarks& remarks_;
  StoredTopics topics_;
  const std::set<std::int64_t>* unwanted_ = nullptr;
  std::string expanded_;
  std::uint64_t damaged_chunks_ = 0;
  std::uint64_t kept_bytes_ = 0;
};

}  // namespace rangeguard::tools
