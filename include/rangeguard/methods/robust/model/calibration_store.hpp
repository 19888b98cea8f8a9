#pragma once

#include <map>

#include "rangeguard/integrity/calibration.hpp"
#include "rangeguard/methods/robust/model/calibrator.hpp"

namespace rangeguard::detail {

/// Carries what was learned of the radios from one flight to the next.
class CalibrationStore {
 public:
  template <class Scene>
  Calibration read(const Scene& scene, const Calibrator& calibrator) const {
    Calibration learned{calibrator.radios_scale(scene.calibration), scene.calibration.bias, given_};
    for (Index robot = 0; robot < scene.swarm.size(); ++robot) {
      const Radio& radio = scene.swarm.states[robot].radio;
      if (!radio.is_new()) learned.radio_biases[scene.swarm.nodes[robot].id] = radio.bias();
    }
    return learned;
  }

  template <class Scene>
  void write(Scene& scene, Calibrator& calibrator, const Calibration& known) {
    validate(known);
    given_ = known.radio_biases;
    scene.calibration = {};
    scene.calibration.set_scale(known.range_scale);
    scene.calibration.bias = scene.calibration.given_bias = known.range_bias;
    calibrator.take_as_known(known.range_scale);
    for (Index robot = 0; robot < scene.swarm.size(); ++robot) recall(scene, robot);
  }

  /// Gives a robot the bias that was given for it, if any.
  template <class Scene>
  void recall(Scene& scene, Index robot) const {
    const auto found = given_.find(scene.swarm.nodes[robot].id);
    if (found != given_.end()) scene.swarm.states[robot].radio.set_bias(found->second);
  }

 private:
  std::map<RobotId, double> given_;
};

}  // namespace rangeguard::detail
