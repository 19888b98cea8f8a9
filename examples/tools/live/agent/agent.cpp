#include "live/agent/agent.hpp"

#include <algorithm>
#include <memory>

#include "common/output_file.hpp"
#include "live/agent/datums.hpp"
#include "live/node/announcer.hpp"
#include "live/node/inputs.hpp"

namespace rangeguard::tools {
namespace {

class AgentProgram {
 public:
  explicit AgentProgram(const AgentFlags& flags)
      : flags_(flags),
        topics_(flags.node.topics),
        intake_(flags.node, roster_, warnings_),
        agent_(fresh_agent()),
        datums_(flags.robot),
        loss_(flags.node.loss, flags.robot),
        participant_(flags.node.network.settings()),
        publisher_(participant_),
        feed_([this](Message& message) { return screen(message); },
              flags.node.pacing(flags.origin, MessageKind::pose), warnings_),
        announcer_(Announcer::Role::agent, flags.node, roster_.names(), intake_, publisher_) {
    if (intake_.is_anchor(flags.robot))
      throw std::invalid_argument(quote(flags.robot) + " is an anchor, which has no agent");
    roster_.enrol_agent(flags.robot);
    publisher_.advertise(agents_topic, wire_types::agent);
    add_inputs(
        feed_, flags.node, participant_, [this](const std::string& topic) { return choose(topic); },
        {MessageKind::pose}, flags.robot, warnings_);
  }

  void run() {
    while (!stop_requested()) {
      if (const std::optional<Tick> tick = feed_.poll()) {
        announcer_.announce(run_epoch(*tick), *tick);
        if (flags_.node.is_last_epoch(tick->time)) break;
      } else {
        announcer_.withdraw_if_overdue(feed_.stalled());
      }
    }
    while (const std::optional<Tick> tick = feed_.next_overdue())
      announcer_.announce(run_epoch(*tick), *tick);
    announcer_.summarize("Agent " + flags_.robot, intake_.with_counts(feed_.set_aside()));
  }

 private:
  std::unique_ptr<RobotAgent> fresh_agent() const {
    return make_agent(roster_.with_agent_ids(intake_.settings()), agent_id(flags_.robot));
  }

  /// Its own pose, the ranges that it measures, and those that anchors, having no agent, measure to it.
  /// An empty name is one that a topic leaves to its messages.
  bool concerns_it(MessageKind kind, const std::string& robot, const std::string& other) const {
    if (kind == MessageKind::pose) return robot.empty() || robot == flags_.robot;
    const auto is_own = [this](const std::string& name) {
      return name.empty() || intake_.carrier(name) == flags_.robot;
    };
    return is_own(robot) || (intake_.is_anchor(intake_.carrier(robot)) && is_own(other));
  }

  std::vector<Channel> choose(const std::string& topic) const {
    if (topic == agents_topic) return {{MessageKind::agent}};
    if (topic == datums_topic) return {{MessageKind::datum}};
    std::vector<Channel> channels;
    for (const Channel& channel : topics_.channels(topic)) {
      if (concerns_it(channel.kind, channel.robot, channel.other)) channels.push_back(channel);
    }
    return channels;
  }

  /// Neighbours' messages count in the very next round, whichever epoch they are of.
  Feed::Use screen(Message& message) {
    if (message.kind == MessageKind::datum) {
      if (roster_.enrol_agent(message.robot)) datums_.hear(message.robot, message.value);
      return Feed::Use::none;
    }
    if (message.kind != MessageKind::agent) {
      intake_.reconcile(message);
      if (!concerns_it(message.kind, message.robot, message.other)) return Feed::Use::none;
      if (intake_.is_anchor(intake_.carrier(message.robot))) std::swap(message.robot, message.other);
      return Feed::Use::in_epoch;
    }
    if (message.robot == flags_.robot) {
      warnings_.add("another agent also speaks for " + quote(flags_.robot));
    } else if (!loss_.strikes() && roster_.enrol_agent(message.robot) &&
               (!negotiates_frame() || datums_.shares_frame(message.robot))) {
      agent_->receive(message.data);
    }
    return Feed::Use::as_witness;
  }

  /// Whether its frame is one that the agents settle among themselves.
  bool negotiates_frame() const { return intake_.geodetic() && !intake_.frame_is_surveyed(); }

  void settle_frame(const Tick& tick) {
    constexpr double announcement_interval = 0.5;  // s
    for (const Message& pose : tick.messages) {
      if (pose.kind == MessageKind::pose && intake_.accepts(pose) && !is_no_fix(pose.value, true))
        datums_.propose(pose.value);
    }
    const std::optional<Point> datum = negotiates_frame() ? datums_.choose() : std::nullopt;
    if (!datum) return;
    const std::optional<LocalFrame>& frame = intake_.frame();
    const bool moves = !frame || frame->origin != *datum;
    if (moves) {
      intake_.set_frame(*datum);
      agent_ = fresh_agent();
    }
    if (moves || steady_seconds() >= next_datum_) {
      publisher_.send(datums_topic, fix_message({tick.time, flags_.robot}, *datum, {}));
      next_datum_ = steady_seconds() + announcement_interval;
    }
  }

  Epoch run_epoch(const Tick& tick) {
    if (tick.restarted) agent_ = fresh_agent();
    settle_frame(tick);
    std::vector<Sample> samples;
    for (const Message& message : tick.messages) {
      if (message.kind == MessageKind::pose || roster_.enrol_agent(intake_.carrier(message.other)))
        intake_.add(message, samples);
    }
    for (Sample& sample : samples) {
      for (RobotId& robot : sample.robots) robot = agent_id(roster_.names()[robot]);
      if (!Intake::lacks_fix(sample)) agent_->add(sample);
    }
    if (tick.overdue) return roster_.renumbered(agent_->update(tick.time));

    // The pauses let neighbours' replies arrive. They take half a period at most, so that it can catch up.
    constexpr double longest_pause = 0.004;
    const int rounds = rounds_per_epoch(intake_.settings().method);
    const double pause = std::min(longest_pause, 0.5 / flags_.node.monitor.rate / rounds);
    double start = 0;
    for (int round = 1;; ++round) {
      const Epoch& epoch = agent_->update(tick.time);
      if (round == 1) start = steady_seconds();
      const double wait = start + round * pause - steady_seconds();
      // A busy machine wakes it late. It then stays silent for some rounds, which neighbours take for loss.
      if (wait < 0 && round > 1 && round < rounds) continue;
      if (const Bytes& news = agent_->message(); !news.empty())
        publisher_.send(agents_topic, agent_message(flags_.robot, tick.time, news));
      if (round >= rounds) return roster_.renumbered(epoch);
      sleep_seconds(std::max(wait, 0.0));
      feed_.receive();
    }
  }

  const AgentFlags& flags_;
  Topics topics_;
  Warnings warnings_;
  Roster roster_{warnings_};
  Intake intake_;
  std::unique_ptr<RobotAgent> agent_;
  Datums datums_;
  double next_datum_ = 0;
  Loss loss_;
  Participant participant_;
  Publisher publisher_;
  Feed feed_;
  Announcer announcer_;
};

}  // namespace

int run_agent(const AgentFlags& flags) {
  if (flags.robot.empty()) throw std::invalid_argument("--robot needs a name");
  refuse_to_overwrite(flags.node.output, {flags.node.rig.anchors, flags.node.rig.radios});
  stop_on_signals();
  AgentProgram(flags).run();
  return exit_done;
}

}  // namespace rangeguard::tools
