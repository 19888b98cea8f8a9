// The epochs and the summary, with no real monitor behind them.
#include "replay/epochs.hpp"

#include <cmath>

#include "common/scratch.hpp"
#include "common/text.hpp"
#include "replay/summary.hpp"
#include "support/catch.hpp"

namespace rangeguard::tools {
namespace {

/// Notes each epoch as "time:samples/rows". It keeps a robot for a second after its position.
class Transcript : public SwarmMonitor, public ReplayListener {
 public:
  void add(const Sample& sample) override {
    if (sample.kind == SampleKind::position) last_heard_[sample.robots[0]] = sample.time;
  }
  const Epoch& update(double time) override {
    epoch_.robots.clear();
    for (const auto& [robot, heard] : last_heard_) {
      CHECK(heard <= time);
      if (time - heard <= 1) epoch_.robots.emplace_back().id = robot;
    }
    return epoch_;
  }
  void on_sample(const Sample& /*sample*/) override { ++samples_; }
  void on_epoch(const Epoch& epoch, double /*done*/) override {
    epochs.push_back(time_text(epoch.time) + ":" + std::to_string(samples_) + "/" +
                     std::to_string(epoch.robots.size()));
    samples_ = 0;
  }

  std::vector<std::string> epochs;

 private:
  std::map<RobotId, double> last_heard_;
  Epoch epoch_;
  int samples_ = 0;
};

using Epochs = std::vector<std::string>;

Epochs epochs_of(const std::string& positions, const std::string& ranges = "", double rate = 10) {
  const Scratch scratch;
  LogFlags flags;
  flags.positions = {scratch.write("p.csv", "time,robot,x,y\n" + positions)};
  flags.ranges = {scratch.write("r.csv", "time,from,to,range\n" + ranges)};
  flags.force = true;
  Log log(flags, Options{});
  Transcript transcript;
  replay(log, EpochClock(log.facts(), rate), transcript, Options{}, transcript);
  return transcript.epochs;
}

TEST_CASE("an epoch takes the samples stamped exactly at its time, on any clock") {
  const double start = GENERATE(0.0, 0.7, -5.3, 1684138632.701772, 4000000000.1);
  const double rate = GENERATE(10.0, 30.0, 1000.0);
  std::string positions;
  Epochs expected;
  for (int k = 0; k < 300; ++k) {
    const std::string time = time_text(start + std::round(k * 1e6 / rate) / 1e6);
    positions += time + ",a,1,1\n";
    expected.push_back(time + ":1/1");
  }
  CHECK(epochs_of(positions, "", rate) == expected);
}

TEST_CASE("an epoch takes nothing stamped later, and the last position has its epoch") {
  CHECK(epochs_of("0,a,1,1\n0.100001,a,1,1\n") == Epochs{"0.0:1/1", "0.1:0/1", "0.2:1/1"});
  CHECK(epochs_of("0,a,1,1\n0,b,4,5\n", "0.2,a,b,5\n0.25,a,b,5\n") ==
        Epochs{"0.0:2/2", "0.1:0/2", "0.2:1/2"});
  CHECK(epochs_of("").empty());
}

TEST_CASE("a robot without a fix keeps its row") {
  CHECK(epochs_of("0,a,1,1\n0,b,nan,nan\n0.1,a,1,1\n0.1,b,4,5\n") == Epochs{"0.0:1/2", "0.1:2/2"});
}

TEST_CASE("a stray time costs few epochs, or is refused") {
  const std::string positions = "0,a,1,1\n900000,a,1,1\n";
  CHECK(epochs_of(positions, "", 1) == Epochs{"0.0:1/1", "1.0:0/1", "2.0:0/0", "900000.0:1/1"});
  CHECK_THROWS_WITH(epochs_of(positions, "", 100), has_text("(line 3)") && has_text("10,000,000 epochs"));
}

TEST_CASE("the summary says who, when and by how much, and what else was seen") {
  LogFacts facts;
  for (const char* name : {"a", "b", "c"}) facts.names.add(name);
  Summary summary(facts, MonitorSettings{});
  for (int k = 0; k < 100; ++k) {
    Epoch epoch;
    epoch.time = k / 10.0;
    epoch.range_bias = 0.4;
    epoch.majority = k < 90;
    epoch.alarm = (k >= 10 && k < 30) || (k >= 50 && k < 55);
    for (RobotId id = 0; id < 3; ++id)
      epoch.robots.push_back({id, Status::healthy, 0, {}, {}, 0.5, 0.5, id == 2 ? 0.8 : 0.4});
    if (epoch.alarm) epoch.robots[1].status = Status::faulty;
    epoch.robots[1].correction = k < 25 ? Point{3, 4, 0} : Point{0, 0, k < 50 ? 0.1 : 2};
    if (k >= 50) epoch.robots[0].status = Status::unverified;
    if (k < 40) epoch.suspect_links.push_back({"range", 2, 0, 1.5});
    if (k < 2) epoch.suspect_links.push_back({"range", 1, 0, 9});
    epoch.set_aside.add(Cause::self_link, 3);
    summary.add(epoch);
  }
  std::ostringstream out;
  summary.write(out, {{"Mind the gap."}, {{"no fix", 1}}});
  CHECK(
      out.str() ==
      "3 robots in 3D, 100 epochs from 0.0 to 9.9 s.\n"
      "ALARM in 25% of the epochs. 1 robot was faulty:\n"
      "  b: from 1.0 to 2.9 s, off by 5 m; from 5.0 to 5.4 s, off by 2 m\n"
      "No consistent majority, so nobody was cleared, in 10% of the epochs: from 9.0 to 9.9 s.\n"
      "Often unverified: a (50%, too few links).\n"
      "Learned bias: ranges read 0.4 m long; robot c's 0.8 m long.\n"
      "The commonest reason was: too few links. A robot needs fresh ranges to several others. Range between "
      "more pairs or more often, or add robots or anchors (--anchors).\n"
      "Suspect links, which disagree with the corrected positions:\n"
      "  range from c to a: in 40% of the epochs, by +1.5 m\n"
      "Set aside:\n"
      "  3 samples: links a robot to itself\n"
      "  1 sample: no fix\n"
      "Warning: Mind the gap.\n");
}

}  // namespace
}  // namespace rangeguard::tools
