#pragma once

#include "rangeguard/integrity/persistence.hpp"
#include "rangeguard/integrity/reason.hpp"
#include "rangeguard/integrity/status.hpp"
#include "rangeguard/methods/robust/assumptions.hpp"
#include "rangeguard/swarm/clock.hpp"

namespace rangeguard::detail {

/// Which of the things that epochs showed of a robot have lasted.
class History {
 public:
  /// It is `faulty`.
  bool is_named() const { return fault_.raised(); }
  bool is_alarming() const { return fault_.raised() || contradiction_.raised(); }
  bool was_lately_named(double now) const { return now - named_at_ < assume::jump_memory; }
  bool was_lately_doubted(double now, double persistence) const { return now - doubted_at_ < persistence; }

  /// Its claims have broken off, so what was held against them no longer is.
  void start_afresh() { named_at_ = doubted_at_ = never; }

  /// Once an epoch. `reason` is what stands between it and `healthy`; if nothing can be known, that ends a
  /// naming at once.
  Status follow(Reason reason, bool unknowable, bool contradicted, bool doubted, const Clock& clock,
                double persistence) {
    if (unknowable) fault_ = {};
    const bool accused = reason == Reason::position_error;
    const bool named = fault_.update(accused, clock.step(), persistence);
    contradiction_.update(contradicted && !named, clock.step(), persistence);
    if (accused && named) named_at_ = clock.now();
    if (doubted) doubted_at_ = clock.now();
    if (named) return Status::faulty;
    return reason == Reason::none && fault_.quiet() ? Status::healthy : Status::unverified;
  }

 private:
  Persistence fault_;
  Persistence contradiction_;
  double named_at_ = never;
  double doubted_at_ = never;
};

}  // namespace rangeguard::detail
