#include "report/findings/ledger.hpp"

#include <algorithm>
#include <cmath>
#include <iterator>
#include <vector>

namespace rangeguard::tools {

namespace {

template <typename Map, typename Predicate>
void erase_values_if(Map& map, Predicate unwanted) {
  for (auto it = map.begin(); it != map.end();) it = unwanted(it->second) ? map.erase(it) : std::next(it);
}

/// Returns whether a robot or an anchor is faulty.
bool count_verdicts(Ledger& ledger, const Epoch& epoch) {
  const auto fixes_of = [&ledger](RobotId id) {
    const auto found = ledger.fixes.find(id);
    return found == ledger.fixes.end() ? Cadence() : found->second;
  };
  bool named = false;
  for (const RobotRow& row : epoch.robots) {
    ledger.robots[row.id].add(row, ledger.epochs, epoch.time, fixes_of(row.id), ledger.settings);
    ledger.healthy_verdicts += row.status == Status::healthy ? 1 : 0;
    named = named || row.status == Status::faulty;
  }
  ledger.verdicts += epoch.robots.size();
  for (auto& [id, totals] : ledger.robots) {
    if (totals.last_seen < epoch.time) totals.add_absence(epoch.time, fixes_of(id), ledger.settings.options);
  }
  for (const RobotRow& row : epoch.anchors) {
    ledger.anchors[row.id].add(row, ledger.epochs, epoch.time, {}, ledger.settings);
    named = named || row.status == Status::faulty;
  }
  return named;
}

/// Agents do not say which part of the scale is the radios', so theirs is what they found at first.
void note_radios_scale(Ledger& ledger, const Epoch& epoch) {
  constexpr double learning_seconds = 3;
  if (!ledger.first_cleared && ledger.healthy_verdicts > 0) ledger.first_cleared = epoch.time;
  if (epoch.radios_scale) {
    ledger.radios_scale = *epoch.radios_scale;
  } else if (!ledger.first_cleared || epoch.time - *ledger.first_cleared <= learning_seconds) {
    ledger.radios_scale = epoch.range_scale;
  }
}

void note_calibration(Ledger& ledger, const Epoch& epoch) {
  note_radios_scale(ledger, epoch);
  ledger.range_bias = epoch.range_bias;
  ledger.range_scale = epoch.range_scale;
  ledger.range_sigma = epoch.range_sigma;
  if (epoch.range_sigma > Ledger::Scatter::least * ledger.settings.options.range_sigma) {
    ++ledger.wide_scatter.epochs;
    ledger.wide_scatter.sum += epoch.range_sigma;
  }
}

void forget_briefest(std::map<Ledger::LinkKey, LinkTotals>& links) {
  std::vector<std::uint64_t> counts;
  counts.reserve(links.size());
  for (const auto& link : links) counts.push_back(link.second.epochs);
  const auto middle = counts.begin() + static_cast<std::ptrdiff_t>(counts.size() / 2);
  std::nth_element(counts.begin(), middle, counts.end());
  erase_values_if(links, [&](const LinkTotals& link) { return link.epochs < *middle; });
  erase_values_if(links, [&](const LinkTotals& link) {
    return link.epochs == *middle && links.size() > Ledger::max_links / 2;
  });
}

}  // namespace

void Ledger::add(const Sample& sample) {
  if (sample.kind == SampleKind::position && std::isfinite(sample.value[0] + sample.time)) {
    fixes[sample.robots[0]].add(sample.time);
  }
}

void Ledger::add(const Epoch& epoch) {
  const double step = epoch.time - last_time;
  if (epochs == 0) {
    first_time = epoch.time;
  } else if (step > 0) {
    // A running mean in which no step counts for more than double, so that a gap in the log barely moves it.
    period =
        period == 0 ? step : period + (std::min(step, 2 * period) - period) / static_cast<double>(epochs);
  }
  ++epochs;
  if (epoch.alarm) ++alarm_epochs;
  if (!epoch.majority) no_majority.add(epochs, epoch.time);
  last_time = epoch.time;
  set_aside = epoch.set_aside;
  if (!epoch.robots.empty()) note_calibration(*this, epoch);

  const bool named = count_verdicts(*this, epoch);
  if (epoch.alarm && !named) unexplained.add(epochs, epoch.time);
  for (const SuspectLink& link : epoch.suspect_links) {
    LinkTotals& totals = links[{link.sensor, link.from, link.to}];
    // Two measurements among three robots can name the same first two.
    if (totals.epochs > 0 && totals.last == epoch.time) continue;
    if (totals.epochs++ == 0) totals.first = epoch.time;
    totals.last = epoch.time;
    totals.excess_sum += link.excess;
    totals.size_sum += std::abs(link.excess);
  }
  if (links.size() > max_links) forget_briefest(links);
}

void Ledger::forget_before(double time) {
  erase_values_if(robots, [&](const RobotTotals& robot) { return robot.last_seen < time; });
  erase_values_if(links, [&](const LinkTotals& link) { return link.last < time; });
  for (auto fix = fixes.begin(); fix != fixes.end();) {
    fix = fix->second.last < time && robots.count(fix->first) == 0 ? fixes.erase(fix) : std::next(fix);
  }
}

}  // namespace rangeguard::tools
