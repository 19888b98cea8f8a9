#include "simulation/field/results_page.hpp"

#include <cstdio>

#include "common/text.hpp"

namespace rangeguard::tools::field {
namespace {

constexpr double epochs_per_hour = 3600 * epochs_per_second;

/// Empty for what was not measured.
std::string cell(double value, const char* format) {
  if (std::isnan(value)) return "";
  std::array<char, 32> text{};
  std::snprintf(text.data(), text.size(), value == 0 ? "%.0f" : format, value);
  return text.data();
}

std::string rare(double rate) {
  return cell(rate, "%.1e");
}

std::vector<std::string> totals_row(const std::string& kind, const Totals& totals) {
  const auto& rates = totals.rates;
  std::vector<std::string> row = {kind, std::to_string(totals.flights),
                                  std::to_string(rates[outside_bounds].total().chances)};
  for (const Measure measure : {false_healthy, false_faulty, outside_bounds}) {
    row.insert(row.end(), {rare(rates[measure].value()), rare(rates[measure].upper_limit())});
  }
  row.push_back(cell(epochs_per_hour * rates[false_alarm].value(), "%.3g"));
  row.push_back(cell(epochs_per_hour * rates[false_alarm].upper_limit_of_single_events(), "%.3g"));
  for (const Measure measure : {cleared, named, located, missed})
    row.push_back(cell(rates[measure].value(), "%.3f"));
  for (const double share : {0.5, 0.95}) row.push_back(cell(totals.time_to_alarm(share), "%.1f"));
  std::string seeds;
  for (const Measure measure : wrong_verdicts) {
    seeds += seeds.empty() ? "" : " ";
    seeds += totals.worst[measure].empty() ? "-" : std::to_string(totals.worst[measure].front().seed);
  }
  row.push_back(seeds);
  return row;
}

PageTable totals_table(const Results& results) {
  PageTable table{{"kind", "flights", "verdicts", "false_healthy", "false_healthy_limit", "false_faulty",
                   "false_faulty_limit", "outside_bounds", "outside_bounds_limit", "false_alarms_per_hour",
                   "false_alarms_limit", "cleared", "named", "located", "missed", "alarm_median", "alarm_95",
                   "worst_seeds"},
                  {totals_row("all", results.all)}};
  const std::vector<std::string> names = kind_names();
  for (std::size_t kind = 0; kind < names.size(); ++kind) {
    if (results.by_kind[kind].flights > 0)
      table.rows.push_back(totals_row(names[kind], results.by_kind[kind]));
  }
  return table;
}

PageTable worst_flights(const Totals& totals) {
  PageTable table{{"wrong", "seed", "times", "flight"}, {}};
  for (const Measure measure : {false_healthy, false_faulty, outside_bounds, false_alarm, missed}) {
    for (const Offender& flight : totals.worst[measure]) {
      table.rows.push_back({to_string(measure), std::to_string(flight.seed), std::to_string(flight.events),
                            describe(draw_plan(flight.seed))});
    }
  }
  return table;
}

std::string rate_sentence(const char* what, const Rate& rate, const char* of) {
  if (rate.total().chances == 0) return "";
  return std::string(what) + ": " + std::to_string(rate.total().events) + " in " +
         counted(rate.total().chances, "verdict") + of + ", from " +
         counted(rate.flights_with_events(), "flight") + "; the rate is under " + rare(rate.upper_limit()) +
         ".\n";
}

std::string detail_of(const Totals& all) {
  const auto& rates = all.rates;
  std::string text = rate_sentence("False healthy", rates[false_healthy], " on wrong robots") +
                     rate_sentence("False faulty", rates[false_faulty], " on right ones") +
                     rate_sentence("Truth outside the bounds", rates[outside_bounds], "");
  const Count& alarms = rates[false_alarm].total();
  if (alarms.chances > 0) {
    text += "False alarms: " + std::to_string(alarms.events) + " in " +
            brief(double(alarms.chances) / epochs_per_hour) + " h with nothing wrong; the rate is under " +
            brief(epochs_per_hour * rates[false_alarm].upper_limit_of_single_events()) + " an hour.\n";
  }
  if (rates[cleared].total().chances > 0) {
    text += "Availability: right robots were cleared " + percent(rates[cleared].value()) + " of the time.\n";
  }
  if (!all.alarms_after.empty()) {
    text += "Time to alarm: " + brief(all.time_to_alarm(0.5)) + " s at the median, and " +
            brief(all.time_to_alarm(0.95)) + " s at 95%. None came in " +
            std::to_string(rates[missed].total().events) + " of " +
            counted(rates[missed].total().chances, "flight") + " that called for one.\n";
  }
  return text +
         "Limits are at 95%, and count flights as independent, not verdicts.\nLeft out, since no method " +
         "could see them: rigid or slow spoofs of half or more of a team without three anchors (not drawn), "
         "and " +
         counted(rates[mirrored].total().events, "wrong verdict") + " on mirror images.";
}

StanfordDiagram stanford_diagram(const Results& results) {
  StanfordDiagram diagram;
  diagram.least = LengthBins::least;
  diagram.most = LengthBins::low_edge(LengthBins::count);
  diagram.unbounded = results.all.rates[outside_bounds].total().chances;
  for (const Histograms::Bins& row : results.histograms.bounded) {
    diagram.counts.emplace_back(row.begin(), row.end());
    for (const std::uint64_t count : row) diagram.unbounded -= count;
  }
  return diagram;
}

Figure status_figure(const Histograms& histograms) {
  Figure figure{"Status against true error",
                "The share of verdicts on robots that have been this far off",
                "horizontal error of the claim, in alert limits",
                true,
                false,
                {},
                {{"healthy", 3, Curve::Style::line, {}, {}},
                 {"faulty", 4, Curve::Style::line, {}, {}},
                 {"unverified", 5, Curve::Style::line, {}, {}}},
                "%"};
  for (std::size_t bin = LengthBins::per_decade; bin < LengthBins::count; ++bin) {
    std::uint64_t all = 0;
    for (const Histograms::Bins& status : histograms.by_status) all += status[bin];
    if (all == 0) continue;
    figure.x.push_back(LengthBins::low_edge(double(bin) + 0.5));
    for (std::size_t status = 0; status < figure.curves.size(); ++status) {
      figure.curves[status].y.push_back(100 * double(histograms.by_status[status][bin]) / double(all));
    }
  }
  return figure;
}

Figure alarm_figure(const Totals& all) {
  Figure figure{"Time to alarm",
                "Flights alarmed by then, of those that called for it",
                "seconds since a robot passed the alert limit",
                false,
                false,
                {},
                {{"alarmed", 0, Curve::Style::line, {}, {}}},
                "%"};
  std::uint64_t alarmed = 0;
  for (std::size_t epochs = 0; epochs <= 100 && !all.alarms_after.empty(); ++epochs) {
    if (all.alarms_after.count(epochs) > 0) alarmed += all.alarms_after.at(epochs);
    figure.x.push_back(double(epochs) / epochs_per_second);
    figure.curves[0].y.push_back(100 * double(alarmed) / double(all.rates[missed].total().chances));
  }
  return figure;
}

}  // namespace

StudyPage results_page(const Results& results) {
  const Totals& all = results.all;
  StudyPage page;
  page.headline = counted(all.rates[outside_bounds].total().chances, "verdict") + " in " +
                  counted(all.flights, "random flight") + ": " +
                  std::to_string(all.rates[false_healthy].total().events) + " false healthy, " +
                  counted(all.rates[false_alarm].total().events, "false alarm") + '.';
  page.detail = detail_of(all);
  page.stanford = stanford_diagram(results);
  for (const Figure& figure : {status_figure(results.histograms), alarm_figure(all)}) {
    if (figure.x.size() > 1) page.figures.push_back(figure);
  }
  page.figures_per_row = 3;
  page.table = totals_table(results);
  page.worst = worst_flights(all);
  return page;
}

}  // namespace rangeguard::tools::field
