// Everything that a recorder remembers.
#pragma once

#include <string>

#include "report/findings/ledger.hpp"
#include "report/history.hpp"
#include "report/moments.hpp"
#include "report/recorder.hpp"

namespace rangeguard::tools {

struct Recording {
  bool live = false;
  History<Slice> slices;
  History<Frame> frames;
  Ledger ledger;
};

/// The data that web/report.js draws. It is safe inside a script element.
std::string recording_json(const Recording& recording, const ReportText& text);

}  // namespace rangeguard::tools
