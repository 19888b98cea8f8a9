#include "race/race.hpp"

#include <algorithm>
#include <cstdint>
#include <cstring>

#include "race/contender.hpp"

namespace rangeguard::bench {
namespace {

class Scorecard {
 public:
  void add(const Frame& frame, const std::vector<Outcome>& outcomes) {
    for (std::size_t i = 0; i < outcomes.size(); ++i) {
      const Status status = outcomes[i].status;
      mix(static_cast<double>(status));
      for (const double coordinate : outcomes[i].correction) mix(coordinate);
      if (!frame.settled) continue;
      verdicts_ += 1;
      if (status == (frame.spoofed[i] ? Status::faulty : Status::healthy)) right_ += 1;
      if (frame.spoofed[i]) spoofed_ += 1;
      if (frame.spoofed[i] && status == Status::healthy) missed_ += 1;
    }
  }

  void write(std::map<std::string, double>& figures) const {
    figures["right"] = right_ / std::max(1.0, verdicts_);
    figures["missed"] = missed_ / std::max(1.0, spoofed_);
    figures["digest"] = static_cast<double>(digest_ >> 32);
  }

 private:
  void mix(double value) {
    std::uint64_t bits = 0;
    std::memcpy(&bits, &value, sizeof bits);
    digest_ = (digest_ ^ (digest_ >> 29) ^ bits) * 0x9E3779B97F4A7C15;
  }

  double verdicts_ = 0;
  double right_ = 0;
  double spoofed_ = 0;
  double missed_ = 0;
  std::uint64_t digest_ = 0;
};

/// A flight, and the frames of its present turn.
struct Lane {
  explicit Lane(const Work& work) : flight(work) {}

  void advance(std::size_t epochs, bool still) {
    const bool started = !frames.empty();
    frames.resize(still ? 1 : epochs);
    if (still && started) return;
    for (Frame& frame : frames) frame = flight.next();
  }

  Flight flight;
  std::vector<Frame> frames;
};

struct Runner {
  void take_turn(std::size_t epochs) {
    for (std::size_t k = 0; k < epochs; ++k) {
      const Frame& frame = lane->frames[k % lane->frames.size()];
      outcomes.assign(frame.reported.size(), Outcome{});
      record.seconds.push_back(contender->step(frame, outcomes));
      scorecard.add(frame, outcomes);
    }
  }

  const Lane* lane;
  std::unique_ptr<Contender> contender;
  std::vector<Outcome> outcomes{};
  Scorecard scorecard{};
  Record record{};
};

}  // namespace

std::vector<Record> race(const std::vector<Entry>& entries, const Schedule& schedule) {
  std::map<std::size_t, Lane> lanes;
  std::vector<Runner> runners;
  for (const Entry& entry : entries) {
    const Lane& lane = lanes.try_emplace(entry.work.robots, entry.work).first->second;
    runners.push_back({&lane, load_contender(entry.module, entry.kind, entry.work)});
  }

  for (std::size_t done = 0; done < schedule.epochs; done += schedule.turn) {
    const std::size_t epochs = std::min(schedule.turn, schedule.epochs - done);
    for (auto& [robots, lane] : lanes) lane.advance(epochs, schedule.still);
    // The one that goes first finds the frames in the cache, so that place goes round.
    for (std::size_t i = 0; i < runners.size(); ++i) {
      runners[(done / schedule.turn + i) % runners.size()].take_turn(epochs);
    }
  }

  std::vector<Record> records;
  for (Runner& runner : runners) {
    runner.record.figures = runner.contender->figures();
    runner.scorecard.write(runner.record.figures);
    records.push_back(std::move(runner.record));
  }
  return records;
}

}  // namespace rangeguard::bench
