// The reasons for verdicts, in a user's words.
#pragma once

#include "rangeguard/integrity/reason.hpp"

namespace rangeguard::tools {

/// A few words, such as "too few links".
const char* reason_label(Reason reason);

/// What to do about it, in a sentence or two. Empty if there is nothing to do.
const char* reason_advice(Reason reason);

}  // namespace rangeguard::tools
