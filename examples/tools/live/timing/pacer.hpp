// Sorts messages into epochs by their stamps, and decides when each epoch is complete.
#pragma once

#include <cstddef>
#include <cstdint>
#include <limits>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include "live/dds/message.hpp"
#include "live/timing/frontier.hpp"
#include "live/timing/stamp_clock.hpp"
#include "replay/epochs.hpp"

namespace rangeguard::tools {

struct PacerSettings {
  double rate = 10;                        ///< epochs per second
  std::optional<double> origin;            ///< the time of some epoch; if absent, the first leading stamp
  MessageKind leader = MessageKind::pose;  ///< the kind of message whose stamps set the clock
  double until = std::numeric_limits<double>::infinity();  ///< the run ends here, even in silence
  double range_offset = 0;                                 ///< s added to the stamp of each range
  double unix_lead = 0;  ///< s by which Unix time is ahead of the clock that times the arrivals
};

/// One epoch's input.
struct Tick {
  double time = 0;
  EpochClock clock;        ///< of this run
  bool restarted = false;  ///< the stamps have jumped, so nothing from before applies
  bool overdue = false;    ///< it passed in a silence, so its verdicts are history
  /// Stamped after the last epoch and up to this one, to the microsecond; or off the clock, and arrived then.
  std::vector<Message> messages;
};

/// A message that misses its epoch is dropped rather than used in the next. A replay would use it on time,
/// so only then does a recording of what was used replay to the same verdicts.
///
/// When everyone is silent, epochs wait: only the next stamp tells a pause, after which they carry on, from a
/// silence, whose epochs are then overdue. A message without a stamp gets the swarm's time at its arrival.
///
/// Every `now` is by the clock that times the arrivals.
class Pacer {
 public:
  struct Dropped {
    std::uint64_t late = 0;       ///< arrived after their epoch, or before the first
    std::uint64_t off_clock = 0;  ///< stamped far from the swarm's time
    std::uint64_t repeated = 0;   ///< sent again and again while time stood still
    std::uint64_t overflow = 0;
  };
  using Stream = std::pair<MessageKind, std::string>;

  explicit Pacer(const PacerSettings& settings) : settings_(settings) {}

  /// Call it before each `next`, even with nothing.
  void add(std::vector<Message> messages, double now);
  /// Notes that someone else has reached `stamp`.
  void witness(double stamp);
  /// From here on, times every message as it arrives.
  void ignore_stamps() { ignores_stamps_ = true; }
  /// Takes the present silence for a true one, and lets its epochs pass.
  void stop_waiting() { waits_ = false; }
  /// The next epoch, if it is due.
  std::optional<Tick> next(double now);
  /// How long to sleep before asking again, s.
  double rest(double now) const;

  /// Whether an epoch has been kept waiting for the senders for longer than any message takes.
  bool stalled() const;
  /// Whether stamps far from this machine's time have been replaced, to go with leading messages that have
  /// none.
  bool replaced_stamps() const { return replaced_stamps_; }
  const Dropped& dropped() const { return dropped_; }
  /// The streams whose every message has been off the clock for some seconds.
  std::vector<Stream> strays() const;
  /// Whether a stream's messages are given out even when off the clock, because they have been on it.
  bool passes_on(const Stream& stream) const;

 private:
  void vote(Message& message);
  void stamp_on_arrival(Message& message);
  void resume_if_paused(double stamp, double arrival);
  void admit(Message message, double now);
  void admit_stray(Message message, double now);
  bool enqueue(double time, Message message);
  bool start(double now);
  void restart_if_stamps_jumped(double now);
  double epoch_time() const { return grid_->log_time_at(epoch_); }
  bool awaits_senders(double now) const;
  double time_to_epoch(double now) const;

  PacerSettings settings_;
  StampClock clock_;
  std::multimap<std::pair<double, MessageKind>, Message> waiting_;
  std::size_t weight_ = 0;
  std::map<Stream, std::pair<double, double>> stray_spans_;  ///< first and last arrival
  std::set<Stream> known_streams_;                           ///< that have been on the clock
  Dropped dropped_;

  std::optional<EpochClock> grid_;  ///< absent until the first epoch is due
  std::int64_t epoch_ = 0;
  std::optional<double> closed_;  ///< the time of the last epoch
  Frontier frontier_;
  double backlog_ = 0;  ///< s by which waiting has put the epochs behind the clock
  std::optional<double> jumped_at_;
  std::optional<double> last_call_;
  double hold_until_ = 0;
  bool restarted_ = false;
  bool waits_ = true;

  std::optional<double> last_vote_;  ///< its arrival
  std::optional<double> unsure_since_;
  bool on_arrival_ = false;  ///< no stamp sets the clock
  bool ignores_stamps_ = false;
  bool replaced_stamps_ = false;
};

}  // namespace rangeguard::tools
