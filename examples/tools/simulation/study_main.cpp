// rangeguard-study: the Monte Carlo studies, as CSV and as a page of plots.
#include <iostream>
#include <optional>
#include <stdexcept>

#include "common/command_line.hpp"
#include "common/output_file.hpp"
#include "common/progress.hpp"
#include "common/text.hpp"
#include "simulation/field/one_flight.hpp"
#include "simulation/field/results_page.hpp"
#include "simulation/scenario.hpp"
#include "simulation/studies.hpp"

namespace rangeguard::tools {
namespace {

struct StudyFlags {
  std::string study;
  std::vector<std::string> scenarios;
  std::string output;
  std::string report;
  StudyPlan plan;
  field::Campaign campaign;
  int threads = 0;
  std::string export_folder;
  bool one_flight = false;
};

void write_csv_row(std::ostream& out, const std::vector<std::string>& cells) {
  for (std::size_t i = 0; i < cells.size(); ++i) out << (i > 0 ? "," : "") << cells[i];
  out << '\n';
}

StudyPage run_trials(StudyFlags flags) {
  Progress progress("Running trials");
  flags.plan.progress = [&progress](double share) { progress.show(share); };
  if (flags.study == "field") {
    flags.campaign.progress = flags.plan.progress;
    return field::results_page(field::fly_all(flags.campaign));
  }
  if (flags.study != "closed-loop")
    return paper_study(flags.study == "two-phase", !flags.report.empty(), flags.plan);
  if (flags.scenarios.empty()) flags.scenarios = {"paper", "ramp", "two-phase", "seven"};
  return closed_loop_study(flags.scenarios, flags.plan);
}

/// Refuses the flags of other studies, and completes the field study's campaign.
void settle_flags(const CommandLine& line, StudyFlags& flags) {
  if (!flags.scenarios.empty() && flags.study != "closed-loop") {
    throw std::invalid_argument("--scenario is for the closed-loop study");
  }
  for (const std::string name : {"--kind", "--flight", "--distributed", "--threads"}) {
    if (line.given(name) && flags.study != "field")
      throw std::invalid_argument(name + " is for the field study");
  }
  flags.one_flight = line.given("--flight");
  flags.campaign.first_seed = flags.plan.seed;
  flags.campaign.threads = static_cast<unsigned>(flags.threads);
  if (line.given("--trials")) flags.campaign.flights = static_cast<std::size_t>(flags.plan.trials);
  if (flags.one_flight) flags.campaign.flights = 1;
}

void tell_of_flight(const StudyFlags& flags) {
  const field::World world = field::make_world(field::draw_plan(flags.plan.seed));
  std::cerr << field::flight_story(world, field::fly(world, flags.campaign));
  if (flags.export_folder.empty()) return;
  field::write_flight(world, flags.campaign, flags.export_folder);
  std::cerr << "To replay it, in " << printable(flags.export_folder)
            << ": rangeguard-replay $(cat arguments)\n";
}

void tell_of_study(const StudyPage& page) {
  std::cerr << page.headline << '\n' << page.detail << '\n';
  if (!page.worst.rows.empty()) std::cerr << "Worst flights; rerun one with --flight SEED:\n";
  for (const auto& row : page.worst.rows) {
    std::cerr << "  " << row.at(0) << " x" << row.at(2) << ", seed " << row.at(1) << ", " << row.at(3)
              << '\n';
  }
}

int run_study(const StudyFlags& flags) {
  // Opened first, so that a bad path is refused before the trials rather than after.
  OutputFile csv(flags.output);
  std::optional<OutputFile> report;
  if (!flags.report.empty()) {
    refuse_to_overwrite(flags.report, {flags.output});
    report.emplace(flags.report);
  }

  const StudyPage page = run_trials(flags);
  write_csv_row(csv.stream(), page.table.columns);
  for (const auto& row : page.table.rows) write_csv_row(csv.stream(), row);
  csv.commit();
  if (flags.one_flight) {
    tell_of_flight(flags);
  } else {
    tell_of_study(page);
  }
  if (report) {
    write_study_page(report->stream(), page);
    report->commit();
    std::cerr << "Report: " << printable(flags.report) << '\n';
  }
  return exit_done;
}

}  // namespace
}  // namespace rangeguard::tools

int main(int argc, char** argv) {
  using namespace rangeguard::tools;
  StudyFlags flags;
  CommandLine line("rangeguard-study", "Runs a Monte Carlo study, and prints its results as CSV.");
  line.option("study", flags.study, "NAME", "Which to run; see below")
      .one_of({"static", "two-phase", "closed-loop", "field"})
      .required();
  const Flag trials = line.option("--trials", flags.plan.trials, "N",
                                  "Trials for each row; for field, flights in all, and by default " +
                                      std::to_string(flags.campaign.flights))
                          .within(1, 1e7);
  const Flag seed =
      line.option("--seed", flags.plan.seed, "N", "Seed of the first trial; the rest count up from it");
  line.option("--scenario", flags.scenarios, "NAME",
              "For closed-loop, in place of paper, ramp, two-phase and seven")
      .one_of(scenario_names());
  line.option("--output", flags.output, "FILE", "Write the CSV here, not to standard output");
  line.option("--report", flags.report, "FILE.html", "Also write a page of plots, which opens offline");
  line.section("For field");
  const Flag kind = line.option("--kind", flags.campaign.kinds, "NAME", "Fly only these kinds; see below")
                        .one_of(field::kind_names());
  const Flag flight =
      line.option("--flight", flags.plan.seed, "SEED", "Fly this one alone, and list its wrong verdicts")
          .excludes(trials)
          .excludes(seed)
          .excludes(kind);
  line.option("--export", flags.export_folder, "DIR",
              "Write that flight's logs, its truth and replay's flags")
      .needs(flight);
  const Flag distributed =
      line.flag("--distributed", flags.campaign.distributed, "Judge by one agent on each robot");
  line.option("--loss", flags.campaign.loss, "SHARE", "Lose this share of the agents' messages")
      .within(0, 1)
      .needs(distributed);
  line.option("--threads", flags.threads, "N", "0: one for each core. The results are the same")
      .within(0, 1024);
  line.footer(
      "Studies:\n"
      "  static       the paper's error against ρ at two noise levels, beside its published figures\n"
      "  two-phase    the same for warm and cold start, as the attack moves to other robots\n"
      "  closed-loop  a swarm that ignores, isolates or corrects its faulty robots\n"
      "  field        rates of wrong verdicts over random teams, attacks and troubles\n\n"
      "Kinds of flight: " +
      listed(field::kind_names(), field::kind_names().size()));
  return line.run(argc, argv, [&] {
    settle_flags(line, flags);
    return run_study(flags);
  });
}
