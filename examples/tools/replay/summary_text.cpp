#include <algorithm>
#include <cmath>
#include <ostream>

#include "common/text.hpp"
#include "replay/summary.hpp"

namespace rangeguard::tools {
namespace {

constexpr std::size_t most_robots_listed = 50;
constexpr std::size_t most_links_listed = 5;

std::uint64_t ever_faulty(const std::map<RobotId, RobotTotals>& bodies) {
  return static_cast<std::uint64_t>(std::count_if(
      bodies.begin(), bodies.end(), [](const auto& body) { return body.second.faulty.count() > 0; }));
}

std::string were_faulty(std::uint64_t count, const char* noun) {
  return counted(count, noun) + (count == 1 ? " was" : " were") + " faulty";
}

}  // namespace

void Summary::write(std::ostream& out, const LogRemarks& remarks, const std::string& formation) const {
  const Narrator told = narrator();
  if (ledger_.epochs > 0) {
    const std::size_t anchors = ledger_.settings.rig.anchors.size();
    out << counted(ledger_.robots.size(), "robot")
        << (anchors > 0 ? " and " + counted(anchors, "anchor") : "") << " in " << ledger_.settings.dimension
        << "D, " << counted(ledger_.epochs, "epoch") << ' ';
    const std::string legend = told.time().legend();
    if (legend.empty()) {
      out << told.time().span(ledger_.first_time, ledger_.last_time) << ".\n";
    } else {
      out << "over " << brief(ledger_.last_time - ledger_.first_time) << " s; " << legend << ".\n";
    }
  }
  write_verdict(out);
  write_faults(out);
  for (const std::string& note : told.notes_on_run()) out << note << '\n';
  // Once a mistake explains the misfits, its cure is the advice.
  if (const std::string advice = told.advice_on_run(); !advice.empty() && !facts_.mistaken)
    out << advice << '\n';
  if (!formation.empty()) out << formation << '\n';
  write_links(out);
  write_set_aside(out, remarks);
  for (const std::string& warning : warnings(remarks)) out << "Warning: " << warning << '\n';
}

void Summary::write_verdict(std::ostream& out) const {
  const std::uint64_t robots = ever_faulty(ledger_.robots);
  const std::uint64_t anchors = ever_faulty(ledger_.anchors);
  const std::uint64_t healthy = ledger_.healthy_verdicts;
  if (alarm() || robots + anchors > 0) {
    if (alarm()) out << "ALARM in " << percent_of(ledger_.alarm_epochs, ledger_.epochs) << " of the epochs. ";
    if (anchors > 0) out << were_faulty(anchors, "anchor") << (robots > 0 ? ", and " : ", and no robot.\n");
    if (robots > 0) out << were_faulty(robots, "robot") << ":\n";
    if (robots + anchors == 0) out << "No one robot could be blamed.\n";
  } else if (healthy == 0) {
    out << "No verdict: no robot could be verified.\n";
  } else if (2 * healthy < ledger_.verdicts) {
    out << (10 * healthy < ledger_.verdicts ? "No verdict: almost nothing could be verified."
                                            : "Mostly unverified: a fault could have gone unseen.")
        << " Only " << percent_of(healthy, ledger_.verdicts)
        << " of the verdicts are healthy, and none is faulty.\n";
  } else {
    out << "No alarm: no robot was faulty, and " << percent_of(healthy, ledger_.verdicts)
        << " of the verdicts are healthy.\n";
  }
}

void Summary::write_faults(std::ostream& out) const {
  const Narrator told = narrator();
  std::size_t count = 0;
  for (const auto& [id, totals] : ledger_.robots) {
    if (totals.faulty.count() == 0 || ++count > most_robots_listed) continue;
    out << "  " << told.name(id) << ": " << told.faults(totals) << '\n';
  }
  if (count > most_robots_listed)
    out << "  and " << counted(count - most_robots_listed, "more robot") << '\n';
}

void Summary::write_links(std::ostream& out) const {
  // A link that is suspect for a moment is only noise.
  std::vector<const decltype(ledger_.links)::value_type*> lasting;
  for (const auto& entry : ledger_.links) {
    if (entry.second.epochs >= 5 && 100 * entry.second.epochs >= ledger_.epochs) lasting.push_back(&entry);
  }
  if (lasting.empty()) return;
  std::stable_sort(lasting.begin(), lasting.end(),
                   [](auto* a, auto* b) { return a->second.epochs > b->second.epochs; });
  const Narrator told = narrator();
  out << "Suspect links, which disagree with the corrected positions:\n";
  for (std::size_t i = 0; i < std::min(lasting.size(), most_links_listed); ++i) {
    const auto& [sensor, from, to] = lasting[i]->first;
    const LinkTotals& link = lasting[i]->second;
    const char* sign = link.errs_both_ways() ? "" : link.excess() > 0 ? "+" : "-";
    out << "  " << sensor << " from " << told.name(from) << " to " << told.name(to) << ": in "
        << percent_of(link.epochs, ledger_.epochs) << " of the epochs, by " << sign
        << brief(std::abs(link.excess())) << (sensor == "bearing" || sensor == "angle" ? " rad" : " m")
        << (link.errs_both_ways() ? " either way\n" : "\n");
  }
  if (lasting.size() > most_links_listed)
    out << "  and " << counted(lasting.size() - most_links_listed, "more link") << '\n';
}

void Summary::write_set_aside(std::ostream& out, const LogRemarks& remarks) const {
  std::map<std::string, std::uint64_t> counts = remarks.set_aside;
  for (const Cause cause : all_causes) {
    if (ledger_.set_aside[cause] > 0) counts[to_string(cause)] += ledger_.set_aside[cause];
  }
  out << (counts.empty() ? "No data was set aside.\n" : "Set aside:\n");
  for (const auto& [cause, count] : counts) out << "  " << counted(count, "sample") << ": " << cause << '\n';
}

}  // namespace rangeguard::tools
