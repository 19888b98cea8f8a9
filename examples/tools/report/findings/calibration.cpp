// What the monitor learned about the radios, in sentences.
#include <cmath>

#include "common/text.hpp"
#include "report/findings/narrator.hpp"

namespace rangeguard::tools {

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
  if (std::abs(ledger_.range_scale - 1) >= 0.01) {
    lines.push_back("Learned scale: ranges read " +
                    reading(std::round(1000 * (ledger_.range_scale - 1)) / 10, "%") +
                    ". The verdicts allow for it.");
  }
  const Ledger::Scatter& wide = ledger_.wide_scatter;
  if (present ? ledger_.range_sigma > Ledger::Scatter::least * sigma : 4 * wide.epochs > ledger_.epochs) {
    const double found = present ? ledger_.range_sigma : wide.sum / static_cast<double>(wide.epochs);
    const double step = std::pow(10.0, std::floor(std::log10(found)) - 1);
    const std::string fitting = brief(step * std::ceil(found / step - 1e-9));  // two digits, rounded up
    lines.push_back("Ranges scatter by " + fitting + " m, well above the stated " + brief(sigma) +
                    " m. --range-sigma " + fitting + " would fit.");
  }
}

}  // namespace rangeguard::tools
