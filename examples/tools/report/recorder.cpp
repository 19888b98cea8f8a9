#include "report/recorder.hpp"

#include <cmath>
#include <ostream>

#include "report/heard_links.hpp"
#include "report/page.hpp"
#include "report/recording.hpp"

namespace rangeguard::tools {

namespace {

// Together these hold a page under about 5 MB. Weights count robots; a plot is about 1,000 pixels wide.
constexpr std::size_t max_slices = 1200;
constexpr std::size_t max_slice_weight = 200'000;
constexpr std::size_t max_frames = 600;
constexpr std::size_t max_frame_weight = 60'000;

constexpr std::size_t max_live_slice_weight = 60'000;  // sent twice a second
constexpr double live_seconds = 60;

}  // namespace

struct Recorder::Record {
  Recording recording;
  HeardLinks links;
};

Recorder::Recorder(const MonitorSettings& settings, Span span) {
  const bool live = span == Span::recent;
  const Recording recording{live,
                            {max_slices, live ? max_live_slice_weight : max_slice_weight},
                            {max_frames, max_frame_weight},
                            Ledger{settings}};
  record_ = std::make_unique<Record>(Record{recording, HeardLinks(settings.rig)});
}

Recorder::~Recorder() = default;
Recorder::Recorder(Recorder&&) noexcept = default;
Recorder& Recorder::operator=(Recorder&&) noexcept = default;

void Recorder::add(const Sample& sample) {
  record_->recording.ledger.add(sample);
  if (sample.kind == SampleKind::position || sample.kind == SampleKind::attitude) return;
  record_->links.hear(sample.robots[0], sample.robots[1], sample.time);
  if (sample.kind == SampleKind::tdoa || sample.kind == SampleKind::angle) {
    record_->links.hear(sample.robots[0], sample.robots[2], sample.time);
  }
}

void Recorder::add(const Epoch& epoch) {
  Recording& recording = record_->recording;
  Ledger& ledger = recording.ledger;
  // A plot needs its times in order.
  if (!std::isfinite(epoch.time) || (ledger.epochs > 0 && epoch.time < ledger.last_time)) return;
  ledger.add(epoch);
  recording.slices.add(Slice(epoch));

  const Frame* rival = recording.frames.open_item();
  if (rival != nullptr && Frame::trouble(epoch) <= Frame::trouble(rival->epoch)) {
    recording.frames.skip();
  } else {
    Frame frame{epoch.time, epoch, record_->links.fresh(epoch.time, ledger.settings.options.max_age)};
    for (SuspectLink& link : frame.epoch.suspect_links) {
      link.from = record_->links.carrier(link.from);
      link.to = record_->links.carrier(link.to);
    }
    recording.frames.add(std::move(frame));
  }

  if (recording.live) {
    recording.slices.drop_to_fit(epoch.time - live_seconds);
    recording.frames.drop_to_fit(HUGE_VAL);
    ledger.forget_before(epoch.time - live_seconds);
  } else {
    recording.slices.merge_to_fit();
    recording.frames.merge_to_fit();
  }
}

std::string Recorder::json(const ReportText& text) const {
  return recording_json(record_->recording, text);
}

void Recorder::write_page(std::ostream& out, const ReportText& text) const {
  out << assemble_page(PageKind::report, json(text));
}

std::string live_page() {
  return assemble_page(PageKind::report, "null");
}

}  // namespace rangeguard::tools
