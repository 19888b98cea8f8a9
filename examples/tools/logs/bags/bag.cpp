#include "logs/bags/bag.hpp"

#include <stdexcept>
#include <tuple>

#include "common/text.hpp"
#include "logs/bags/bag_files.hpp"
#include "logs/files/compression.hpp"
#include "logs/files/formats.hpp"

namespace rangeguard::tools {
namespace {

constexpr std::string_view zstd_magic = "\x28\xB5\x2F\xFD";

std::unique_ptr<Storage> open_storage(const std::string& path, bool alone, LogRemarks& remarks) {
  const std::string name = printable(path);
  ByteSource bytes = open_bytes(path);
  FileKind kind = kind_of(bytes);
  if (kind.format == Format::sqlite) return open_sqlite(path, nullptr, remarks);
  if (kind.format == Format::zstd) {
    const FillFile unpack = [&](const std::function<void(std::string_view)>& append) {
      ByteWindow packed(bytes);
      if (!expand("zstd", packed, append))
        remarks.warn(name + " is cut short or damaged. What comes before the break is read.");
    };
    if (path.find(".db3.zst") != std::string::npos) return open_sqlite(path, unpack, remarks);
    TemporaryFile copy;
    unpack([&](std::string_view piece) { copy.append(piece); });
    kind = kind_of(copy.bytes());
    if (kind.format == Format::sqlite) return open_sqlite(path, unpack, remarks);
    bytes = copy.bytes();
  }
  if (kind.format == Format::mcap) return open_mcap(bytes, name, remarks);
  if (kind.format == Format::ros1_bag) return open_ros1_bag(bytes, name, remarks);
  const std::string what = name + (bytes.size == 0 ? " is empty" : " is not a ROS 2 bag or a ROS 1 bag");
  if (alone)
    throw std::runtime_error(bytes.size == 0 ? what
                                             : what + ". It seems to be " + kind.words + ": " + kind.advice);
  remarks.warn(what + ", so part of the flight may not be judged.");
  return nullptr;
}

}  // namespace

Bag::Bag(const std::string& path, LogRemarks& remarks)
    : remarks_(remarks), files_(find_bag_files(path, remarks)), places_(files_.size()) {
  std::map<std::tuple<std::string, std::string, std::string, std::string>, std::size_t> seen;
  for (std::size_t file = files_.size(); file-- > 0;) {  // so that the first stays open
    Storage* storage = open(file);
    if (storage == nullptr) continue;
    for (const auto& [id, topic] : storage->topics()) {
      const auto [place, is_new] =
          seen.insert({{topic.name, topic.type, topic.encoding, topic.definition}, topics_.size()});
      if (is_new) topics_.push_back(topic);
      places_[file][id] = place->second;
    }
    if (places_[file].empty() && files_.size() > 1)
      remarks_.warn(printable(files_[file]) + " has no topics.");
  }
}

Storage* Bag::open(std::size_t file) {
  if (storage_ && open_file_ == file) return storage_.get();
  storage_.reset();
  storage_ = open_storage(files_[file], files_.size() == 1, remarks_);
  open_file_ = file;
  return storage_.get();
}

void Bag::read(const std::vector<bool>& wanted, const std::function<void(const BagMessage&)>& take) {
  std::string expanded;
  for (std::size_t file = 0; file < files_.size(); ++file) {
    Storage* storage = places_[file].empty() ? nullptr : open(file);
    if (storage == nullptr) continue;
    std::set<std::int64_t> unwanted;
    for (const auto& [id, place] : places_[file]) {
      if (!wanted.at(place)) unwanted.insert(id);
    }
    storage->read(unwanted, [&](std::int64_t id, double received, std::string_view bytes) {
      const auto place = places_[file].find(id);
      if (place == places_[file].end()) {
        ++remarks_.set_aside["message of a topic that its bag does not list"];
        return;
      }
      // rosbag2 can compress each message by itself. CDR never starts so.
      if (bytes.substr(0, 4) == zstd_magic && topics_[place->second].encoding == "cdr")
        bytes = expand("zstd", bytes, expanded, printable(files_[file]) + ": a message") ? expanded
                                                                                         : std::string_view();
      take({place->second, received, bytes});
    });
  }
}

}  // namespace rangeguard::tools
