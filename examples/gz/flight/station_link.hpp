// What the vehicles hear from rangeguard-station: its verdicts, and their corrected positions.
#pragma once

#include <map>
#include <memory>
#include <optional>
#include <string>

#include "live/sources/topic_source.hpp"

namespace rangeguard::gazebo {

class StationLink {
 public:
  struct News {
    std::string status;
    std::optional<double> first_named;      ///< s
    std::optional<tools::Point> corrected;  ///< latitude, longitude and altitude
  };

  /// It joins the domain that ROS_DOMAIN_ID names, on loopback.
  StationLink();

  /// Takes in what has arrived.
  void listen();
  /// The time of the newest verdicts, s.
  double judged_until() const { return judged_until_; }
  News news_of(const std::string& robot) const;

 private:
  void read_verdicts(const tools::Parcel& parcel);

  std::shared_ptr<const tools::Participant> participant_;
  tools::Warnings warnings_;
  tools::TopicSource corrections_;
  tools::Subscriber diagnostics_;
  tools::MessageDecoder decoder_;
  double judged_until_ = 0;
  std::map<std::string, News> news_;
};

}  // namespace rangeguard::gazebo
