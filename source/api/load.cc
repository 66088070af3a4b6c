#include <deal.II/base/function.h>
#include <deal.II/lac/vector.h>

#include "base/errors.h"
#include "boundaries/surface_loads.h"
#include "geometry/distance.h"
#include "solver/access.h"

namespace arcwave
{
  using namespace internal;

  namespace
  {
    using DomainPointer = std::shared_ptr<const Domain>;

    void
    require_finite(const char *what, const std::initializer_list<double> values)
    {
      for (const double value : values)
        if (!(std::abs(value) <= 1e30))
          reject(what, " must be finite and at most 1e30 in size, and has the value ", value);
    }

    void
    require_polarization(const Domain &domain, const Polarization wanted, const char *what)
    {
      if (domain.medium().polarization != wanted)
        reject(what, " needs a problem whose polarization is ",
               wanted == Polarization::in_plane ? "in_plane" : "anti_plane");
    }

    LoadDefinition
    force_load(const Planar                  position,
               const std::array<Complex, 2> &force,
               const Polarization            polarization)
    {
      require_finite("a point force",
                     {position.real(), position.imag(), force[0].real(), force[1].real()});
      return {[=](const DomainPointer &domain) {
                require_polarization(*domain, polarization, "this point force");
                for (const Index e : domain->graph.edges_near({position, 0}))
                  if (const Edge &edge = domain->graph.edges[e];
                      !domain->condition(edge).is_collar() && touches(*edge.curve, position))
                    reject("the point force at ", position, " lies on arc ", edge.arc);
                if (const std::optional<Index> hole = domain->hole_at(position))
                  reject("the point force at ", position, " is inside the hole that arc ", *hole,
                         " bounds");
                return Excitation{internal::point_force({domain, &domain->kernel}, position, force),
                                  {},
                                  position,
                                  false,
                                  echoes_of_force(*domain, position, force)};
              },
              {},
              0,
              {position, position}};
    }

    BoundaryValues
    pressure_on_cracks(const DomainPointer &domain, const double pressure)
    {
      return [=](const Index arc, double /*t*/, Planar /*point*/, const Planar normal) {
        const Planar traction =
          domain->density_on(arc) == SourceKind::opening ? -pressure * normal : 0;
        return std::array<Complex, 2>{{traction.real(), traction.imag()}};
      };
    }

    LoadDefinition
    stress_load(const std::array<double, 3> &stress,
                const double                 pressure,
                const Polarization           polarization)
    {
      require_finite("a remote stress", {stress[0], stress[1], stress[2], pressure});
      return {[=](const DomainPointer &domain) {
                require_polarization(*domain, polarization, "this remote stress");
                if (!domain->medium().is_static())
                  reject("a remote stress is static, but the angular frequency is ",
                         domain->medium().omega);
                require_free_faces(*domain, stress);
                return Excitation{uniform_stress(domain->medium(), stress),
                                  pressure_on_cracks(domain, pressure),
                                  {}};
              },
              {}};
    }

    template <typename Number>
    using FunctionPointer = std::shared_ptr<const dealii::Function<2, Number>>;

    template <typename Number>
    void
    require_components(const FunctionPointer<Number> &function, const Domain &domain)
    {
      if (!function)
        reject("the function of a load is null");
      if (function->n_components != domain.n_components())
        reject("the function of a load has ", function->n_components,
               " components, and the problem has ", domain.n_components());
    }

    /// vector_value() falls back on value(), so a function may implement either.
    template <typename Number>
    Amplitude
    values_of(const dealii::Function<2, Number> &function, const Planar point)
    {
      dealii::Vector<Number> values(function.n_components);
      function.vector_value(to_point(point), values);
      Amplitude result{};
      std::copy(values.begin(), values.end(), result.begin());
      return result;
    }

    template <typename Number>
    std::array<Amplitude, 2>
    gradients_of(const dealii::Function<2, Number> &function, const Planar point)
    {
      std::vector<dealii::Tensor<1, 2, Number>> gradients(function.n_components);
      function.vector_gradient(to_point(point), gradients);
      std::array<Amplitude, 2> result{};
      for (Index k = 0; k < gradients.size(); ++k)
        result[k] = {{gradients[k][0], gradients[k][1]}};
      return result;
    }

    /// What a Function does not implement is zero in Release builds, which would be a wrong answer
    /// in silence. So the gradient is held against a difference of values, at one point.
    template <typename Number>
    void
    require_gradient(const dealii::Function<2, Number> &function, const Domain &domain)
    {
      // Values in single precision pass, and so does any gradient that is not plainly wrong.
      constexpr double step_share = 1e-4, largest_mismatch = 0.05, rounding = 1e-13;

      if (domain.arcs.empty())
        return;
      const Curve &curve  = *domain.arcs[0].pieces[0];
      const double step   = step_share * std::min(curve.length(), 1 / domain.medium().wavenumber());
      const Planar centre = curve.point(0.382);
      const auto   gradients = gradients_of(function, centre);
      double       size = 0, given = 0, found = 0, mismatch = 0;
      for (const Index axis : {0, 1})
        {
          const Planar    offset = axis == 0 ? Planar(step, 0) : Planar(0, step);
          const Amplitude ahead  = values_of(function, centre + offset),
                          behind = values_of(function, centre - offset);
          for (Index k = 0; k < function.n_components; ++k)
            {
              const Complex change = 2 * step * gradients[k][axis];
              size                 = std::max(size, std::abs(ahead[k]));
              given                = std::max(given, std::abs(change));
              found                = std::max(found, std::abs(ahead[k] - behind[k]));
              mismatch             = std::max(mismatch, std::abs(ahead[k] - behind[k] - change));
            }
        }
      if (!(mismatch > largest_mismatch * std::max(given, found) + rounding * size))
        return;
      if (given == 0)
        reject(
          "the incident field varies, but its gradient() is zero: the function must implement it");
      if (size == 0)
        reject("the incident field has a gradient, but its value() is zero: the function must "
               "implement it");
      reject("the gradient() of the incident field is not that of its values, at ", centre);
    }

    template <typename Number>
    LoadDefinition
    incident_load(FunctionPointer<Number> function)
    {
      return {[function = std::move(function),
               mutex    = std::make_shared<std::mutex>()](const DomainPointer &domain) {
                require_components(function, *domain);
                require_gradient(*function, *domain);
                const Complex lambda = domain->n_components() == 2 ? domain->medium().lambda : 0;
                const auto    field  = [function, mutex, lambda](const Planar origin,
                                                             const Planar offset) {
                  const std::lock_guard lock(*mutex);
                  FieldValue            value{};
                  value.displacement = values_of(*function, origin + offset);
                  value.gradient     = gradients_of(*function, origin + offset);
                  value.pressure     = lambda * (value.gradient[0][0] + value.gradient[1][1]);
                  return value;
                };
                return Excitation{field, {}, {}, true};
              },
              {}};
    }

    template <typename Number>
    LoadDefinition
    boundary_load(FunctionPointer<Number> function)
    {
      return {[function = std::move(function)](const DomainPointer &domain) {
                require_components(function, *domain);
                const auto values = [function](Index /*arc*/, double /*t*/, const Planar point,
                                               Planar /*normal*/) {
                  return values_of(*function, point);
                };
                return Excitation{{}, values, {}, true};
              },
              {}};
    }
  } // namespace

  Load::Load(LoadDefinition definition)
    : definition(std::make_shared<const LoadDefinition>(std::move(definition)))
  {}

  Load
  Load::plane_wave(const Wave wave, const double angle)
  {
    require_finite("the angle of a plane wave", {angle});
    return Load({[=](const DomainPointer &domain) {
                   require_polarization(
                     *domain, wave == Wave::SH ? Polarization::anti_plane : Polarization::in_plane,
                     "this plane wave");
                   if (domain->medium().is_static())
                     reject("a plane wave needs a frequency above 0");
                   if (domain->boundary)
                     return wave_from_the_depth(*domain, wave, angle);
                   return Excitation{internal::plane_wave(domain->medium(), wave, angle), {}, {}};
                 },
                 std::pair(wave, angle)});
  }

  Load
  Load::rayleigh_wave(const double angle)
  {
    if (!(std::abs(std::sin(angle)) < 1e-9))
      reject("a Rayleigh wave travels along the surface, at 0 or 180 degrees, and not at ",
             angle * 180 / pi);
    const double sign = std::cos(angle) > 0 ? 1 : -1;
    return Load({[=](const DomainPointer &domain) {
                   require_polarization(*domain, Polarization::in_plane, "a Rayleigh wave");
                   return wave_along_the_surface(*domain, sign);
                 },
                 {},
                 sign});
  }

  Load
  Load::array_element(const TransducerArray &array, const unsigned int element)
  {
    const double x = array.position(element);
    return Load(
      {[=](const DomainPointer &domain) { return array_elements(*domain, array, element, 1)[0]; },
       {},
       0,
       {x - array.width / 2, x + array.width / 2}});
  }

  Load
  Load::point_force(const dealii::Point<2> &position, const dealii::Tensor<1, 2> &force)
  {
    return Load(force_load(to_planar(position), {{force[0], force[1]}}, Polarization::in_plane));
  }

  Load
  Load::anti_plane_force(const dealii::Point<2> &position, const double force)
  {
    return Load(force_load(to_planar(position), {{force, 0}}, Polarization::anti_plane));
  }

  Load
  Load::remote_stress(const dealii::SymmetricTensor<2, 2> &stress, const double face_pressure)
  {
    return Load(stress_load({{stress[0][0], stress[1][1], stress[0][1]}}, face_pressure,
                            Polarization::in_plane));
  }

  Load
  Load::anti_plane_stress(const dealii::Tensor<1, 2> &stress)
  {
    return Load(stress_load({{stress[0], stress[1], 0}}, 0, Polarization::anti_plane));
  }

  Load
  Load::face_pressure(const double pressure)
  {
    require_finite("a pressure", {pressure});
    return Load({[=](const DomainPointer &domain) {
                   require_polarization(*domain, Polarization::in_plane, "a pressure on the faces");
                   return Excitation{{}, pressure_on_cracks(domain, pressure), {}};
                 },
                 {}});
  }

  Load
  Load::incident_field(FunctionPointer<Complex> field)
  {
    return Load(incident_load(std::move(field)));
  }

  Load
  Load::incident_field(FunctionPointer<double> field)
  {
    return Load(incident_load(std::move(field)));
  }

  Load
  Load::boundary_data(FunctionPointer<Complex> data)
  {
    return Load(boundary_load(std::move(data)));
  }

  Load
  Load::boundary_data(FunctionPointer<double> data)
  {
    return Load(boundary_load(std::move(data)));
  }
} // namespace arcwave
