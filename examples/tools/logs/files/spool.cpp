#include "logs/files/spool.hpp"

#include <cstring>
#include <utility>

#include "common/text.hpp"
#include "logs/limits.hpp"

namespace rangeguard::tools {
namespace {

/// A sample as plain bytes.
struct Spooled {
  Spool::Origin origin;
  double time;
  Point value;
  std::array<double, 4> more;  ///< an attitude, or an accuracy and the geoid's height
  Point frame_origin;
  std::array<RobotId, 3> robots;
  SampleKind kind;
  HeightDatum datum;
  bool stamped, geodetic, has_own_origin;
  std::array<char, 7> padding;
};

class SpoolReader : public TableReader {
 public:
  SpoolReader(const ByteSource& bytes, std::shared_ptr<const RobotNames> names, Spool::Settle settle,
              LogRemarks& remarks)
      : window_(bytes), names_(std::move(names)), settle_(std::move(settle)), remarks_(remarks) {}

  bool next(NamedSample& sample) override {
    for (Spooled kept{}; at_ < window_.size();) {
      std::memcpy(&kept, window_.at(at_, sizeof kept).data(), sizeof kept);
      at_ += sizeof kept;
      sample = {kept.kind,
                kept.time,
                kept.stamped,
                kept.geodetic,
                {(*names_)[kept.robots[0]], (*names_)[kept.robots[1]], (*names_)[kept.robots[2]]},
                kept.value};
      if (kept.kind == SampleKind::attitude) sample.attitude = kept.more;
      if (kept.kind == SampleKind::position) {
        sample.accuracy = {kept.more[0], kept.more[1]};
        sample.geoid_height = kept.more[2];
        sample.datum = kept.datum;
        sample.has_own_origin = kept.has_own_origin;
        sample.origin = kept.frame_origin;
      }
      sample.place = kept.origin.place;
      const char* cause = settle_ ? settle_(sample, kept.origin) : nullptr;
      if (cause == nullptr) return true;
      if (sample.kind != SampleKind::attitude) ++remarks_.set_aside[cause];
    }
    return false;
  }

 private:
  ByteWindow window_;
  std::shared_ptr<const RobotNames> names_;
  Spool::Settle settle_;
  LogRemarks& remarks_;
  std::uint64_t at_ = 0;
};

}  // namespace

Spool::Spool(SampleKind kind, std::string name, LogRemarks& remarks)
    : kind_(kind), name_(std::move(name)), remarks_(remarks) {}

void Spool::add(const NamedSample& sample, const Origin& origin) {
  Spooled kept = {origin,      sample.time,  sample.value,   sample.attitude, sample.origin,         {},
                  sample.kind, sample.datum, sample.stamped, sample.geodetic, sample.has_own_origin, {}};
  if (sample.kind == SampleKind::position)
    kept.more = {sample.accuracy.horizontal, sample.accuracy.vertical, sample.geoid_height};
  // One byte past the limit is enough for a long name to be refused later.
  for (std::size_t i = 0; i < kept.robots.size(); ++i)
    kept.robots[i] = names_->add(sample.robots[i].substr(0, limits::name_bytes + 1));
  if (names_->size() > limits::robots) {
    throw std::runtime_error(name_ + ": more than the limit of " + counted(limits::robots, "robot") +
                             "; does a name's field hold something else?");
  }
  file_.append({reinterpret_cast<const char*>(&kept), sizeof kept});
}

void Spool::add(Matcher& matcher, const Origin& origin) {
  for (const NamedSample& sample : matcher.samples()) add(sample, origin);
  if (!matcher.problem().empty()) ++remarks_.set_aside["malformed message"];
  pass_warnings(matcher);
}

void Spool::pass_warnings(Matcher& matcher) {
  for (const std::string& warning : matcher.take_warnings()) remarks_.warn(name_ + ": " + warning);
}

Spool::Settle shifted_by(double seconds) {
  return [seconds](NamedSample& sample, const Spool::Origin&) -> const char* {
    sample.time += seconds;
    return nullptr;
  };
}

Table Spool::table(const std::string& place_word, const Settle& settle) {
  return {kind_, name_, place_word, [bytes = file_.bytes(), names = names_, settle](LogRemarks& remarks) {
            return std::make_unique<SpoolReader>(bytes, names, settle, remarks);
          }};
}

}  // namespace rangeguard::tools
