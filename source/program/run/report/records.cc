#include "program/run/report/records.h"

#include <arcwave/fracture.h>

namespace arcwave::app
{
  using namespace io;

  namespace
  {
    XY
    to_xy(const dealii::Point<2> &point)
    {
      return {{point[0], point[1]}};
    }

    Json
    describe_opening(const Problem &problem, const Solution &solution, const unsigned int number)
    {
      const Arc           &arc = problem.arcs[number];
      std::vector<double>  parameters;
      std::vector<XY>      points;
      std::vector<Complex> normal, sliding, tearing;
      for (unsigned int k = 0; k < problem.n_opening_samples; ++k)
        {
          const double t       = parameters.emplace_back(problem.opening_parameter(k));
          const auto   opening = solution.density(number, t);
          const auto   nu      = arc.normal(t);
          points.push_back(to_xy(arc.point(t)));
          normal.push_back(opening[0] * nu[0] + opening[1] * nu[1]);
          sliding.push_back(opening[1] * nu[0] - opening[0] * nu[1]);
          tearing.push_back(opening[2]);
        }
      Json node{{"arc", number}};
      node["t"]      = parameters;
      node["points"] = points;
      if (solution.polarization() == Polarization::anti_plane)
        node["tearing"] = tearing;
      else
        {
          node["normal"]  = normal;
          node["sliding"] = sliding;
        }
      return node;
    }
  } // namespace

  Json
  describe_probe(const XY &point, const FieldSample &sample, const bool anti_plane)
  {
    const auto &u = sample.displacement;
    const auto &s = sample.stress;
    using List    = std::vector<Complex>;
    return {{"point", point},
            {"displacement", anti_plane ? List{u[2]} : List{u[0], u[1]}},
            {"stress", anti_plane ? List{s[0][2], s[1][2]} : List{s[0][0], s[1][1], s[0][1]}}};
  }

  Json
  describe_tip(const CrackTip &tip, const Solution &solution, const bool anti_plane)
  {
    Json node{{"arc", tip.arc}, {"t", tip.t}, {"point", to_xy(tip.point)}};
    if (anti_plane)
      node["K_III"] = tip.K_III;
    else
      {
        node["K_I"]  = tip.K_I;
        node["K_II"] = tip.K_II;
      }
    if (solution.omega() == 0)
      node["G"] = energy_release_rate(tip, solution.material());
    return node;
  }

  Json
  describe_evidence(const double       error_estimate,
                    const bool         converged,
                    const unsigned int worst_arc,
                    const std::string &obstacle)
  {
    Json node{{"error_estimate", bounded(error_estimate)},
              {"converged", converged},
              {"worst_arc", worst_arc}};
    if (!obstacle.empty())
      node["obstacle"] = obstacle;
    return node;
  }

  Json
  describe_solution(const Problem                  &problem,
                    const LoadCase                 &load,
                    const Solution                 &solution,
                    const std::vector<FieldSample> &samples)
  {
    const bool anti_plane = load.is_anti_plane();
    Json       node{
      {"omega", solution.omega()}, {"load", to_json(load)}, {"degrees", solution.degrees()}};
    // An ordered object copies its members when it grows.
    node.get_ref<Json::object_t &>().reserve(16);
    node.update(describe_evidence(solution.error_estimate(), solution.converged(),
                                  solution.worst_arc(), solution.obstacle()));
    node["iterations"] = solution.n_iterations();
    if (problem.topology)
      node["loose_blocks"] = problem.topology->n_loose_blocks[anti_plane ? 1 : 0];
    if (solution.omega() == 0 && !anti_plane)
      node["overlapping_cracks"] = overlapping_cracks(solution);
    if (const std::vector<unsigned int> arcs = solution.uncertain_openings(); !arcs.empty())
      node["uncertain_openings"] = arcs;

    node["probes"] = Json::array();
    for (std::size_t k = 0; k < samples.size(); ++k)
      node["probes"].push_back(describe_probe(problem.probes[k], samples[k], anti_plane));
    node["tips"] = Json::array();
    for (const CrackTip &tip : solution.tips())
      node["tips"].push_back(describe_tip(tip, solution, anti_plane));
    node["openings"] = Json::array();
    for (unsigned int arc = 0; arc < problem.arcs.size() && problem.n_opening_samples > 0; ++arc)
      if (problem.labels[arc].type == ArcLabel::crack)
        node["openings"].push_back(describe_opening(problem, solution, arc));
    return node;
  }

  bool
  has_far_field(const Problem &problem, const double omega)
  {
    return omega > 0 && problem.material.loss_factor() == 0;
  }

  std::vector<double>
  far_field_radians(const Problem &problem)
  {
    std::vector<double> angles = problem.far_field_angles;
    for (double &angle : angles)
      angle = std::fmod(angle, 360) * degree;
    return angles;
  }

  Json
  describe_far_field(const std::vector<double>   &angles,
                     const std::vector<FarField> &pattern,
                     const bool                   anti_plane)
  {
    const auto amplitudes = [&](const Complex FarField::*wave) {
      Json list = Json::array();
      for (const FarField &field : pattern)
        list.emplace_back(field.*wave);
      return list;
    };
    if (anti_plane)
      return {{"angles", angles}, {"SH", amplitudes(&FarField::SH)}};
    return {{"angles", angles}, {"P", amplitudes(&FarField::P)}, {"S", amplitudes(&FarField::S)}};
  }

  Json
  describe_cross_sections(const CrossSections &sections, const bool anti_plane)
  {
    Json node          = anti_plane ? Json{{"SH", sections.shear}} :
                                      Json{{"P", sections.pressure}, {"S", sections.shear}};
    node["extinction"] = sections.extinction;
    node["imbalance"]  = sections.imbalance;
    return node;
  }

  Json
  describe_cross_sections(const EnergyBalance &powers, const bool anti_plane)
  {
    const double unit = powers.incident;
    Json node = describe_cross_sections(CrossSections{powers.pressure / unit, powers.shear / unit,
                                                      powers.extinction / unit, powers.imbalance},
                                        anti_plane);
    if (!anti_plane)
      node["R"] = (powers.rayleigh_left + powers.rayleigh_right) / unit;
    return node;
  }

  Json
  describe_rayleigh_waves(const RayleighWaves &waves, const LoadCase &load, const double incident)
  {
    Json node{{"left", waves.left}, {"right", waves.right}};
    if (load.type == LoadCase::R)
      {
        const bool goes_right = std::cos(load.angle * degree) > 0;
        node["reflected"]     = goes_right ? waves.left : waves.right;
        node["transmitted"]   = incident + (goes_right ? waves.right : waves.left);
      }
    return node;
  }

  Json
  describe_compliance(const dealii::SymmetricTensor<4, 2> &compliance)
  {
    constexpr std::array<std::array<unsigned int, 2>, 3> pairs{{{{0, 0}}, {{1, 1}}, {{0, 1}}}};
    std::array<std::array<double, 3>, 3>                 matrix{};
    for (std::size_t i = 0; i < 3; ++i)
      for (std::size_t j = 0; j < 3; ++j)
        matrix[i][j] = (i == 2 ? 2 : 1) * (j == 2 ? 2 : 1) *
                       compliance[pairs[i][0]][pairs[i][1]][pairs[j][0]][pairs[j][1]];
    return matrix;
  }
} // namespace arcwave::app
