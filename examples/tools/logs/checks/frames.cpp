// Positions that are right, but in another frame.
#include <Eigen/Cholesky>
#include <algorithm>
#include <cmath>
#include <utility>

#include "common/text.hpp"
#include "logs/checks/candidates.hpp"

namespace rangeguard::tools {
namespace {

constexpr double straight_angle = 3.141592653589793;

/// Each frees more than the one before.
enum class Freedom : std::uint8_t { height, shift, turn, swapped_turn };
/// With the numbers that each fits. A height counts twice, since it may as well go the other way.
constexpr std::array<std::pair<Freedom, int>, 4> freedoms = {
    {{Freedom::height, 2}, {Freedom::shift, 3}, {Freedom::turn, 4}, {Freedom::swapped_turn, 5}}};

/// Fits one change of frame to the ranges between the robots that it moves and everything else.
class FrameFit {
 public:
  FrameFit(const Trial& trial, Cure cure) : trial_(trial), cure_(std::move(cure)) {
    constexpr std::size_t most_probes = 150;
    cure_.frame.emplace();
    for (const Probe& probe : trial.probes_for(cure_, most_probes)) {
      if (!probe.claims[0] || !probe.claims[1]) continue;
      const std::size_t moved = cure_.applies_to(probe.sample.robots[0], trial.excerpt()) ? 0 : 1;
      links_.push_back({Place(probe.claims[moved]->data()), Place(probe.claims[1 - moved]->data()),
                        probe.sample.value[0]});
      probes_.push_back(probe);
      moved_middle_ += links_.back().moved;
      fixed_middle_ += links_.back().fixed;
      mean_range_ += links_.back().range;
      level_ = level_ && links_.back().moved.z() == 0 && links_.back().fixed.z() == 0;
    }
    const auto count = static_cast<double>(std::max<std::size_t>(links_.size(), 1));
    moved_middle_ /= count;
    fixed_middle_ /= count;
    mean_range_ /= count;
  }

  /// The best from several starts, since ranges fit a mirror image nearly as well.
  std::optional<Cure> best(Freedom freedom) const {
    constexpr int headings = 6;
    if (links_.empty() || (level_ && freedom == Freedom::height)) return std::nullopt;
    if (freedom >= Freedom::turn && !shows_a_turn()) return std::nullopt;
    const Place lift(0, 0, level_ ? 0 : mean_range_ / 4);
    std::optional<Cure> best;
    double lowest = 1;
    for (int heading = 0; heading < (freedom >= Freedom::turn ? headings : 1); ++heading) {
      for (Place middle : {moved_middle_, Place(fixed_middle_ + lift), Place(fixed_middle_ - lift)}) {
        if (freedom == Freedom::height) middle.head<2>() = moved_middle_.head<2>();
        Cure cure = cure_;
        cure.frame = descend(freedom, middle, 2 * straight_angle * heading / headings);
        const double cost = trial_.search_cost(probes_, cure);
        if (!(cost < lowest - (best ? near_tie : 0))) continue;
        lowest = cost;
        best = cure;
      }
    }
    return best;
  }

 private:
  using Place = Eigen::Vector3d;
  static constexpr double near_tie = 0.02;  // the earlier start wins, which moves the robots less

  struct Link {
    Place moved, fixed;
    double range;
  };

  /// Claims that stay on one spot fit any turn about it.
  bool shows_a_turn() const {
    double squares = 0;
    for (const Link& link : links_) squares += (link.moved - moved_middle_).head<2>().squaredNorm();
    return std::sqrt(squares / static_cast<double>(links_.size())) >
           2 * range_tolerance(trial_.excerpt().options());
  }

  static Place carried(const FrameChange& frame, const Place& place) {
    return Place(frame({place.x(), place.y(), place.z()}).data());
  }

  /// The change that turns the robots about their middle, and puts that at `middle`.
  FrameChange frame_at(Freedom freedom, const Place& middle, double yaw) const {
    FrameChange frame = {freedom == Freedom::swapped_turn, std::cos(yaw), std::sin(yaw)};
    Eigen::Map<Place>(frame.shift.data()) = middle - carried(frame, moved_middle_);
    return frame;
  }

  /// Gauss-Newton on the middle and the yaw, with Cauchy weights that narrow as the residuals shrink.
  FrameChange descend(Freedom freedom, Place middle, double yaw) const {
    constexpr int iterations = 15;
    const double sideways = freedom >= Freedom::shift ? 1 : 0;
    const Eigen::Vector4d free(sideways, sideways, 1, freedom >= Freedom::turn ? 1 : 0);
    double width = mean_range_;
    for (int i = 0; i < iterations; ++i) {
      const FrameChange frame = frame_at(freedom, middle, yaw);
      Eigen::Matrix4d normal = Eigen::Matrix4d::Identity() * 1e-2;  // holds what the ranges leave free
      Eigen::Vector4d gradient = Eigen::Vector4d::Zero();
      std::vector<double> misses;
      misses.reserve(links_.size());
      for (const Link& link : links_) {
        const Place place = carried(frame, link.moved), arm = place - middle;
        const Place along = (place - link.fixed).normalized();
        const double miss = link.range - (place - link.fixed).norm();
        const Eigen::Vector4d slope = free.cwiseProduct(
            Eigen::Vector4d(along.x(), along.y(), along.z(), arm.x() * along.y() - arm.y() * along.x()));
        const double weight = 1 / (1 + miss * miss / (width * width));
        normal += weight * slope * slope.transpose();
        gradient += weight * miss * slope;
        misses.push_back(std::abs(miss));
      }
      const Eigen::Vector4d step = normal.ldlt().solve(gradient);
      if (!step.allFinite()) break;
      middle += step.head<3>();
      yaw += step.w();
      width = std::max(quantile(std::move(misses), 0.5), range_tolerance(trial_.excerpt().options()) / 2);
    }
    return frame_at(freedom, middle, yaw);
  }

  const Trial& trial_;
  Cure cure_;
  std::vector<Probe> probes_;
  std::vector<Link> links_;
  Place moved_middle_ = Place::Zero(), fixed_middle_ = Place::Zero();
  double mean_range_ = 0;
  bool level_ = true;  // the log has no heights
};

/// A steady shift of some robots is just what a spoofer makes, so it competes but is never named. Nor is one
/// robot's height, unless heights have a datum.
Finding frame_finding(const Candidates& list, const Cure& cure, Freedom freedom) {
  const FrameChange& frame = *cure.frame;
  const bool everyone = cure.robots.empty();
  const std::string lead = "The " + list.positions_of(cure) + " fit the ranges ";
  const std::string others = everyone ? "the anchors" : "the others";
  const std::string or_spoofed = " Unless a spoofer has held them there from the start, ";
  // Receivers share a level error of their own, which may come with a datum's.
  const bool upright = std::abs(frame.shift[2]) > 8 * std::hypot(frame.shift[0], frame.shift[1]);
  if (freedom == Freedom::height || (freedom == Freedom::shift && everyone && upright)) {
    if (cure.robots.size() == 1 && !list.context.geodetic) return {};
    return {
        lead + "when " + (frame.shift[2] < 0 ? "lowered" : "raised") + " by " +
            brief(std::abs(frame.shift[2])) + " m against " + others + "." + or_spoofed +
            "their heights have another datum, such as the ellipsoid (NavSatFix), sea level (PX4, MAVLink, "
            "maps) or the take-off point. Give all heights from one." +
            (list.context.geodetic ? " --geoid-height brings those above the ellipsoid to sea level." : ""),
        everyone && list.context.geodetic};
  }
  const std::string shifted = "shifted by (" + brief(frame.shift[0]) + ", " + brief(frame.shift[1]) + ", " +
                              brief(frame.shift[2]) + ") m";
  const std::string cure_text = "they are in another frame than " + others + ". Give both in one frame.";
  if (freedom == Freedom::shift)
    return everyone ? Finding{lead + "when " + shifted + "." + or_spoofed + cure_text} : Finding{};
  const double degrees = std::round(std::atan2(frame.sin_yaw, frame.cos_yaw) * 180 / straight_angle) + 0.0;
  return {lead + "when " + (frame.swapped ? "swapped between north-east-down and east-north-up, " : "") +
          "turned by " + brief(degrees) + " degrees anticlockwise about the origin, and " + shifted +
          ". So it seems that " + cure_text};
}

/// Whether most robots start on one spot at the origin, as odometry does.
bool start_at_origin(const Trial& trial) {
  std::vector<double> ranges, starts;
  for (const Probe& probe : trial.probes_for({}, 100)) ranges.push_back(probe.sample.value[0]);
  for (const Excerpt::Track& track : trial.excerpt().tracks()) {
    if (!track.empty()) starts.push_back(std::hypot(track.front().point[0], track.front().point[1]));
  }
  const double near = std::min(quantile(ranges, 0.5) / 4, 4 * range_tolerance(trial.excerpt().options()));
  const auto there = static_cast<std::size_t>(
      std::count_if(starts.begin(), starts.end(), [&](double start) { return start < near; }));
  return there >= 2 && 3 * there >= 2 * starts.size();
}

}  // namespace

void Candidates::add_frames() {
  if (!context.geodetic && start_at_origin(trial)) {
    Cure cure;
    cure.own_frames = true;
    all.push_back({cure,
                   {"The robots start at the origin although their ranges set them apart, so each seems to "
                    "report in its own frame, as odometry does, or to have no fix. Positions must be in one "
                    "shared frame.",
                    true}});
  }
  std::vector<std::vector<RobotId>> groups = {{}};
  for (const RobotId robot : chief_suspects()) groups.push_back({robot});
  for (const std::vector<RobotId>& group : groups) {
    Cure moved;
    moved.robots = group;
    const FrameFit fit(trial, moved);
    const std::vector<Probe> probes = trial.probes_for(moved, 150);
    double cost_to_beat = 1;
    for (const auto& [freedom, parameters] : freedoms) {
      if (context.geodetic && freedom >= Freedom::turn) break;  // north is north
      std::optional<Cure> cure = fit.best(freedom);
      if (cure && !group.empty()) cure = trial.shared(*cure);
      if (cure && cure->robots.size() > 1) cure = FrameFit(trial, *cure).best(freedom);
      if (!cure) continue;
      // A freedom that adds little would dress a plain shift up as a turn.
      const double cost = trial.search_cost(probes, *cure);
      if (cost > std::exchange(cost_to_beat, std::min(cost_to_beat, 0.8 * cost))) continue;
      const int choice_of_robots = group.empty() ? 0 : 2;
      all.push_back({*cure, frame_finding(*this, *cure, freedom), parameters + choice_of_robots, 3});
    }
  }
}

}  // namespace rangeguard::tools
