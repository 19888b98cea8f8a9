#pragma once

#include <map>
#include <string>
#include <string_view>

#include "logs/limits.hpp"

namespace rangeguard::tools {

/// Which robot has which radio, as the ranges tell. PX4's `sensor_uwb` comes from a robot's own log or topic,
/// but names both ends by their radios' addresses.
class RadioOwners {
 public:
  void hear(std::string_view radio, std::string_view robot) {
    if (radio.empty()) return;
    if (const auto known = owners_.find(radio); known != owners_.end()) {
      if (known->second != robot) known->second.clear();  // an address that was left at its default
    } else if (owners_.size() < limits::robots) {
      owners_.emplace(radio, robot);
    }
  }

  bool empty() const { return owners_.empty(); }

  /// Names each end of a range by its radio if `is_listed` in the rig, so that its offset counts, or else by
  /// its robot. `own_radio` is that of `from`.
  template <class Name, class IsListed>
  void rename(Name& from, Name& to, const Name& own_radio, IsListed is_listed) const {
    if (own_radio.empty()) return;
    if (owner_of(own_radio) != nullptr && is_listed(own_radio)) from = own_radio;
    if (const std::string* owner = owner_of(to); owner != nullptr && !is_listed(to)) to = *owner;
  }

 private:
  const std::string* owner_of(std::string_view radio) const {
    const auto known = owners_.find(radio);
    return known == owners_.end() || known->second.empty() ? nullptr : &known->second;
  }

  std::map<std::string, std::string, std::less<>> owners_;
};

}  // namespace rangeguard::tools
