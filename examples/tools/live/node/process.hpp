// What a long-running program needs of its process: a clean stop, sleep, and a voice that does not repeat.
#pragma once

#include <string>
#include <vector>

namespace rangeguard::tools {

/// From here on, Ctrl-C, a termination or a hang-up asks for a stop, and a closed pipe is a write error.
/// Another Ctrl-C, a second or more after the first, ends the program at once.
void stop_on_signals();
bool stop_requested();

void sleep_seconds(double seconds);
/// `due` is by `steady_seconds`.
void sleep_until_or_stop(double due);

/// Writes a line to standard error in one piece, since several programs may share it.
void say(const std::string& text);

/// Says each warning once, and only so many of them.
class Warnings {
 public:
  void add(std::string text);
  const std::vector<std::string>& all() const { return given_; }

 private:
  std::vector<std::string> given_;
};

}  // namespace rangeguard::tools
