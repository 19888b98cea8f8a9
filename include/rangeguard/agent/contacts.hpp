#pragma once

#include <cmath>

#include "rangeguard/core/flat_array.hpp"
#include "rangeguard/core/flat_index.hpp"
#include "rangeguard/swarm/clock.hpp"

namespace rangeguard::detail {

/// The robots and radios that an agent has lately shared a measurement with. It hears no others.
class Contacts {
 public:
  struct Contact {
    RobotId id = 0;
    double linked = never;    ///< when they last shared one
    double measured = never;  ///< when the agent itself last made one
    Sequence messages;
  };

  /// Bounds an agent's memory and its messages, whatever it hears.
  static constexpr std::size_t most = 1024;

  Contact* find(RobotId id) {
    const Index at = index_.find({id});
    return at == no_index ? nullptr : &contacts_[at];
  }

  /// Null if there is no room.
  Contact* link(RobotId id, double time) {
    Contact* contact = find(id);
    if (contact == nullptr) {
      if (contacts_.size() == most) return nullptr;
      index_.set({id}, static_cast<Index>(contacts_.size()));
      contact = &contacts_.append();
      contact->id = id;
    }
    contact->linked = time;
    return contact;
  }

  void expire(double now, double max_age) {
    for (Index k = 0; k < contacts_.size();) {
      if (std::abs(now - contacts_[k].linked) <= max_age) {
        ++k;
        continue;
      }
      index_.erase({contacts_[k].id});
      contacts_.remove(k);
      if (k < contacts_.size()) index_.set({contacts_[k].id}, k);
    }
  }

 private:
  FlatIndex<1> index_;
  FlatArray<Contact> contacts_;
};

}  // namespace rangeguard::detail
