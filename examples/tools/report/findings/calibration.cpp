// What the monitor learned about the radios, in sentences.
#include <cmath>

#include "common/text.hpp"
#include "report/findings/narrator.hpp"

namespace rangeguard::tools {

std::string Narrator::learned_scale() const {
  constexpr double least = 0.01;
  const auto share = [](double ratio) { return brief(std::round(1000 * std::abs(ratio - 1)) / 10) + "%"; };
  const double scale = ledger_.range_scale;
  const double size = ledger_.radios_scale / scale;  // of the claimed formation, against what it was
  if (std::abs(size - 1) >= least) {
    return std::string("Learned scale: it changed in flight, which no radio's does. The claims ") +
           (size < 1 ? "closed in" : "spread out") + " by " + share(size) + ".";
  }
  if (std::abs(scale - 1) < least) return "";
  std::string text = "Learned scale: ranges read " + share(scale) + (scale < 1 ? " short" : " long") +
                     ". The verdicts allow for it.";
  // It takes two anchors to give a length that no claim can change.
  if (ledger_.settings.rig.anchors.size() >= 2) return text;
  return text + " Claims that were all " + share(1 / scale) +
         (scale < 1 ? " too far apart" : " too close together") +
         " would look the same, so check one range against a tape, or add anchors (--anchors).";
}

void Narrator::add_calibration(Lines& lines, bool present) const {
  const double sigma = ledger_.settings.options.range_sigma;
  const auto reading = [](double excess, const char* unit) {
    return brief(std::abs(excess)) + unit + (excess < 0 ? " short" : " long");
  };
  std::vector<std::string> odd;
  for (const auto& [id, totals] : ledger_.robots) {
    if (totals.range_bias != 0 && std::abs(totals.range_bias - ledger_.range_bias) > sigma)
      odd.push_back(name_(id) + "'s " + reading(totals.range_bias, " m"));
  }
  if (!odd.empty() || std::abs(ledger_.range_bias) >= sigma / 2) {
    lines.push_back("Learned bias: ranges read " + reading(ledger_.range_bias, " m") +
                    (odd.empty() ? "" : "; robot " + listed(odd)) + ".");
  }
  if (std::string scale = learned_scale(); !scale.empty()) lines.push_back(std::move(scale));
  const Ledger::Scatter& wide = ledger_.wide_scatter;
  if (present ? ledger_.range_sigma > Ledger::Scatter::least * sigma : 4 * wide.epochs > ledger_.epochs) {
    const double found = present ? ledger_.range_sigma : wide.sum / static_cast<double>(wide.epochs);
    const std::string fitting = brief(round_up(found));
    lines.push_back("Ranges scatter by " + fitting + " m, well above the stated " + brief(sigma) +
                    " m. --range-sigma " + fitting + " would fit.");
  }
}

}  // namespace rangeguard::tools
