// bench_monitor: one monitor alone, again and again, for a profiler. bench/run builds its modules.
#include <benchmark/benchmark.h>

#include <numeric>
#include <stdexcept>

#include "race/race.hpp"

namespace rangeguard::bench {
namespace {

void fly_alone(benchmark::State& state, const char* module) {
  const Work work{static_cast<std::size_t>(state.range(0))};
  try {
    while (state.KeepRunning()) {
      const Record record = race({{module, "epoch", work}}, {flight_epochs(work.robots)}).front();
      const double seconds = std::accumulate(record.seconds.begin(), record.seconds.end(), 0.0);
      state.SetIterationTime(seconds);
      state.counters["per_robot"] = seconds / static_cast<double>(record.seconds.size() * work.robots);
      state.counters["right"] = record.figures.at("right");
    }
  } catch (const std::runtime_error& error) {
    state.SkipWithError(error.what());
  }
}

void all_sizes(benchmark::internal::Benchmark* entry) {
  entry->UseManualTime()->Unit(benchmark::kMillisecond)->Arg(20)->Arg(1000)->Arg(10000)->Arg(100000);
}

BENCHMARK_CAPTURE(fly_alone, a, "monitor_double")->Name("monitor/double")->Apply(all_sizes);
BENCHMARK_CAPTURE(fly_alone, b, "monitor_float")->Name("monitor/float")->Apply(all_sizes);
BENCHMARK_CAPTURE(fly_alone, c, "monitor_double_native")->Name("native/double")->Apply(all_sizes);
BENCHMARK_CAPTURE(fly_alone, d, "monitor_float_native")->Name("native/float")->Apply(all_sizes);

}  // namespace
}  // namespace rangeguard::bench
