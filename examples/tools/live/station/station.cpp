#include "live/station/station.hpp"

#include <algorithm>
#include <memory>

#include "live/node/announcer.hpp"
#include "live/node/inputs.hpp"
#include "live/station/display.hpp"
#include "live/station/frame_keeper.hpp"
#include "live/station/inspector.hpp"
#include "live/station/judges.hpp"
#include "live/station/recording.hpp"

namespace rangeguard::tools {
namespace {

class StationProgram {
 public:
  explicit StationProgram(const StationFlags& flags)
      : flags_(flags),
        topics_(flags.node.topics),
        intake_(flags.node, roster_, warnings_),
        loss_(flags.node.loss, ""),
        participant_(flags.node.network.settings()),
        publisher_(participant_),
        feed_(
            [this](Message& message) {
              intake_.reconcile(message);
              return begun_ && loss_.strikes() ? Feed::Use::as_witness : Feed::Use::in_epoch;
            },
            flags.agents ? flags.node.pacing(flags.origin, MessageKind::agent)
                         : flags.node.pacing(std::nullopt, MessageKind::pose),
            warnings_),
        display_(intake_.settings(), listen(), flags.page, flags.report),
        announcer_(flags.agents ? Announcer::Role::gatherer : Announcer::Role::station, flags.node,
                   roster_.names(), intake_, publisher_) {
    start_run();
  }

  int run() {
    say("Live page: " + display_.url());
    while (!stop_requested()) {
      if (const std::optional<Tick> tick = feed_.poll()) {
        run_epoch(*tick);
        if (flags_.node.is_last_epoch(tick->time)) break;
      } else if (const std::optional<Epoch> withdrawn = announcer_.withdraw_if_overdue(feed_.stalled())) {
        display_.show_withdrawn(*withdrawn);
      }
      remark();
    }
    while (const std::optional<Tick> tick = feed_.next_overdue()) run_epoch(*tick);
    remark();
    announcer_.summarize("Station", set_aside());
    display_.write_report();
    return alarm_ && flags_.fail_on_alarm ? exit_alarm : exit_done;
  }

 private:
  /// Returns to what, in words.
  std::string listen() {
    const auto awaited =
        flags_.agents ? std::vector{MessageKind::agent} : std::vector{MessageKind::pose, MessageKind::range};
    const auto chooser = [this](const std::string& topic) { return choose(topic); };
    return (flags_.agents ? "the agents on " : "") +
           add_inputs(feed_, flags_.node, participant_, chooser, awaited, "", warnings_);
  }

  /// Beside agents it asks for poses and ranges only to record them, since they would load the radios.
  std::vector<Channel> choose(const std::string& topic) {
    if (flags_.agents && topic == agents_topic) return {{MessageKind::agent}};
    std::vector<Channel> channels = topics_.channels(topic);
    if (!flags_.agents) return channels;
    for (const Channel& channel : channels) {
      if (channel.kind == MessageKind::pose && !channel.robot.empty()) roster_.enrol_agent(channel.robot);
    }
    return recording_ ? channels : std::vector<Channel>();
  }

  void start_judging() {
    judge_ = flags_.agents ? make_tally_judge(intake_.settings(), roster_)
                           : make_monitor_judge(intake_.settings());
    inspector_.emplace(flags_.node, roster_.names(), intake_, warnings_);
    display_.restart();
  }

  void start_run() {
    start_judging();
    frame_keeper_ = {};
    if (flags_.record.empty()) return;
    recording_.emplace(flags_.record, flags_.node.dimension);
    say("Recording for: rangeguard-replay " + recording_->replay_flags(flags_.node.rig));
  }

  void run_epoch(const Tick& tick) {
    if (tick.restarted) start_run();
    if (frame_keeper_.update(tick.messages, tick.time, intake_) && !flags_.agents) start_judging();
    const std::vector<Sample> samples = take_in(tick.messages);
    Epoch epoch = judge_->judge(tick, samples);
    inspector_->add(samples, tick.time);
    if (inspector_->withholds() && !flags_.agents)
      withhold_verdicts(epoch, Reason::misfit, flags_.node.dimension);
    announcer_.announce(epoch, tick);
    display_.show(samples, epoch, roster_.names());
    begun_ = true;
    alarm_ = alarm_ || epoch.alarm;
  }

  /// Records the poses and ranges among one epoch's messages, and returns them as samples.
  std::vector<Sample> take_in(const std::vector<Message>& messages) {
    enrol_newcomers(messages);
    std::vector<Sample> samples;
    for (const Message& message : messages) {
      const bool usable = message.kind == MessageKind::range ||
                          (message.kind == MessageKind::pose && intake_.accepts(message));
      if (recording_ && usable) recording_->add(message);
      intake_.add(message, samples);
    }
    if (recording_) recording_->flush();
    return samples;
  }

  /// In replay's order, which the order of arrival must not disturb.
  void enrol_newcomers(const std::vector<Message>& messages) {
    std::vector<std::string> newcomers;
    for (const Message& message : messages) {
      if (message.kind != MessageKind::range && !roster_.names().find(message.robot)) {
        newcomers.push_back(message.robot);
      }
    }
    std::sort(newcomers.begin(), newcomers.end(), natural_less);
    for (const std::string& name : newcomers) roster_.enrol(name);
  }

  void remark() {
    std::vector<std::string> remarks = feed_.standing_advice();
    remarks.insert(remarks.end(), warnings_.all().begin(), warnings_.all().end());
    display_.remark(remarks, set_aside());
  }

  SetAsideCounts set_aside() const { return intake_.with_counts(feed_.set_aside()); }

  const StationFlags& flags_;
  Topics topics_;
  Warnings warnings_;
  Roster roster_{warnings_};
  Intake intake_;
  FrameKeeper frame_keeper_;
  Loss loss_;
  bool begun_ = false;  // --loss spares the first epoch, which sets the times of all
  bool alarm_ = false;
  std::unique_ptr<Judge> judge_;
  std::optional<Inspector> inspector_;
  std::optional<InputRecording> recording_;
  Participant participant_;
  Publisher publisher_;
  Feed feed_;
  Display display_;
  Announcer announcer_;
};

}  // namespace

int run_station(const StationFlags& flags) {
  const RigFlags& rig = flags.node.rig;
  refuse_to_overwrite(flags.node.output, {rig.anchors, rig.radios});
  refuse_to_overwrite(flags.report, {flags.node.output, rig.anchors, rig.radios});
  stop_on_signals();
  return StationProgram(flags).run();
}

}  // namespace rangeguard::tools
