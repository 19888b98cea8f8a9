#include "report/findings/reasons.hpp"

namespace rangeguard::tools {
namespace {

struct Wording {
  const char* label;
  const char* advice;
};

/// A switch, so that the compiler asks for the words of a new reason.
Wording wording_of(Reason reason) {
  switch (reason) {
    case Reason::none:
      break;
    case Reason::position_error:
      return {"position error", ""};
    case Reason::too_few_links:
      return {"too few links",
              "A robot needs fresh ranges to several others. Range between more pairs or more often, or add "
              "robots or anchors (--anchors)."};
    case Reason::geometry:
      return {"poor geometry",
              "The links leave room for an error past the alert limit. Spread the team out of line, add "
              "anchors (--anchors), or raise --alert-limit."};
    case Reason::no_fix:
      return {"no fix",
              "Positions stopped or came too seldom. Look for jamming, a shaded antenna or a stalled "
              "estimator."};
    case Reason::stuck_radio:
      return {"stuck radio",
              "A radio repeats old readings. Restart it, and check that its driver publishes only new ones."};
    case Reason::contradiction:
      return {
          "contradiction",
          "Claims and ranges disagree, and too few others can say who is wrong. Another robot or an anchor "
          "(--anchors) in range would help to settle it."};
    case Reason::low_accuracy:
      return {
          "low stated accuracy",
          "A receiver states an accuracy too poor for the alert limit. Give it a better view of the sky, or "
          "raise --alert-limit."};
    case Reason::near_limit:
      return {"near the limit",
              "Errors are too close to the alert limit to call. If errors of that size are harmless, raise "
              "--alert-limit."};
    case Reason::misfit:
      return {"ranges misfit",
              "The ranges fit neither the stated noise nor a plausible scale. Check their units, the radios' "
              "calibration and offsets (--radios), and the sigmas."};
    case Reason::no_majority:
      return {"no majority",
              "Too many robots disagree for the rest to outvote them. Check that all share one frame; three "
              "anchors (--anchors) would hold it."};
    case Reason::silent:
      return {"agent not heard", "Check that the agent runs, and that its messages reach the listener."};
  }
  return {"", ""};
}

}  // namespace

const char* reason_label(Reason reason) {
  return wording_of(reason).label;
}

const char* reason_advice(Reason reason) {
  return wording_of(reason).advice;
}

}  // namespace rangeguard::tools
