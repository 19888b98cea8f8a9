// From the sources to epochs: gathers, paces, and keeps account of what was dropped on the way.
#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <random>
#include <string>
#include <vector>

#include "live/node/process.hpp"
#include "live/sources/source.hpp"
#include "live/timing/pacer.hpp"

namespace rangeguard::tools {

/// " Set aside: 3 (malformed), 1 (queue full).", or nothing.
std::string set_aside_text(const SetAsideCounts& counts);

class Feed {
 public:
  /// A witness is kept out of the epochs, but shows that time has reached its stamp.
  enum class Use : std::uint8_t { in_epoch, as_witness, none };
  /// Sees each message as it arrives.
  using Screen = std::function<Use(Message&)>;

  Feed(Screen screen, const PacerSettings& pacing, Warnings& warnings);

  /// Gives the source's advice on each of the `awaited` kinds that does not come within a few seconds.
  void add(std::unique_ptr<LiveSource> source, const std::vector<MessageKind>& awaited);

  /// Takes in what has arrived.
  void receive();
  /// Receives, and gives the next epoch if it is due. If not, sleeps a little.
  std::optional<Tick> poll();
  /// Whether epochs have stopped, because nobody has been heard for a second.
  bool stalled() const { return pacer_.stalled(); }
  /// At the end of a run: the next of the epochs that a silence has held back.
  std::optional<Tick> next_overdue();

  /// The advice on what has still not come.
  std::vector<std::string> standing_advice() const;
  SetAsideCounts set_aside() const;

 private:
  struct Awaited {
    const LiveSource* source;
    std::string advice;  ///< as last given
  };

  void look_for_mistakes();

  Warnings& warnings_;
  Screen screen_;
  std::vector<std::unique_ptr<LiveSource>> sources_;
  Pacer pacer_;
  std::map<MessageKind, Awaited> awaited_;
  double next_advice_;
};

/// Stands in for a poor radio.
class Loss {
 public:
  /// Receivers of different names lose different messages.
  Loss(double share, const std::string& receiver)
      : lose_(share), random_(std::hash<std::string>()(receiver)) {}

  bool strikes() { return lose_(random_); }

 private:
  std::bernoulli_distribution lose_;
  std::mt19937_64 random_;
};

}  // namespace rangeguard::tools
