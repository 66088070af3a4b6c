#pragma once

// Results are held as JSON from the moment that they are computed: that is how they pass between
// ranks, how a sweep saves them, and what the tables are made from.

#include "program/request.h"

#include <nlohmann/json.hpp>

#include <cstdint>

/// A complex number is [re, im].
template <>
struct nlohmann::adl_serializer<std::complex<double>>
{
  static void
  to_json(nlohmann::ordered_json &node, const std::complex<double> z)
  {
    node = std::array{z.real(), z.imag()};
  }
};

namespace arcwave::io
{
  using Json = nlohmann::ordered_json;

  /// The bytes of an array of numbers, or of a file.
  template <typename Container>
  Json
  to_binary(const Container &values)
  {
    const auto *bytes = reinterpret_cast<const std::uint8_t *>(values.data());
    return Json::binary({bytes, bytes + values.size() * sizeof(values[0])});
  }

  template <typename Container>
  Container
  from_binary(const Json &node)
  {
    using Value       = typename Container::value_type;
    const auto &bytes = node.get_binary();
    Container   values(bytes.size() / sizeof(Value), Value());
    std::copy_n(bytes.data(), values.size() * sizeof(values[0]),
                reinterpret_cast<std::uint8_t *>(values.data()));
    return values;
  }

  /// As CBOR.
  std::string
  pack(const Json &node);

  Json
  unpack(const std::string &bytes);

  /// Text with a line for each member of an object, and for each object in a list.
  std::string
  to_indented_text(const Json &node, unsigned int indent = 0);

  Json
  to_json(const LoadCase &load);

  /// What to_json() made of a load, in a few words for people.
  std::string
  describe_in_words(const Json &load);

  /// The arcs, with their names and fits.
  Json
  describe_arcs(const Request &request);

  /// The counts.
  Json
  to_json(const Request::Topology &topology);
} // namespace arcwave::io
