// Every model but the range is used through a table of plain functions. The methods are then compiled once,
// whatever the models, and a swarm that only ranges pays nothing for the rest.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <tuple>
#include <type_traits>

#include "rangeguard/core/options.hpp"
#include "rangeguard/linearize/system.hpp"
#include "rangeguard/models/angle.hpp"
#include "rangeguard/models/bearing.hpp"
#include "rangeguard/models/range.hpp"
#include "rangeguard/models/tdoa.hpp"
#include "rangeguard/swarm/screening.hpp"

namespace rangeguard::detail {

template <class Value>
constexpr std::size_t number_count() {
  if constexpr (std::is_arithmetic_v<Value>) {
    return 1;
  } else {
    return Value::SizeAtCompileTime;
  }
}

template <class Value>
auto& number(Value& value, [[maybe_unused]] std::size_t k) {
  if constexpr (std::is_arithmetic_v<Value>) {
    return value;
  } else {
    return value.data()[k];
  }
}

/// Room for a measurement of any of a swarm's models: `Width` robots and `Count` numbers.
template <int Dim, std::size_t Width, std::size_t Count>
struct Sensor {
  static constexpr int dimension = Dim;
  static constexpr std::size_t width = Width;
  using Ids = std::array<RobotId, Width>;
  using Numbers = std::array<double, Count>;
  using At = Points<Dim, double, Width>;

  template <class Model>
  static Sensor of(const Model& model, const Options& options) {
    require_positive(model.sigma(options), "a model's sigma");
    return {Model::name,         square(double(model.sigma(options))),  Model::Linear::arity,
            Model::Linear::rows, number_count<typename Model::Value>(), &screen_as<Model>,
            &linearize_as<Model>};
  }

  template <class Value>
  static Numbers numbers_of(const Value& value) {
    Numbers numbers{};
    for (std::size_t k = 0; k < number_count<Value>(); ++k) numbers[k] = double(number(value, k));
    return numbers;
  }

  const char* name = "";
  double variance = 0;  ///< of one row
  std::size_t arity = 0;
  std::size_t rows = 0;
  std::size_t count = 0;  ///< of numbers
  std::optional<Cause> (*screen)(double time, const Ids&, const Numbers&) = nullptr;
  /// Fills in the term's residual and gradients.
  void (*linearize)(const Numbers&, const At&, std::size_t row, WideTerm<Dim, Width>&) = nullptr;

 private:
  template <class Model>
  static typename Model::Value value_of(const Numbers& numbers) {
    typename Model::Value value{};
    for (std::size_t k = 0; k < number_count<typename Model::Value>(); ++k) {
      number(value, k) = ScalarOf<Model>(numbers[k]);
    }
    return value;
  }

  template <class Model>
  static std::optional<Cause> screen_as(double time, const Ids& ids, const Numbers& numbers) {
    std::array<RobotId, Model::Linear::arity> named{};
    std::copy_n(ids.begin(), named.size(), named.begin());
    return screen_reading<Model>(time, named, value_of<Model>(numbers));
  }

  template <class Model>
  static void linearize_as(const Numbers& numbers, const At& at, std::size_t row,
                           WideTerm<Dim, Width>& term) {
    typename Model::Linear::At points;
    for (std::size_t k = 0; k < points.size(); ++k)
      points[k] = (at[k] - at[0]).template cast<ScalarOf<Model>>();
    const auto linear = linearize_one<Model>(value_of<Model>(numbers), points);
    term.residual = double(linear.residual[row]);
    for (std::size_t k = 0; k < points.size(); ++k)
      term.gradients[k] = linear.gradient[row][k].template cast<double>();
  }
};

/// The models of a monitor or an agent, numbered as agents' messages number them: the range is 0.
template <int Dim, class Scalar, class... Extra>
struct Models {
  using Sensor = detail::Sensor<Dim, (std::max)({std::size_t{3}, Extra::Linear::arity...}),
                                (std::max)({std::size_t{3}, number_count<typename Extra::Value>()...})>;
  using All =
      std::tuple<Range<Dim, Scalar>, Bearing<Dim, Scalar>, Tdoa<Dim, Scalar>, Angle<Dim, Scalar>, Extra...>;

  template <class Model, std::size_t K = 0>
  static constexpr std::uint8_t number_of() {
    if constexpr (std::is_same_v<Model, std::tuple_element_t<K, All>>) {
      return K;
    } else {
      return number_of<Model, K + 1>();
    }
  }

  static FlatArray<Sensor> sensors(const Options& options, const Extra&... extra) {
    validate(options);
    FlatArray<Sensor> all;
    // The library's own models work in double, so that float adds no code.
    all.append(Sensor::of(Range<Dim>{}, options));
    all.append(Sensor::of(Bearing<Dim>{}, options));
    all.append(Sensor::of(Tdoa<Dim>{}, options));
    all.append(Sensor::of(Angle<Dim>{}, options));
    (all.append(Sensor::of(extra, options)), ...);
    return all;
  }
};

}  // namespace rangeguard::detail
