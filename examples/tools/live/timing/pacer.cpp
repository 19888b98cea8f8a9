#include "live/timing/pacer.hpp"

#include <algorithm>
#include <cmath>

#include "live/dds/inbox.hpp"

namespace rangeguard::tools {
namespace {

// All in seconds.
constexpr double jitter_margin = 0.01;  // waited beyond the slowest message of late
constexpr double patience = 0.5;        // waited for a sign that the senders have reached an epoch
constexpr double settling_time = 0.1;   // waited at the start, and after this process has stalled
constexpr double longest_step = 0.3;    // between calls; more is a stall
constexpr double furthest_ahead = 1;    // of the swarm's time that a stamp may be
constexpr double jump_back = 1;         // a step of the swarm's time beyond these two is a new run
constexpr double jump_forward = 10;
constexpr double jump_confirmation = 0.5;
constexpr double lasting_stray = 0.25;  // by then, a jump of all stamps has moved the swarm's time
constexpr double stray_confirmation = 2;
constexpr double foreign_clock = 2;  // no delay explains a stamp so far from its arrival
constexpr double long_overdue = 1;

constexpr std::size_t most_strays = 100;
constexpr std::size_t most_streams = 20'000;

/// As `EpochClock` rounds its times, so that they compare exactly.
double whole_microseconds(double seconds) {
  return std::round(seconds * 1e6) / 1e6;
}

}  // namespace

void Pacer::add(std::vector<Message> messages, double now) {
  // After a stall, messages that were sent in good time are still on their way out of the socket.
  if (last_call_ && now - *last_call_ > longest_step) hold_until_ = now + settling_time;
  last_call_ = now;

  if (grid_ && !jumped_at_ && awaits_senders(now)) backlog_ = std::max(0.0, clock_.time(now) - epoch_time());
  for (Message& message : messages) vote(message);
  clock_.update(now);
  if (grid_) restart_if_stamps_jumped(now);
  for (Message& message : messages) {
    stamp_on_arrival(message);
    admit(std::move(message), now);
  }
}

void Pacer::vote(Message& message) {
  if (ignores_stamps_) message.stamp = std::nan("");
  const bool leads = message.kind == settings_.leader;
  if (std::isnan(message.stamp)) {
    if (leads && !clock_.running()) clock_.start(-settings_.unix_lead);
    if (leads) on_arrival_ = !last_vote_ || message.arrival - *last_vote_ > stray_confirmation;
    return;
  }
  message.stamp =
      whole_microseconds(message.stamp + (message.kind == MessageKind::range ? settings_.range_offset : 0));
  resume_if_paused(message.stamp, message.arrival);
  if (!leads) return;
  clock_.vote(message.robot, message.stamp, message.arrival);
  last_vote_ = message.arrival;
  on_arrival_ = false;
}

void Pacer::stamp_on_arrival(Message& message) {
  if (!clock_.running()) return;
  const double time = clock_.time(message.arrival);
  const bool foreign = on_arrival_ && std::abs(message.stamp - time) > foreign_clock;
  replaced_stamps_ = replaced_stamps_ || foreign;
  if (!foreign && !std::isnan(message.stamp)) return;
  // After a stall the swarm's time is unknown, until a stamp has had its chance to say whether it was a
  // pause.
  if (!stalled()) {
    unsure_since_.reset();
  } else if (!on_arrival_) {
    unsure_since_ = unsure_since_.value_or(message.arrival);
    if (message.arrival - *unsure_since_ < patience) return;
  }
  // One that is known to be late may miss its epoch, as a stamped one does.
  const bool is_fresh = closed_ && message.delay == 0;
  message.stamp = whole_microseconds(is_fresh ? std::max(time, *closed_ + 1e-6) : time - message.delay);
}

/// The newest stamp of all can be late only if everyone's time has stood still.
void Pacer::resume_if_paused(double stamp, double arrival) {
  if (!grid_ || on_arrival_ || jumped_at_ || !frontier_.advanced_by(stamp)) return;
  const double pause = clock_.time(arrival) - stamp;
  if (pause <= StampClock::longest_wait) return;
  clock_.set_back(pause);
  backlog_ = 0;
}

void Pacer::admit(Message message, double now) {
  if (!clock_.running() || std::isnan(message.stamp)) {
    ++dropped_.late;
    return;
  }
  const Stream stream{message.kind, message.robot};
  const bool possible = !jumped_at_ && message.stamp <= clock_.time(now) + furthest_ahead;
  const bool prompt = possible && clock_.note_delay(message.stamp, message.arrival);
  if (possible && !prompt && frontier_.stands_at(message.stamp)) {
    ++dropped_.repeated;
    return;
  }
  if (!prompt && !(possible && closed_ && message.stamp > *closed_))
    return admit_stray(std::move(message), now);
  stray_spans_.erase(stream);
  if (known_streams_.size() < most_streams) known_streams_.insert(stream);

  if (closed_ && message.stamp <= *closed_) {
    ++dropped_.late;
    return;
  }
  if (!grid_ && waiting_.empty()) hold_until_ = now + settling_time;
  const double stamp = message.stamp;
  if (enqueue(stamp, std::move(message))) frontier_.add_sample(stamp);
}

/// A sensor that leaves the swarm's clock may be spoofed, and must still be judged. The monitor tells a step
/// from a delay, so it gets such messages as they arrive.
void Pacer::admit_stray(Message message, double now) {
  const Stream stream{message.kind, message.robot};
  double straying = 0;  // s
  if (stray_spans_.size() < most_strays || stray_spans_.count(stream) != 0) {
    auto& [first, last] = stray_spans_.try_emplace(stream, now, now).first->second;
    last = now;
    straying = last - first;
  }
  if (straying < lasting_stray || !closed_ || jumped_at_ || !passes_on(stream) ||
      std::abs(message.stamp) > latest_stamp) {
    ++dropped_.off_clock;
    return;
  }
  const double arrival = std::max(clock_.time(message.arrival), *closed_ + 1e-6);
  enqueue(arrival, std::move(message));
}

bool Pacer::passes_on(const Stream& stream) const {
  return (stream.first == MessageKind::pose || stream.first == MessageKind::range) &&
         known_streams_.count(stream) != 0;
}

bool Pacer::enqueue(double time, Message message) {
  if (weight_ + queue_weight(message.data) > queue_capacity) {
    ++dropped_.overflow;
    return false;
  }
  weight_ += queue_weight(message.data);
  const MessageKind kind = message.kind;
  waiting_.emplace(std::pair(time, kind), std::move(message));
  return true;
}

void Pacer::witness(double stamp) {
  if (!clock_.running() || !(stamp <= clock_.time(*last_call_) + furthest_ahead)) return;
  resume_if_paused(whole_microseconds(stamp), *last_call_);
  frontier_.add_witness(whole_microseconds(stamp));
}

void Pacer::restart_if_stamps_jumped(double now) {
  const double step = clock_.time(now) - epoch_time();
  if (step >= -jump_back - 1 / settings_.rate && step <= jump_forward + backlog_) {
    jumped_at_.reset();
    return;
  }
  if (!jumped_at_) jumped_at_ = now;
  if (now - *jumped_at_ < jump_confirmation) return;
  dropped_.off_clock += waiting_.size();
  waiting_.clear();
  weight_ = 0;
  grid_.reset();
  closed_ = jumped_at_ = std::nullopt;
  frontier_ = {};
  backlog_ = 0;
  restarted_ = true;
}

bool Pacer::start(double now) {
  // Whatever led before the robots' votes were in may lie far from the time that they agree on.
  const auto is_current = [&](const Message& message) {
    return message.kind == settings_.leader && std::abs(clock_.time(now) - message.stamp) <= jump_forward;
  };
  while (!waiting_.empty() && !is_current(waiting_.begin()->second)) {
    weight_ -= queue_weight(waiting_.begin()->second.data);
    waiting_.erase(waiting_.begin());
    ++dropped_.late;
  }
  if (waiting_.empty()) return false;
  const double first = waiting_.begin()->second.stamp;
  LogFacts run;
  run.start = settings_.origin.value_or(first);
  epoch_ = grid_.emplace(run, settings_.rate).epoch_of(first);
  return true;
}

double Pacer::time_to_epoch(double now) const {
  return epoch_time() + jitter_margin - clock_.settled_time(now);
}

bool Pacer::awaits_senders(double now) const {
  const bool past_the_end = clock_.time(now) > settings_.until + patience;
  return waits_ && !on_arrival_ && !past_the_end && !frontier_.reached(epoch_time()) &&
         !frontier_.in_lull(epoch_time());
}

bool Pacer::stalled() const {
  return backlog_ > long_overdue;
}

std::optional<Tick> Pacer::next(double now) {
  if (now < hold_until_ || jumped_at_ || (!grid_ && !start(now))) return std::nullopt;
  const double time = epoch_time();
  const bool certain = on_arrival_ || frontier_.reached(time);
  if (awaits_senders(now) || time_to_epoch(now) > (certain ? 0 : -patience)) return std::nullopt;

  backlog_ = std::clamp(clock_.time(now) - time, 0.0, backlog_);
  Tick tick{time, *grid_, std::exchange(restarted_, false), stalled(), {}};
  while (!waiting_.empty() && waiting_.begin()->first.first <= time) {
    weight_ -= queue_weight(waiting_.begin()->second.data);
    tick.messages.push_back(std::move(waiting_.begin()->second));
    waiting_.erase(waiting_.begin());
  }
  closed_ = time;
  ++epoch_;
  return tick;
}

double Pacer::rest(double now) const {
  constexpr double shortest = 0.002;
  constexpr double longest = 0.02;
  return grid_ && !stalled() ? std::clamp(time_to_epoch(now), shortest, longest) : longest;
}

std::vector<Pacer::Stream> Pacer::strays() const {
  std::vector<Stream> streams;
  for (const auto& [stream, span] : stray_spans_) {
    if (span.second - span.first >= stray_confirmation) streams.push_back(stream);
  }
  return streams;
}

}  // namespace rangeguard::tools
