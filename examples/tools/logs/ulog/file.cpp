#include "logs/ulog/file.hpp"

#include <algorithm>
#include <set>
#include <stdexcept>

#include "common/text.hpp"
#include "logs/limits.hpp"
#include "logs/rows/values.hpp"

namespace rangeguard::tools {
namespace {

class UlogWalk {
 public:
  UlogWalk(const ByteSource& bytes, const std::string& name, const TakeLogged& take)
      : window_(bytes), name_(name), take_(take) {
    constexpr std::uint64_t file_header_bytes = 16;
    for (std::uint64_t at = file_header_bytes; at < window_.size();) {
      // Data that was appended after a crash may start in the middle of a message.
      const auto appended = appended_.upper_bound(at);
      const std::uint64_t end =
          std::min(window_.size(), appended == appended_.end() ? window_.size() : *appended);
      const std::uint64_t size = 3 + unsigned_in(window_.at(at, 2));
      const bool sound = at + size <= end && read_message(window_.at(at + 2, size - 2));
      if (!sound) ++lost_bytes_;
      if (!sound && in_step_) ++breaks_;
      in_step_ = sound;
      at += sound ? size : 1;
    }
  }

  std::vector<UlogTopic> finish(LogRemarks& remarks) {
    if (breaks_ > 0) {
      remarks.warn(name_ + " is cut short or damaged in " + counted(breaks_, "place") + ": " +
                   counted(lost_bytes_, "byte") + " of " + counted(window_.size(), "") + " are passed over.");
    }
    if (dropped_ > 0) remarks.warn(name_ + ": its logger dropped " + brief(dropped_) + " s of data.");
    std::vector<UlogTopic> topics;
    for (auto& entry : topics_) topics.push_back(std::move(entry.second));
    return topics;
  }

 private:
  /// After damage, only a message that can be checked shows where the next one starts.
  bool read_message(std::string_view message) {
    constexpr std::string_view sync = "\x2F\x73\x13\x20\x25\x0C\xBB\x12";
    const char type = message[0];
    ByteCursor body(message.substr(1));
    if (type == 'D') return read_data(body);
    if (type == 'S') return body.rest() == sync;
    if (type == 'A') return subscribe(body);
    if (type == 'F') return read_format(body.rest());
    if (!in_step_ || type < 'A' || type > 'Z') return false;
    if (type == 'B' && formats_.empty()) read_flags(body);
    if (type == 'O') dropped_ += static_cast<double>(body.number(2)) / 1000;
    return true;
  }

  bool read_data(ByteCursor body) {
    const auto topic = topics_.find(body.number(2));
    if (topic == topics_.end()) return false;
    if (!topic->second.decoder) return in_step_;
    if (!topic->second.decoder->fits(body.rest().size())) return false;
    take_(topic->second, body.rest());
    return true;
  }

  bool read_format(std::string_view text) {
    const std::string_view type = take_item(text, ':');
    if (!topics_.empty() || type.size() > limits::name_bytes || (!in_step_ && printable(type) != type))
      return false;
    if (formats_.size() < limits::ulog_topics) formats_.emplace(type, text);
    return true;
  }

  bool subscribe(ByteCursor body) {
    UlogTopic topic;
    topic.instance = static_cast<unsigned>(body.number(1));
    const std::uint64_t id = body.number(2);
    if (formats_.count(body.rest()) == 0 && !in_step_) return false;
    if (topics_.count(id) > 0) return true;
    if (topics_.size() == limits::ulog_topics)
      throw std::runtime_error(name_ + " has more than the limit of " +
                               counted(limits::ulog_topics, "topic"));
    topic.name = body.rest().substr(0, limits::name_bytes);
    try {
      topic.decoder.emplace(topic.name, formats_);
    } catch (const std::runtime_error& cause) {
      topic.trouble = cause.what();
    }
    fields_ += topic.decoder ? topic.decoder->shape().fields.size() : 0;
    if (fields_ > limits::ulog_fields)
      throw std::runtime_error(name_ + " has more than the limit of " +
                               counted(limits::ulog_fields, "field"));
    topics_.emplace(id, std::move(topic));
    return true;
  }

  void read_flags(ByteCursor body) {
    constexpr std::uint64_t has_appended_data = 1;
    body.take(8);  // those that a reader may ignore
    const std::uint64_t incompatible = body.number(8);
    if (incompatible > has_appended_data)
      throw std::runtime_error(name_ + " has a flag that no reader of ULog version 1 may ignore");
    for (int i = 0; i < 3 && incompatible != 0; ++i) appended_.insert(body.number(8));
  }

  ByteWindow window_;
  const std::string& name_;
  const TakeLogged& take_;
  UlogFormats formats_;
  std::map<std::uint64_t, UlogTopic> topics_;
  std::set<std::uint64_t> appended_;
  std::size_t fields_ = 0;
  bool in_step_ = true;
  std::uint64_t lost_bytes_ = 0, breaks_ = 0;
  double dropped_ = 0;  // s
};

}  // namespace

std::vector<UlogTopic> read_ulog(const ByteSource& bytes, const std::string& name, LogRemarks& remarks,
                                 const TakeLogged& take) {
  return UlogWalk(bytes, name, take).finish(remarks);
}

}  // namespace rangeguard::tools
