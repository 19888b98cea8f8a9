#include "logs/log.hpp"

#include <algorithm>
#include <optional>
#include <stdexcept>

#include "common/text.hpp"
#include "logs/checks/census_checks.hpp"
#include "logs/checks/excerpt_checks.hpp"
#include "logs/inputs.hpp"
#include "logs/stream/merged.hpp"

namespace rangeguard::tools {

/// The first excerpt is checked before any sample is given out, so that a mistake stops the run. Later ones,
/// in which robots that stood still may have begun to move, are checked in passing and can only warn.
struct Log::State {
  State(const LogFlags& flags, const Options& options, const Inputs& inputs)
      : remarks(inputs.remarks),
        census(take_census(inputs.tables, flags.time_offset, inputs.rig, flags.clock_offsets_by_robot())),
        excerpt(options, census.rig.rig()),
        context{flags.time_offset, true, census.geodetic, unmatched_names(census)} {
    facts.files = inputs.files;
    facts.choices = inputs.choices;
    for (const std::string& file : {flags.rig.anchors, flags.rig.radios}) {
      if (!file.empty()) facts.files.push_back(file);
    }
    for (const auto& [robot, seconds] : flags.clock_offsets_by_robot()) {
      if (!census.names.find(robot))
        throw std::runtime_error("--clock-offset names " + quote(robot) + ", which reports no position");
    }
    heed(check_census(census), flags.force);
    check_first_excerpt(options, flags.force);
    stream.emplace(census, options, remarks);
    describe();
  }

  void heed(const Findings& findings, bool force) {
    for (const Finding& finding : findings) {
      if (finding.fatal && !force) throw std::runtime_error(finding.text + " (--force goes on regardless.)");
      remarks.warn(finding.text);
      facts.mistaken = facts.mistaken || finding.mends;
      least_sigma = std::max(least_sigma, finding.position_sigma);
    }
  }

  Findings check_and_clear_excerpt() {
    Findings findings = check_excerpt(excerpt, census.names, context);
    excerpt.clear();
    found_mistake = !findings.empty();
    return findings;
  }

  void check_first_excerpt(const Options& options, bool force) {
    LogRemarks unheard;
    MergedTables opening(census, options, unheard);
    for (Sample sample; !excerpt.full() && opening.next(sample); ++checked_ahead) excerpt.add(sample);
    heed(check_and_clear_excerpt(), force);
  }

  void check_in_passing(const Sample* sample) {
    if (found_mistake) return;
    if (sample != nullptr) excerpt.add(*sample);
    if (sample != nullptr && !excerpt.full()) return;
    const std::string when = "From " + time_text(excerpt.start()) + " s: ";
    for (const Finding& finding : check_and_clear_excerpt()) remarks.warn(when + finding.text);
  }

  void describe() {
    facts.names = census.names;
    facts.rig = census.rig.rig();
    facts.frame = census.frame;
    facts.dimension = census.dimension;
    if (census.positions.empty()) return;
    facts.start = census.positions.first.time;
    facts.end = facts.last_position = census.positions.last.time;
    for (const TableCensus& source : census.tables) {
      if (is_measurement(source.table.kind)) facts.end = std::max(facts.end, source.used.last.time);
    }
    facts.span = census.span_text();
  }

  LogFacts facts;
  LogRemarks remarks;
  Census census;
  Excerpt excerpt;
  LogContext context;
  std::optional<MergedTables> stream;
  std::size_t checked_ahead = 0;  ///< samples of the first excerpt that the stream has yet to give
  bool found_mistake = false;
  double least_sigma = 0;  ///< m; rounded positions are no more accurate than this, whatever they state
};

Log::Log(const LogFlags& flags, const Options& options) {
  const Inputs inputs = open_inputs(flags, true);
  try {
    state_ = std::make_unique<State>(flags, options, inputs);
  } catch (const std::runtime_error& refusal) {
    throw inputs.with_context(refusal);
  }
}

Log::~Log() = default;

const LogFacts& Log::facts() const {
  return state_->facts;
}

const LogRemarks& Log::remarks() const {
  return state_->remarks;
}

bool Log::next(Sample& sample) {
  const bool more = state_->stream->next(sample);
  if (state_->checked_ahead > 0) {
    --state_->checked_ahead;
  } else {
    state_->check_in_passing(more ? &sample : nullptr);
  }
  if (more && sample.kind == SampleKind::position)
    sample.accuracy.horizontal = std::max(sample.accuracy.horizontal, state_->least_sigma);
  return more;
}

}  // namespace rangeguard::tools
