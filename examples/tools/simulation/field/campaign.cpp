#include "simulation/field/campaign.hpp"

#include <algorithm>
#include <future>
#include <mutex>
#include <stdexcept>
#include <thread>

#include "common/monitors.hpp"
#include "simulation/field/instruments.hpp"

namespace rangeguard::tools::field {
namespace {

constexpr std::size_t offenders_kept = 5;
constexpr std::uint64_t network_seed = 1;  // as in replay, so that a flight's files lose the same messages

/// Hands out the seeds and takes in the scores, for any number of threads.
class Dispatcher {
 public:
  explicit Dispatcher(const Campaign& campaign) : campaign_(campaign), next_seed_(campaign.first_seed) {
    for (const std::string& name : kind_names()) {
      wanted_.push_back(campaign.kinds.empty() ||
                        std::count(campaign.kinds.begin(), campaign.kinds.end(), name) > 0);
    }
    if (std::count(wanted_.begin(), wanted_.end(), true) == 0)
      throw std::invalid_argument("no such kind of flight");
    results_.by_kind.resize(wanted_.size());
  }

  void work() {
    while (const std::optional<std::uint64_t> seed = take_seed()) {
      try {
        record(*seed, fly(make_world(draw_plan(*seed)), campaign_));
      } catch (const std::exception& error) {
        const std::lock_guard<std::mutex> lock(mutex_);
        started_ = campaign_.flights;
        throw std::runtime_error("flight " + std::to_string(*seed) + ": " + error.what());
      }
    }
  }

  const Results& results() const { return results_; }

 private:
  std::optional<std::uint64_t> take_seed() {
    const std::lock_guard<std::mutex> lock(mutex_);
    if (started_ == campaign_.flights) return std::nullopt;
    ++started_;
    while (!wanted_[kind_of(next_seed_)]) ++next_seed_;
    return next_seed_++;
  }

  void record(std::uint64_t seed, const Score& score) {
    const std::lock_guard<std::mutex> lock(mutex_);
    results_.all.add(seed, score);
    results_.by_kind[kind_of(seed)].add(seed, score);
    results_.histograms.add(score.histograms);
    campaign_.progress(double(results_.all.flights) / double(campaign_.flights));
  }

  const Campaign& campaign_;
  std::vector<bool> wanted_;  // by kind
  std::mutex mutex_;
  std::uint64_t next_seed_;
  std::size_t started_ = 0;
  Results results_;
};

}  // namespace

void Totals::add(std::uint64_t seed, const Score& score) {
  ++flights;
  if (score.epochs_to_alarm) ++alarms_after[*score.epochs_to_alarm];
  for (std::size_t measure = 0; measure < measure_count; ++measure) {
    const Count& count = score.counts[measure];
    rates[measure].add(count);
    if (count.events == 0) continue;
    std::vector<Offender>& list = worst[measure];
    const auto is_milder = [&](const Offender& other) {
      return other.events != count.events ? other.events < count.events : other.seed > seed;
    };
    list.insert(std::find_if(list.begin(), list.end(), is_milder), {count.events, seed});
    if (list.size() > offenders_kept) list.pop_back();
  }
}

double Totals::time_to_alarm(double share) const {
  const Count& due = rates[missed].total();
  double wanted = share * double(due.chances - due.events);
  for (const auto& [epochs, alarms] : alarms_after) {
    wanted -= double(alarms);
    if (wanted <= 0) return double(epochs) / epochs_per_second;
  }
  return NAN;
}

Score fly(const World& world, const Campaign& campaign) {
  const MonitorSettings settings{world.plan.options, world.plan.dimension, Method::robust, world.rig};
  const auto monitor = campaign.distributed ? make_distributed_monitor(settings, campaign.loss, network_seed)
                                            : make_central_monitor(settings);
  Instruments instruments(world);
  Scorer scorer(world);
  for (std::size_t epoch = 0; epoch < world.plan.epochs; ++epoch) {
    for (const Sample& sample : instruments.up_to(epoch)) monitor->add(sample);
    scorer.add(monitor->update(double(epoch) / epochs_per_second));
  }
  return scorer.finish();
}

Results fly_all(const Campaign& campaign) {
  Dispatcher dispatcher(campaign);
  const unsigned threads = campaign.threads > 0 ? campaign.threads : std::thread::hardware_concurrency();
  std::vector<std::future<void>> others;
  for (unsigned i = 1; i < threads; ++i) {
    others.push_back(std::async(std::launch::async, [&dispatcher] { dispatcher.work(); }));
  }
  dispatcher.work();
  for (std::future<void>& other : others) other.get();
  return dispatcher.results();
}

}  // namespace rangeguard::tools::field
