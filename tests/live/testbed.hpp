// Real processes on a DDS domain of their own. Tests wait for conditions rather than for times, so that a
// busy machine only makes them slower.
#pragma once

#include <sys/types.h>

#include <cstdint>
#include <functional>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "common/scratch.hpp"

namespace rangeguard::testing {

using Words = std::vector<std::string>;

inline std::string built_tool(const std::string& name) {
  return RANGEGUARD_BIN_DIR "/rangeguard-" + name;
}

/// Asks until the answer is yes, for a minute at most.
bool eventually(const std::function<bool()>& condition);

/// The complete lines of a CSV text after its header, split at commas.
std::vector<Words> csv_rows(const std::string& text);

/// Fetches a path from a port of 127.0.0.1, and returns the whole response.
std::string http_get(int port, const std::string& path, const std::string& host = "127.0.0.1");

/// A child process. It is killed when this object or the test program ends.
class Child {
 public:
  /// Its output goes to two files of the folder, whose names begin with `stem`.
  Child(const Words& command, const tools::Scratch& folder, std::string stem);
  ~Child();
  Child(const Child&) = delete;
  Child& operator=(const Child&) = delete;

  pid_t id() const { return id_; }
  std::string out() const { return folder_.read(stem_ + ".out"); }
  std::string err() const { return folder_.read(stem_ + ".err"); }

  /// Whether its standard error holds these words yet.
  bool said(const std::string& words) const { return err().find(words) != std::string::npos; }

  /// Its exit status, or 128 plus the signal that ended it, or -1 if it does not end.
  int wait();
  int stop(int signal);

 private:
  const tools::Scratch& folder_;
  std::string stem_;
  pid_t id_;
  std::optional<int> status_;
};

/// Waits for a program to say `lead`, and returns the number that follows, or 0.
int number_after(const Child& program, const std::string& lead);

/// Writes files, by their paths within the folder.
void write_all(const tools::Scratch& folder, const std::map<std::string, std::string>& files);

/// A temporary folder, and a domain whose ports nothing else on the machine uses.
class Testbed : public tools::Scratch {
 public:
  Testbed();
  ~Testbed();
  Testbed(const Testbed&) = delete;
  Testbed& operator=(const Testbed&) = delete;

  std::uint32_t domain() const { return domain_; }

  Child run(const Words& command);
  /// The command of rangeguard-`program` on this domain.
  Words live(const std::string& program, const Words& flags = {}) const;

 private:
  std::uint32_t domain_ = 0;
  int claim_ = -1;
  int children_ = 0;
};

}  // namespace rangeguard::testing
