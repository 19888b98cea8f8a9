#include <array>

#include "common/text.hpp"
#include "simulation/closed_loop.hpp"
#include "simulation/studies.hpp"

namespace rangeguard::tools {

namespace {

struct NamedResponse {
  const char* name;
  Response response;
  int colour;
};

constexpr std::array<NamedResponse, 3> responses = {
    {{"none", Response::none, 1}, {"isolate", Response::isolate, 2}, {"correct", Response::correct, 3}}};

struct Comparison {
  std::string scenario;
  Outcome attack_free;
  std::array<Outcome, responses.size()> outcomes;
};

/// Empty where there is nothing to average.
std::string cell(double value, int decimals) {
  std::string text;
  if (std::isfinite(value)) append_fixed(text, value, decimals);
  return text;
}

void add_rows(const Comparison& comparison, PageTable& table) {
  for (std::size_t r = 0; r < responses.size(); ++r) {
    const Outcome& outcome = comparison.outcomes[r];
    Statistic delay;
    for (const double time : outcome.times_to_detect) delay.add(time);
    const double drag = outcome.bystanders_peak.mean() - comparison.attack_free.bystanders_peak.mean();
    table.rows.push_back({comparison.scenario, responses[r].name, cell(delay.mean(), 2),
                          cell(outcome.settled_error.mean(), 3), cell(outcome.closest_approach.mean(), 2),
                          cell(comparison.attack_free.settled_error.mean(), 3),
                          cell(comparison.attack_free.closest_approach.mean(), 2), cell(drag, 3),
                          std::to_string(outcome.attacks - delay.count()), std::to_string(outcome.flaps),
                          std::to_string(outcome.false_alarms)});
  }
}

Figure over_time(const Comparison& comparison, Trace Outcome::*trace, const char* title,
                 const char* caption) {
  Figure figure;
  figure.title = comparison.scenario + ": " + title;
  figure.caption = caption;
  figure.x_label = "time (s)";
  const Trace& yardstick = comparison.attack_free.*trace;
  for (std::size_t step = 0; step < yardstick.size(); ++step)
    figure.x.push_back(static_cast<double>(step) * time_step);
  for (std::size_t r = 0; r < responses.size(); ++r) {
    const Trace& steps = comparison.outcomes[r].*trace;
    figure.curves.push_back({responses[r].name, responses[r].colour, Curve::Style::line,
                             each_step(steps, &Statistic::mean), each_step(steps, &Statistic::deviation)});
  }
  figure.curves.push_back({"no attack", 0, Curve::Style::dashed, each_step(yardstick, &Statistic::mean), {}});
  return figure;
}

Figure detection(const Comparison& comparison) {
  Figure figure;
  figure.title = comparison.scenario + ": time to detect";
  figure.caption = "Share of attacked robots named; curves may coincide.";
  figure.x_label = "time since the attack began (s)";
  figure.y_unit = "%";
  double longest = 1;
  for (const Outcome& outcome : comparison.outcomes) {
    for (const double time : outcome.times_to_detect) longest = std::max(longest, time);
  }
  for (int step = 0; step * time_step < 1.25 * longest; ++step) figure.x.push_back(step * time_step);
  for (std::size_t r = 0; r < responses.size(); ++r) {
    const Outcome& outcome = comparison.outcomes[r];
    Curve curve{responses[r].name, responses[r].colour, Curve::Style::line, {}, {}};
    for (const double elapsed : figure.x) {
      const auto named = std::count_if(outcome.times_to_detect.begin(), outcome.times_to_detect.end(),
                                       [&](double time) { return time < elapsed + time_step / 2; });
      curve.y.push_back(100 * static_cast<double>(named) /
                        static_cast<double>(std::max<std::size_t>(outcome.attacks, 1)));
    }
    figure.curves.push_back(curve);
  }
  return figure;
}

}  // namespace

StudyPage closed_loop_study(const std::vector<std::string>& scenarios, const StudyPlan& plan) {
  StudyPage page;
  page.figures_per_row = 3;
  page.table.columns = {"scenario",
                        "response",
                        "time_to_detect",
                        "formation_error",
                        "closest_approach",
                        "attack_free_error",
                        "attack_free_approach",
                        "drag",
                        "missed",
                        "flaps",
                        "false_alarms"};
  double worst_ignored = 0;
  double worst_corrected = 0;
  double done = 0;
  for (const std::string& name : scenarios) {
    Comparison comparison{name, {}, {}};
    for (int trial = 0; trial < plan.trials; ++trial) {
      const std::uint64_t seed = plan.seed + static_cast<std::uint64_t>(trial);
      const Scenario scenario = make_scenario(name, seed);
      fly_attack_free(scenario, seed, comparison.attack_free);
      for (std::size_t r = 0; r < responses.size(); ++r) {
        fly_closed_loop(scenario, responses[r].response, seed, comparison.outcomes[r]);
      }
      plan.progress(++done / plan.trials / static_cast<double>(scenarios.size()));
    }
    add_rows(comparison, page.table);
    page.figures.push_back(over_time(comparison, &Outcome::error_by_step, "true formation error",
                                     "Root mean square distance from the stations."));
    page.figures.push_back(over_time(comparison, &Outcome::closest_by_step, "closest approach",
                                     "True distance between the nearest two robots."));
    page.figures.push_back(detection(comparison));

    const double yardstick = comparison.attack_free.settled_error.mean();
    worst_ignored = std::max(worst_ignored, comparison.outcomes.front().settled_error.mean() / yardstick);
    worst_corrected = std::max(worst_corrected, comparison.outcomes.back().settled_error.mean() / yardstick);
  }
  page.headline = "With corrections fed back, the formation error settles at no more than " +
                  cell(worst_corrected, 2) + " times its attack-free level.";
  page.detail = "With no response it settles at up to " + cell(worst_ignored, 1) + " times. Means of " +
                counted(static_cast<std::uint64_t>(plan.trials), "trial") + ", in metres and seconds.";
  return page;
}

}  // namespace rangeguard::tools
