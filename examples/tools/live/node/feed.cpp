#include "live/node/feed.hpp"

#include <utility>

#include "common/text.hpp"

namespace rangeguard::tools {
namespace {

constexpr double advice_interval = 5;  // s

PacerSettings on_this_machine(PacerSettings pacing) {
  pacing.unix_lead = unix_seconds() - steady_seconds();
  return pacing;
}

const char* kind_text(MessageKind kind) {
  if (kind == MessageKind::pose) return "poses";
  return kind == MessageKind::range ? "ranges" : "messages";
}

}  // namespace

std::string set_aside_text(const SetAsideCounts& counts) {
  std::string text;
  for (const auto& [cause, count] : counts) {
    if (count > 0)
      text += (text.empty() ? " Set aside: " : ", ") + std::to_string(count) + " (" + cause + ")";
  }
  return text.empty() ? text : text + ".";
}

Feed::Feed(Screen screen, const PacerSettings& pacing, Warnings& warnings)
    : warnings_(warnings),
      screen_(std::move(screen)),
      pacer_(on_this_machine(pacing)),
      next_advice_(steady_seconds() + advice_interval) {}

void Feed::add(std::unique_ptr<LiveSource> source, const std::vector<MessageKind>& awaited) {
  for (const MessageKind kind : awaited) awaited_[kind].source = source.get();
  sources_.push_back(std::move(source));
}

void Feed::receive() {
  std::vector<Message> arrived;
  for (const std::unique_ptr<LiveSource>& source : sources_) {
    source->take(arrived);
    if (source->untimed()) pacer_.ignore_stamps();
  }
  std::vector<Message> paced;
  std::vector<double> other_stamps;
  for (Message& message : arrived) {
    const Use use = screen_(message);
    if (use != Use::none) awaited_.erase(message.kind);
    if (use == Use::as_witness) other_stamps.push_back(message.stamp);
    if (use == Use::in_epoch) paced.push_back(std::move(message));
  }
  pacer_.add(std::move(paced), steady_seconds());
  for (const double stamp : other_stamps) pacer_.witness(stamp);
}

std::optional<Tick> Feed::poll() {
  receive();
  std::optional<Tick> tick = pacer_.next(steady_seconds());
  if (!tick) {
    look_for_mistakes();
    sleep_seconds(pacer_.rest(steady_seconds()));
  } else if (tick->restarted) {
    say("The stamps have jumped to " + time_text(tick->time) + " s. Starting afresh.");
  }
  return tick;
}

std::optional<Tick> Feed::next_overdue() {
  if (!pacer_.stalled()) return std::nullopt;
  pacer_.stop_waiting();
  return pacer_.next(steady_seconds());
}

void Feed::look_for_mistakes() {
  if (steady_seconds() >= next_advice_) {
    next_advice_ = steady_seconds() + advice_interval;
    for (auto& [kind, awaited] : awaited_) {
      const std::string advice = awaited.source->advice(kind);
      if (advice != std::exchange(awaited.advice, advice)) say(advice);
      if (awaited.source == awaited_.rbegin()->second.source) break;  // one cure most often serves both
    }
  }
  for (const auto& [kind, robot] : pacer_.strays()) {
    const std::string stream = std::string("the ") + kind_text(kind) + " of " + quote(robot);
    warnings_.add(
        pacer_.passes_on({kind, robot})
            ? stream + " are still judged, but their clock has stepped or they now come over 0.5 s late"
            : "setting aside " + stream +
                  ": their stamps are on another clock than the rest, or over 0.5 s old on arrival");
  }
  if (pacer_.replaced_stamps()) {
    warnings_.add(
        "the positions are timed as they arrive, and so are the ranges whose times are on another clock");
  }
}

std::vector<std::string> Feed::standing_advice() const {
  std::vector<std::string> texts;
  for (const auto& [kind, awaited] : awaited_) {
    if (!awaited.advice.empty()) texts.push_back(printable(awaited.advice));
  }
  return texts;
}

SetAsideCounts Feed::set_aside() const {
  const Pacer::Dropped& dropped = pacer_.dropped();
  SetAsideCounts counts = {{"missed its epoch", dropped.late},
                           {"stamped far from the swarm's time", dropped.off_clock},
                           {"repeated while time stood still", dropped.repeated},
                           {"queue full", dropped.overflow}};
  for (const std::unique_ptr<LiveSource>& source : sources_) source->count(counts);
  return counts;
}

}  // namespace rangeguard::tools
