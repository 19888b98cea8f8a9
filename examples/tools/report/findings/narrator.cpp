#include "report/findings/narrator.hpp"

#include "common/text.hpp"
#include "report/findings/reasons.hpp"

namespace rangeguard::tools {
namespace {

constexpr double settling_seconds = 2;  // a doubt this brief is only the monitor making up its mind

/// Adds the sentences that `tell` makes of some bodies, up to a few. It returns nothing for the rest.
template <class Tell>
void add_few(Narrator::Lines& lines, const std::map<RobotId, RobotTotals>& bodies, const char* noun,
             Tell tell) {
  constexpr std::size_t most = 5;
  std::size_t count = 0;
  for (const auto& [id, totals] : bodies) {
    std::string line = tell(id, totals);
    if (!line.empty() && ++count <= most) lines.push_back(std::move(line));
  }
  if (count > most) lines.push_back("Likewise " + counted(count - most, std::string("more ") + noun) + ".");
}

std::string advice_for(const ReasonCounts& reasons, const char* lead) {
  const Reason reason = reasons.commonest();
  const std::string advice = reason_advice(reason);
  return advice.empty() ? "" : lead + std::string(reason_label(reason)) + ". " + advice;
}

std::string and_more_times(const Spells& spells) {
  const std::uint64_t more = spells.count() - spells.first().size();
  return more == 0 ? "" : "; and " + counted(more, "more time");
}

}  // namespace

std::string percent_of(std::uint64_t part, std::uint64_t whole) {
  return percent(static_cast<double>(part) / static_cast<double>(whole));
}

std::string Narrator::name(RobotId id) const {
  return printable(name_(id));
}

/// In a sentence, a bare number would read as a count.
std::string Narrator::spoken_name(RobotId id) const {
  std::string text = name(id);
  if (text.find_first_not_of("0123456789") != std::string::npos) return text;
  return (ledger_.anchors.count(id) > 0 ? "anchor " : "robot ") + text;
}

bool Narrator::is_often_unverified(const RobotTotals& totals) const {
  const std::uint64_t epochs = totals.unverified_epochs;
  return 2 * epochs > totals.epochs ||
         (10 * epochs > totals.epochs && static_cast<double>(epochs) * ledger_.period > settling_seconds);
}

bool Narrator::is_unverified_now(const RobotTotals& totals) const {
  return totals.last_seen == ledger_.last_time && totals.last_status == Status::unverified;
}

std::string Narrator::spells_text(const Spells& spells) const {
  std::string text;
  for (const Spells::Spell& spell : spells.first())
    (text += text.empty() ? "" : "; ") += time_.span(spell.from, spell.to);
  return text + and_more_times(spells);
}

std::string Narrator::faults(const RobotTotals& totals) const {
  std::string text;
  for (const Spells::Spell& spell : totals.faulty.first()) {
    (text += text.empty() ? "" : "; ") += time_.span(spell.from, spell.to);
    if (spell.sized_epochs == 0) {
      text += totals.unplaced_epochs > 0 ? ", by an unknown distance, since its ranges could not place it"
                                         : ", off by about the alert limit";
      continue;
    }
    const double mean = spell.size_sum / static_cast<double>(spell.sized_epochs);
    text += ", off by " + brief(mean) + " m";
    if (spell.largest > 1.25 * mean) text += " on average and up to " + brief(spell.largest) + " m";
  }
  return text + and_more_times(totals.faulty);
}

std::string Narrator::contradiction(bool present) const {
  const std::string when = present ? "" : " " + spells_text(ledger_.unexplained);
  if (ledger_.settings.method == Method::paper) {
    return "The sum of all corrections passed the alert limit" + when + ", though no single one did.";
  }
  std::vector<std::string> suspects;
  for (const auto* bodies : {&ledger_.robots, &ledger_.anchors}) {
    for (const auto& [id, totals] : *bodies) {
      const bool suspect = present ? is_unverified_now(totals) && totals.last_reason == Reason::contradiction
                                   : 4 * totals.reasons[Reason::contradiction] > ledger_.unexplained.epochs();
      if (suspect) suspects.push_back(spoken_name(id));
    }
  }
  return "Contradiction" + when + ": claimed positions and measured ranges " +
         (present ? "disagree" : "disagreed") + ", so a position or a radio " +
         (present ? "is wrong, but the ranges cannot" : "was wrong, but the ranges could not") +
         " single it out." + (suspects.empty() ? "" : " Suspects: " + listed(suspects) + ".");
}

std::string Narrator::outage(RobotId id, const Outages& outages) const {
  if (outages.count == 0) return "";
  std::string text =
      "Robot " + name(id) + " lost its fix at " + time_.at(outages.first_from) +
      (outages.first_to ? " and regained it at " + time_.at(*outages.first_to) : " and did not regain it");
  if (outages.count > 1) text += ". It was lost " + counted(outages.count, "time") + " in all";
  if (outages.count > 1 && outages.open_since) text += ", and for good at " + time_.at(*outages.open_since);
  if (outages.located_epochs == 0) return text + ". Its neighbours could not locate it.";
  return text + ". Its neighbours located it for " + percent_of(outages.located_epochs, outages.epochs) +
         " of that time, to within " +
         brief(outages.bound_sum / static_cast<double>(outages.located_epochs)) + " m on average.";
}

Narrator::Lines Narrator::notes_on_run() const {
  Lines lines;
  // An alarm may well come a moment before its robot is named.
  const std::uint64_t unexplained = ledger_.unexplained.epochs();
  if (unexplained > 0 && (unexplained == ledger_.alarm_epochs ||
                          static_cast<double>(unexplained) * ledger_.period > settling_seconds)) {
    lines.push_back(contradiction(false));
  }
  if (ledger_.no_majority.epochs() > 0) {
    lines.push_back("No consistent majority, so nobody was cleared, in " +
                    percent_of(ledger_.no_majority.epochs(), ledger_.epochs) +
                    " of the epochs: " + spells_text(ledger_.no_majority) + ".");
  }
  add_few(lines, ledger_.anchors, "anchor", [this](RobotId id, const RobotTotals& totals) -> std::string {
    if (totals.faulty.count() == 0) return "";
    return "Anchor " + name(id) + " was not where it was surveyed: " + faults(totals) +
           ". Was it knocked over, or badly surveyed?";
  });
  add_few(lines, ledger_.robots, "robot",
          [this](RobotId id, const RobotTotals& totals) { return outage(id, totals.outages); });
  for (const auto* bodies : {&ledger_.robots, &ledger_.anchors}) {
    add_few(lines, *bodies, "radio", [this](RobotId id, const RobotTotals& totals) -> std::string {
      // A sound radio may repeat one reading, as after a break in its links.
      if (static_cast<double>(totals.stuck.epochs()) * ledger_.period <= settling_seconds) return "";
      return "The radio of " + spoken_name(id) + " was stuck, repeating old readings, " +
             spells_text(totals.stuck) + ".";
    });
  }
  std::vector<std::string> often;
  for (const auto& [id, totals] : ledger_.robots) {
    if (!is_often_unverified(totals)) continue;
    often.push_back(spoken_name(id) + " (" + percent_of(totals.unverified_epochs, totals.epochs) + ", " +
                    reason_label(totals.reasons.commonest()) + ")");
  }
  if (!often.empty()) lines.push_back("Often unverified: " + listed(often) + ".");
  add_calibration(lines, false);
  return lines;
}

Narrator::Lines Narrator::notes_on_present() const {
  Lines lines;
  if (ledger_.unexplained.holds_at(ledger_.epochs)) lines.push_back(contradiction(true));
  if (ledger_.no_majority.holds_at(ledger_.epochs))
    lines.emplace_back("No majority agrees, so nobody can be cleared.");
  add_few(lines, ledger_.anchors, "anchor", [this](RobotId id, const RobotTotals& totals) -> std::string {
    return totals.faulty.holds_at(ledger_.epochs) ? "Anchor " + name(id) + " is not where it was surveyed."
                                                  : "";
  });
  add_few(lines, ledger_.robots, "robot", [this](RobotId id, const RobotTotals& totals) -> std::string {
    if (!totals.outages.open_since) return "";
    return "Robot " + name(id) + " lost its fix at " + time_.at(*totals.outages.open_since) + ".";
  });
  std::vector<std::string> unverified;
  for (const auto& [id, totals] : ledger_.robots) {
    if (is_unverified_now(totals))
      unverified.push_back(spoken_name(id) + " (" + reason_label(totals.last_reason) + ")");
  }
  if (!unverified.empty()) lines.push_back("Unverified: " + listed(unverified) + ".");
  add_calibration(lines, true);
  return lines;
}

std::string Narrator::advice_on_run() const {
  ReasonCounts reasons;
  for (const auto& [id, totals] : ledger_.robots) {
    if (!is_often_unverified(totals)) continue;
    for (const Reason reason : all_reasons) reasons.add(reason, totals.reasons[reason]);
  }
  return advice_for(reasons, "The commonest reason was: ");
}

std::string Narrator::advice_on_present() const {
  ReasonCounts reasons;
  for (const auto& [id, totals] : ledger_.robots) {
    if (is_unverified_now(totals)) reasons.add(totals.last_reason);
  }
  return advice_for(reasons, "The commonest reason is: ");
}

}  // namespace rangeguard::tools
