#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <utility>

#include "rangeguard/agent/wire.hpp"
#include "rangeguard/core/flat_array.hpp"
#include "rangeguard/core/flat_index.hpp"
#include "rangeguard/core/options.hpp"
#include "rangeguard/integrity/persistence.hpp"
#include "rangeguard/methods/robust/assumptions.hpp"
#include "rangeguard/swarm/clock.hpp"

namespace rangeguard {

/// Gathers agents' verdicts from their messages, for a ground station or for a robot that must know whom to
/// trust.
///
/// No robot clears itself: `healthy` stands only while most of its neighbours that testify bear it out, and
/// turns `faulty` when they keep contradicting it. A robot that falls silent is `unverified`.
template <int Dim>
class Tally {
 public:
  /// Throws std::invalid_argument for a bad option.
  explicit Tally(const Options& options = {}) : options_(options) { validate(options); }

  void receive(const std::uint8_t* message, std::size_t size) {
    if (!detail::decode(message, size, clock_.now(), packet_, set_aside_)) return;
    Index robot = index_.find({packet_.sender});
    if (robot == detail::no_index) {
      robot = static_cast<Index>(entries_.size());
      index_.set({packet_.sender}, robot);
      entries_.append();
    }
    Entry& entry = entries_[robot];
    if (!entry.messages.advance(packet_.time, packet_.round, clock_.now())) return;
    if (packet_.time > entry.last.time && entry.heard) {
      entry.interval = detail::next_interval(entry.interval, packet_.time - entry.last.time);
    }
    entry.heard = true;
    std::swap(entry.last, packet_);
  }
  void receive(const Message& message) { receive(message.data(), message.size()); }

  /// The report lists no suspect links; each agent's own report does.
  const Report<Dim>& update(double time) {
    if (clock_.tick(time, set_aside_) != detail::Clock::Tick::skip) {
      forget_the_silent();
      gather_testimony();
      count_testimony();
      report_.time = time;
      report_.alarm = false;
      report_.integrity = report_.range_bias = report_.range_sigma = 0;
      report_.range_scale = entries_.empty() ? 1 : 0;
      report_.robots.clear();
      for (Entry& entry : entries_) {
        const Verdict<Dim>& verdict = report_.robots.emplace_back(judge(entry));
        report_.alarm =
            report_.alarm || verdict.status == Status::faulty || (is_fresh(entry) && entry.last.alarm);
        report_.integrity += verdict.integrity;
        report_.range_bias += verdict.range_bias / double(entries_.size());
        report_.range_scale += entry.last.range_scale / double(entries_.size());
        report_.range_sigma += entry.last.range_sigma / double(entries_.size());
      }
    }
    report_.set_aside = set_aside_;
    return report_;
  }

 private:
  static constexpr int objectors_to_dispute = 2;  ///< one may itself be wrong
  static constexpr int objectors_to_name = 3;     ///< first-hand, and two to one

  struct Heard {
    Index witness = 0;
    Index subject = 0;
    bool fits = false;
    bool first_hand = false;
  };

  struct Votes {
    int objectors = 0;
    int lead = 0;
    int seen_for = 0;  ///< first-hand: not from readings that the robot may have made itself
    int seen_against = 0;
  };

  struct Entry {
    detail::Packet<Dim> last;
    detail::Sequence messages;
    detail::Persistence contradicted;
    double interval = 0;
    double disputed_at = detail::never;
    double admitted_at = detail::never;
    Index last_witness = detail::no_index;
    Votes votes;
    bool heard = false;
  };

  bool is_fresh(const Entry& entry) const {
    return clock_.now() - entry.last.time <= detail::lifetime(entry.interval, options_.max_age);
  }

  bool is_recent(double time) const { return std::abs(clock_.now() - time) < detail::assume::readmission; }
  bool is_disputed(const Entry& entry) const {
    return entry.votes.objectors >= objectors_to_dispute || is_recent(entry.disputed_at);
  }

  void forget_the_silent() {
    for (Index robot = 0; robot < entries_.size();) {
      const double age = clock_.now() - entries_[robot].last.time;
      if (age <= options_.forget_after && age >= -detail::future_tolerance) {
        ++robot;
        continue;
      }
      index_.erase({entries_[robot].last.sender});
      entries_.remove(robot);
      if (robot < entries_.size()) index_.set({entries_[robot].last.sender}, robot);
    }
  }

  /// Once for each fresh witness of each robot.
  void gather_testimony() {
    heard_.clear();
    for (Entry& entry : entries_) entry.last_witness = detail::no_index;
    for (Index witness = 0; witness < entries_.size(); ++witness) {
      if (!is_fresh(entries_[witness])) continue;
      for (const auto& testimony : entries_[witness].last.testimonies) {
        const Index subject = index_.find({testimony.subject});
        if (subject == detail::no_index || subject == witness) continue;
        if (std::exchange(entries_[subject].last_witness, witness) != witness)
          heard_.append({witness, subject, testimony.fits, testimony.first_hand});
      }
    }
  }

  /// Robots that are off together bear each other out. So no number of supporters outweighs two objectors,
  /// and the support of one that is so disputed, and does not admit it, counts against. Few robots see such
  /// a cluster from outside, and they waver, so a dispute ends only when nobody has objected for a time.
  void count_testimony() {
    for (Entry& entry : entries_) entry.votes = {};
    for (const Heard& each : heard_) {
      Votes& votes = entries_[each.subject].votes;
      votes.objectors += int{!each.fits};
      if (each.first_hand) ++(each.fits ? votes.seen_for : votes.seen_against);
    }
    for (Entry& entry : entries_) {
      const Verdict<Dim>& said = entry.last.verdict;
      if (said.status == Status::faulty || said.reason == Reason::no_fix) entry.admitted_at = clock_.now();
      if (is_recent(entry.admitted_at)) {
        entry.disputed_at = detail::never;  // objections to what it has itself admitted only come late
      } else if (said.status == Status::healthy && entry.votes.objectors > 0 && is_disputed(entry)) {
        entry.disputed_at = clock_.now();
      }
    }
    for (const Heard& each : heard_) {
      const Entry& witness = entries_[each.witness];
      const bool disputed = is_disputed(witness) && witness.last.verdict.status != Status::faulty;
      entries_[each.subject].votes.lead += each.fits && !disputed ? 1 : -1;
    }
  }

  Verdict<Dim> judge(Entry& entry) {
    const detail::Packet<Dim>& said = entry.last;
    const bool fresh = is_fresh(entry);
    const double claim_age = clock_.now() - said.claim.time;
    const bool claims_health = fresh && said.verdict.status == Status::healthy;
    const bool too_far = said.verdict.correction.template head<2>().norm() > options_.alert_limit;
    const Votes& votes = entry.votes;
    const bool borne_out = !too_far && !is_disputed(entry) && votes.lead > 0;
    const bool refuted =
        claims_health && votes.seen_against >= objectors_to_name && votes.seen_against >= 2 * votes.seen_for;
    const bool lying = entry.contradicted.update(refuted, clock_.step(), options_.persistence);

    Verdict<Dim> verdict;
    if (fresh && !lying && (borne_out || !claims_health)) {
      verdict = said.verdict;
      // Its error may have moved since it spoke.
      const double drift =
          detail::assume::fast_drift * options_.alert_limit * (std::max)(clock_.now() - said.time, 0.0);
      verdict.bound_horizontal += drift;
      verdict.bound_vertical += Dim == 3 ? drift : 0;
    } else {
      verdict.reason = lying    ? Reason::position_error
                       : !fresh ? Reason::silent
                       : is_disputed(entry) || votes.objectors > 0 || votes.lead < 0 || too_far
                           ? Reason::contradiction
                           : Reason::too_few_links;
    }
    if (lying) verdict.status = Status::faulty;
    verdict.id = said.sender;
    verdict.integrity = verdict.correction.norm();
    verdict.reported = said.claim.position.vector();
    if (fresh && claim_age <= detail::lifetime(said.claim.interval, options_.max_age)) {
      verdict.reported += claim_age * said.claim.velocity.vector();
    }
    return verdict;
  }

  Options options_;
  detail::Clock clock_;
  SetAside set_aside_;
  detail::FlatIndex<1> index_;
  detail::FlatArray<Entry> entries_;
  detail::FlatArray<Heard> heard_;
  detail::Packet<Dim> packet_;  ///< kept for its buffers
  Report<Dim> report_;
};

}  // namespace rangeguard
