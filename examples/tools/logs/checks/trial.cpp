#include "logs/checks/trial.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <set>

#include "logs/rows/named_sample.hpp"

namespace rangeguard::tools {
namespace {

// Mean costs. A tolerance is at least three sigmas, so noise costs up to 0.11.
constexpr double mended_cost = 0.25;      // noise, and one reading in seven blocked
constexpr double least_gain = 0.1;        // a smaller change either way is no news
constexpr double parameter_price = 0.03;  // what one fitted number may gain on slowly wandering noise

constexpr double alarming_misfit = 2;  // a tolerance is about half the alert limit

struct Mean {
  void add(double value) {
    sum += value;
    ++count;
  }
  double value() const { return count > 0 ? sum / count : 0; }
  double sum = 0, count = 0;
};

double cost_of(const std::optional<Comparison>& comparison) {
  const double misfit = comparison ? std::min(comparison->misfit(), 1.0) : 1;
  return misfit * misfit;
}

/// The cost as a negative log-likelihood, in which a cure pays for being vague. Three sigmas are 4.5 nats.
double score_of(const std::optional<Comparison>& comparison) {
  constexpr double most_for_vagueness = 0.5;
  if (!comparison) return 1;
  return std::min(cost_of(comparison) + std::min(std::log(comparison->vagueness) / 4.5, most_for_vagueness),
                  1.0);
}

double soft_cost(double misfit) {
  return 1 - 1 / (1 + misfit);
}

/// A probe as given and under a cure.
struct Outcome {
  const Probe* probe;
  std::optional<Comparison> given, cured;
  bool touched;
};

std::map<RobotId, Mean> costs_by_robot(const std::vector<Outcome>& outcomes) {
  std::map<RobotId, Mean> costs;
  for (const Outcome& outcome : outcomes) {
    const Sample& sample = outcome.probe->sample;
    for (std::size_t i = 0; i < robots_in(sample.kind) && outcome.cured; ++i)
      costs[sample.robots[i]].add(cost_of(outcome.cured));
  }
  return costs;
}

template <class Test>
void drop_outcomes(std::vector<Outcome>& outcomes, Test unwanted) {
  outcomes.erase(std::remove_if(outcomes.begin(), outcomes.end(), unwanted), outcomes.end());
}

/// Leaves out the robots that still misfit, as long as most remain, and three. A cure for some robots has no
/// say in who those are, or it could choose the links that suit it.
void drop_spoofed(std::vector<Outcome>& outcomes, const Cure& cure) {
  constexpr std::size_t fewest_kept = 3, most_dropped = 50;
  std::vector<Outcome> jury = outcomes;
  if (!cure.robots.empty()) drop_outcomes(jury, [](const Outcome& outcome) { return outcome.touched; });
  std::map<RobotId, Mean> costs = costs_by_robot(jury);
  const std::size_t all = costs.size();
  for (std::size_t dropped = 1; 2 * dropped < all && dropped + fewest_kept <= all && dropped <= most_dropped;
       ++dropped) {
    const auto worst = std::max_element(costs.begin(), costs.end(), [](const auto& a, const auto& b) {
      return a.second.value() < b.second.value();
    });
    if (worst == costs.end() || worst->second.value() <= mended_cost) return;
    const auto names_it = [&](const Outcome& outcome) { return outcome.probe->names(worst->first); };
    drop_outcomes(jury, names_it);
    drop_outcomes(outcomes, names_it);
    costs = costs_by_robot(jury);
  }
}

/// What a cure does to the probes that it touches.
struct Effect {
  bool mends(const Mistake& mistake, std::size_t fewest_links) const {
    constexpr double probes_a_parameter = 15, fewest_probes = 3;
    const bool has_evidence = links.size() >= fewest_links && 2 * left.count >= gain.count &&
                              left.count >= std::max(fewest_probes, probes_a_parameter * mistake.parameters);
    // A few free numbers can take up much of one robot's ordinary errors.
    const double needed = std::max(least_gain * std::clamp(mistake.parameters, 1, 3), left.value());
    return has_evidence && left.value() <= mended_cost && gain.value() >= needed;
  }

  Mean left, gain;
  Mean alarming;  ///< as given
  std::set<std::pair<RobotId, RobotId>> links;
};

Effect effect_of(const std::vector<Outcome>& outcomes, double until) {
  Effect effect;
  for (const Outcome& outcome : outcomes) {
    const Sample& sample = outcome.probe->sample;
    if (sample.time > until) continue;
    effect.gain.add(cost_of(outcome.given) - cost_of(outcome.cured));
    if (outcome.given) effect.alarming.add(outcome.given->misfit() > alarming_misfit ? 1 : 0);
    if (!outcome.cured) continue;
    effect.left.add(cost_of(outcome.cured));
    effect.links.insert(std::minmax(sample.robots[0], sample.robots[1]));
  }
  return effect;
}

/// An attack has a beginning, and a mistake has none. So its cure spoils no stretch, least of all the first
/// moments, and it mends the opening. Nor does it carry robots far that fitted there, as to their mirror
/// image.
bool holds_throughout(std::vector<Outcome> outcomes, const Excerpt& excerpt) {
  constexpr double parts = 8;
  drop_outcomes(outcomes, [](const Outcome& outcome) { return !outcome.given || !outcome.cured; });
  std::sort(outcomes.begin(), outcomes.end(),
            [](const Outcome& a, const Outcome& b) { return a.probe->sample.time < b.probe->sample.time; });
  // A sum has room for one blocked reading.
  const auto exceeds = [](const Mean& mean, double limit) { return mean.sum > 1 + limit * mean.count; };
  std::map<double, Mean> losses;  // by equal part of the excerpt; -1 is all that came before it
  Mean loss_so_far, opening_left, opening_moved;
  for (const Outcome& outcome : outcomes) {
    loss_so_far.add(cost_of(outcome.cured) - cost_of(outcome.given));
    if (exceeds(loss_so_far, least_gain)) return false;
    const double age = outcome.probe->sample.time - excerpt.start();
    losses[age < 0 ? -1 : std::floor(parts * age / (excerpt.duration() + 1e-6))].add(score_of(outcome.cured) -
                                                                                     score_of(outcome.given));
    if (losses.size() > 1) continue;
    opening_left.add(cost_of(outcome.cured));
    opening_moved.add(outcome.cured->moved / outcome.cured->tolerance);
  }
  const bool spoils = std::any_of(losses.begin(), losses.end(),
                                  [&](const auto& part) { return exceeds(part.second, least_gain); });
  const bool needless =
      opening_moved.value() > alarming_misfit && losses.begin()->second.value() > -least_gain;
  return !spoils && !needless && !exceeds(opening_left, mended_cost + least_gain);
}

}  // namespace

Trial::Trial(const Excerpt& excerpt, SampleKind kind, const std::vector<RobotId>& ignored)
    : excerpt_(excerpt), kind_(kind) {
  constexpr std::size_t most_probes = 2000;
  for (const Probe& probe : excerpt.probes(kind, most_probes)) {
    if (std::none_of(ignored.begin(), ignored.end(), [&](RobotId robot) { return probe.names(robot); }))
      probes_.push_back(probe);
  }
  as_given_ = calibrated({});
  std::vector<Outcome> outcomes;
  for (const Probe& probe : probes_) {
    given_.push_back(compare(probe, as_given_, excerpt));
    outcomes.push_back({&probe, given_.back(), given_.back(), true});
  }
  std::multimap<double, RobotId, std::greater<>> by_cost;
  for (const auto& [robot, cost] : costs_by_robot(outcomes)) {
    if (cost.value() > least_gain && !excerpt.is_anchor(robot)) by_cost.emplace(cost.value(), robot);
  }
  for (const auto& [cost, robot] : by_cost) suspects_.push_back(robot);
}

std::optional<double> Trial::share_fitting() const {
  Mean fitting;
  for (const std::optional<Comparison>& comparison : given_) {
    if (comparison) fitting.add(comparison->misfit() <= alarming_misfit ? 1 : 0);
  }
  return fitting.count < 3 ? std::nullopt : std::optional(fitting.value());
}

std::vector<Probe> Trial::probes_for(const Cure& cure, std::size_t most) const {
  std::vector<Probe> found;
  for (const Probe& probe : probes_) {
    if (found.size() < most && cure.touches(probe, excerpt_)) found.push_back(probe);
  }
  return found;
}

double Trial::search_cost(const std::vector<Probe>& probes, const Cure& cure) const {
  Mean cost;
  for (const Probe& probe : probes) {
    const std::optional<Comparison> comparison = compare(probe, cure, excerpt_);
    cost.add(comparison ? soft_cost(comparison->misfit()) : 1);
  }
  return cost.value();
}

Cure Trial::shared(Cure cure) const {
  constexpr std::size_t most_tried = 40, most_probes = 100;
  for (std::size_t turn = 0; turn < std::min(2 * suspects_.size(), most_tried); ++turn) {
    Cure alone;
    alone.robots = {suspects_[turn % suspects_.size()]};
    if (cure.applies_to(alone.robots[0], excerpt_)) continue;
    Cure wider = cure;
    wider.robots.push_back(alone.robots[0]);
    std::sort(wider.robots.begin(), wider.robots.end());
    const std::vector<Probe> probes = probes_for(alone, most_probes);
    if (search_cost(probes, wider) < search_cost(probes, cure) - parameter_price) cure = wider;
  }
  return cure;
}

Cure Trial::calibrated(Cure cure) const {
  constexpr std::size_t most_ranges = 200;
  constexpr double scale_step = 0.005, bias_step = 0.25;  // the bias in m
  if (kind_ != SampleKind::range) return cure;
  cure.scale = 1;
  cure.bias = 0;
  std::vector<Comparison> ranges;
  for (std::size_t i = 0; i < probes_.size() && ranges.size() < most_ranges; ++i) {
    if (const auto range = compare(probes_[i], cure, excerpt_)) ranges.push_back(*range);
  }
  const auto cost = [&](double scale, double bias) {
    Mean mean;
    for (const Comparison& range : ranges)
      mean.add(soft_cost(std::abs((range.measured - bias) / scale - range.expected) / range.tolerance));
    return mean.value();
  };
  double lowest = cost(1, 0) - 2 * parameter_price;
  for (int i = 0; least_learned_scale + i * scale_step <= most_learned_scale; ++i) {
    for (const int steps : {0, 1, 2, -1}) {
      const double scale = least_learned_scale + i * scale_step, here = cost(scale, steps * bias_step);
      if (here >= lowest) continue;
      lowest = here;
      cure.scale = scale;
      cure.bias = steps * bias_step;
    }
  }
  return cure;
}

std::optional<Trial::Verdict> Trial::judge(const Mistake& mistake) const {
  const Cure cure = calibrated(mistake.cure);
  std::vector<Outcome> outcomes;
  Mean score, mended;
  for (std::size_t i = 0; i < probes_.size(); ++i) {
    const Probe& probe = probes_[i];
    const Outcome outcome = {&probe, given_[i], compare(probe, cure, excerpt_),
                             cure.touches(probe, excerpt_)};
    score.add(score_of(outcome.cured));
    if (outcome.touched && outcome.cured) mended.add(1 - cost_of(outcome.cured));
    if (outcome.given || outcome.cured) outcomes.push_back(outcome);
  }
  if (mended.value() < least_gain) return std::nullopt;  // spares the rest of the work
  // A parameter weighs the same in a large team, where it bears on few of the probes.
  const double price = parameter_price * mistake.parameters * mended.count / score.count;

  drop_spoofed(outcomes, cure);
  drop_outcomes(outcomes, [](const Outcome& outcome) { return !outcome.touched; });
  const Effect effect = effect_of(outcomes, std::numeric_limits<double>::infinity());
  // A team of three can leave nobody out. But so simple a cure cannot fit three links by chance, so it need
  // mend only the time before an attack.
  const bool mends_opening =
      mistake.parameters <= 1 &&
      effect_of(outcomes, excerpt_.start() + excerpt_.duration() / 4).mends(mistake, 3);
  if (!effect.mends(mistake, mistake.links) && !mends_opening) return std::nullopt;

  // Only a clock can go wrong in flight.
  for (const Probe& probe : excerpt_.earlier_probes()) {
    const bool kept = effect.links.count(std::minmax(probe.sample.robots[0], probe.sample.robots[1])) > 0;
    if (kept && cure.lag == 0 && probe.sample.kind == kind_)
      outcomes.push_back({&probe, compare(probe, Cure(), excerpt_), compare(probe, cure, excerpt_), true});
  }
  if (!holds_throughout(std::move(outcomes), excerpt_)) return std::nullopt;
  return Verdict{score.value() + price, effect.alarming.value() > least_gain};
}

std::optional<Finding> Trial::best_of(const std::vector<Mistake>& candidates) const {
  std::optional<Finding> best;
  double lowest = std::numeric_limits<double>::infinity();
  for (const Mistake& mistake : candidates) {
    const std::optional<Verdict> verdict = judge(mistake);
    if (!verdict || verdict->score >= lowest) continue;
    lowest = verdict->score;
    best = {mistake.finding.text, mistake.finding.fatal && verdict->grave, true,
            mistake.finding.position_sigma};
  }
  return best && !best->text.empty() ? best : std::nullopt;
}

}  // namespace rangeguard::tools
