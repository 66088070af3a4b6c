#include "program/read/problem/problem.h"

#include "program/limits.h"
#include "program/read/problem/declarations.h"

namespace arcwave::io
{
  namespace
  {
    void
    read_discretization(const Entries &entries, Problem &problem)
    {
      const Entry tolerance = entries("Discretization", "Tolerance");
      problem.tolerance     = tolerance.positive_number();
      if (problem.tolerance < 1e-14)
        tolerance.reject(excerpt(tolerance.value),
                         " is beyond double precision; the smallest tolerance is 1e-14");
      if (problem.tolerance > 0.1)
        tolerance.reject(excerpt(tolerance.value), " is above the largest tolerance, 0.1");

      const Entry degrees = entries("Discretization", "Degree");
      if (degrees.is_automatic())
        return;
      if (std::all_of(degrees.value.begin(), degrees.value.end(),
                      [](const unsigned char c) { return std::isalpha(c) != 0; }))
        degrees.reject(excerpt(degrees.value), " is neither a whole number nor 'auto'");
      for (const Entry &item : degrees.items(','))
        problem.degrees.push_back(item.count(0, limits::degree));
      if (problem.degrees.size() != 1 && problem.degrees.size() != problem.arcs.size())
        degrees.reject("there are ", problem.degrees.size(), " degrees for ", problem.arcs.size(),
                       " arcs");
    }

    /// Each frequency needs a load, and each load a frequency.
    void
    check_combinations(const Entries &entries, const Problem &problem)
    {
      const Entry angular     = entries("Excitation", "Angular frequencies");
      const Entry frequencies = angular.empty() ? entries("Excitation", "Frequencies") : angular;
      // The data of a fit have their own.
      if (problem.fit && problem.omegas.empty() && !problem.signal &&
          !entries.first_in_use("Output"))
        return;
      if (problem.loads.empty() && problem.n_matrix_angles == 0 && !problem.compliance_area &&
          !problem.array)
        reject(frequencies.place,
               ": there is no load; set Waves and Angles, Point forces or "
               "Remote stress in subsection Excitation",
               problem.surface ? ", or an Array" : "");
      if (problem.material.is_in_plane_stress() &&
          std::any_of(problem.loads.begin(), problem.loads.end(),
                      std::mem_fn(&LoadCase::is_anti_plane)))
        entries("Material", "Plane stress")
          .reject("a sheet moves in its plane, and takes no SH wave or anti-plane load");
      if (problem.signal)
        return;
      if (problem.omegas.empty())
        reject(angular.place, ": there is no frequency; set Angular frequencies or Frequencies "
                              "(0 for statics), or a Pulse");

      const auto [lowest, highest] =
        std::minmax_element(problem.omegas.begin(), problem.omegas.end());
      const auto forbid = [&](const char *subsection, const char *name, const char *reason) {
        if (const Entry entry = entries(subsection, name); !entry.empty() && entry.value != "0")
          entry.reject(reason);
      };
      if (*lowest > 0)
        {
          const char *reason = "this is static, and needs the frequency 0";
          forbid("Excitation", "Remote stress", reason);
          forbid("Excitation", "Remote anti-plane stress", reason);
          forbid("Output", "Compliance area", reason);
        }
      if (*highest == 0)
        {
          forbid("Excitation", "Waves", "a plane wave needs a frequency above 0");
          if (!problem.far_field_angles.empty())
            entries("Output", "Far field angles").reject("a static problem has no far field");
        }
      else if (const Entry density = entries("Material", "Density"); density.empty())
        density.reject("waves need a density; set it in subsection Material");
      if (*lowest == 0 && problem.n_matrix_angles > 0)
        entries("Output", "Scattering matrix angles")
          .reject("there is no scattering matrix at the frequency 0");

      for (const double omega : {*lowest, *highest})
        if (std::none_of(problem.loads.begin(), problem.loads.end(),
                         [&](const LoadCase &load) { return load.applies_at(omega); }) &&
            !(omega == 0 ? problem.compliance_area.has_value() :
                           problem.n_matrix_angles > 0 || problem.array))
          frequencies.reject(
            omega == 0 ? "no load acts at the frequency 0, where there are no plane waves" :
                         "no load acts at the frequencies above 0: a remote stress is static");
    }

    void
    check_size(const Entries &entries, const Problem &problem)
    {
      const auto   size = [](const auto &list) { return static_cast<double>(list.size()); };
      const double each = size(problem.probes) * (5 + size(problem.times)) +
                          2 * size(problem.far_field_angles) +
                          size(problem.arcs) * (8. + 3 * problem.n_opening_samples);
      const double n_pairs = problem.array ? std::pow(problem.array->n_elements, 2) : 0;
      const double total =
        std::max(1., size(problem.omegas)) *
        (size(problem.loads) * (each + 20) + 4 * std::pow(problem.n_matrix_angles, 2) +
         n_pairs * (2 + size(problem.times)));
      if (total > limits::result_values)
        reject(
          entries("", "Format").place, ": the results would hold ", to_text(total, 2),
          " values, and the limit is ", limits::result_values,
          "; ask for fewer frequencies, loads, angles, probes, elements, times or Opening samples");
    }
  } // namespace

  Problem::Problem(const std::filesystem::path &file, const common::Formula::Constants &fitted)
    : Problem(Entries(file), fitted)
  {
    title = decode(file.filename().string());
  }

  Problem::Problem(const Entries &entries, const common::Formula::Constants &fitted)
    : material(read_material(entries))
    , warnings(entries.warnings())
    , files(entries.files())
    , fingerprint(checksum(entries.digest()))
  {
    p_wave_speed = std::sqrt((material.lambda() + 2. * material.mu()).real() / material.density());
    s_wave_speed = std::sqrt(material.mu().real() / material.density());
    for (const auto &[subsection, file] : data_files)
      if (const std::optional<Entry> format = entries.first_in_use(file);
          format && entries(subsection, file).empty())
        format->reject("there is no ", file, " in subsection ", subsection);
    read_surface(entries, *this);
    read_parameters(entries, fitted, *this);
    const ArcsByParameters arcs_at = read_arcs(entries, *this);
    read_discretization(entries, *this);
    read_excitation(entries, *this);
    read_array(entries, *this);
    read_pulse(entries, *this);
    read_body(entries, *this);
    read_output(entries, *this);
    if (const Entry by = entries("Output", "Derivatives"); !by.empty())
      read_derivatives(read_variation(by, entries, arcs_at, *this), *this);
    if (const std::optional<Entry> first = entries.first_in_use("Fit"))
      {
        for (const char *name : {"Unknowns", "Data file"})
          if (entries("Fit", name).empty())
            first->reject("a Fit needs ", name, " too");
        read_fit(entries, read_variation(entries("Fit", "Unknowns"), entries, arcs_at, *this),
                 *this);
      }
    check_combinations(entries, *this);
    check_surface(entries, *this);
    check_size(entries, *this);
  }

  ScatteringProblem::AdditionalData
  make_settings(const Problem &problem, const bool anti_plane)
  {
    ScatteringProblem::AdditionalData data;
    data.tolerance    = problem.tolerance;
    data.degrees      = problem.degrees;
    data.junctions    = problem.arrangement.has_value();
    data.polarization = anti_plane ? Polarization::anti_plane : Polarization::in_plane;
    data.surface      = problem.surface;
    return data;
  }

  std::string
  read_text_file(const Entry &entry, Problem &problem, const std::string &encoding)
  {
    std::string text    = entry.blame([&] { return read_text(entry.path(), encoding); });
    problem.fingerprint = checksum(text, problem.fingerprint);
    problem.files.push_back(entry.path());
    return text;
  }

  DataFile
  read_data_file(const Entries &entries, const char *subsection, const char *name, Problem &problem)
  {
    const Entry entry = entries(subsection, name);
    DataFile    file{entry.path(), FileFormat(entries, name)};
    file.text = read_text_file(entry, problem, file.format.encoding);
    return file;
  }

  std::string
  read_binary_file(const Entry &entry, const std::filesystem::path &file, Problem &problem)
  {
    std::string bytes   = entry.blame([&] { return read_bytes(file); });
    problem.fingerprint = checksum(bytes, problem.fingerprint);
    problem.files.push_back(file);
    return bytes;
  }

  Material
  read_material(const Entries &entries)
  {
    const auto entry = [&](const char *name) { return entries("Material", name); };
    constexpr std::array<std::array<const char *, 2>, 3> forms{
      {{{"Lambda", "Mu"}},
       {{"Young modulus", "Poisson ratio"}},
       {{"P wave speed", "S wave speed"}}}};

    std::optional<std::size_t> form;
    for (std::size_t i = 0; i < forms.size(); ++i)
      for (const int k : {0, 1})
        if (const Entry given = entry(forms[i][k]); !given.empty())
          {
            if (form && form != i)
              given.reject("the material is already given by ", forms[*form][0], " and ",
                           forms[*form][1]);
            if (entry(forms[i][1 - k]).empty())
              given.reject(forms[i][1 - k], " must be set too");
            form = i;
          }
    if (!form)
      reject(entry("Mu").place, ": there is no material; set Lambda and Mu, Young modulus and "
                                "Poisson ratio, or P wave speed and S wave speed");

    const Entry density = entry("Density"), loss = entry("Loss factor"),
                quality = entry("Quality factor");
    if (density.empty() && form == 2)
      density.reject("wave speeds need a density; set it in subsection Material");
    const double rho = density.empty() ? 1 : density.positive_number();
    double       eta = loss.empty() ? 0 : loss.number();
    if (!quality.empty() && eta != 0)
      quality.reject("set either this or Loss factor");
    if (!quality.empty())
      eta = 1 / quality.positive_number();
    if (eta < 0 || eta > 10)
      (quality.empty() ? loss : quality)
        .reject("the loss factor must lie between 0 and 10, and is ", eta);

    const Entry    first = entry(forms[*form][0]);
    const double   a = first.number(), b = entry(forms[*form][1]).number();
    const Material solid =
      located([&] { return first.place + ": Material"; },
              [&] {
                return form == 0 ? Material(a, b, rho, eta) :
                       form == 1 ? Material::from_young_modulus(a, b, rho, eta) :
                                   Material::from_wave_speeds(a, b, rho, eta);
              });
    const Entry sheet = entry("Plane stress");
    return !sheet.empty() && sheet.flag() ? sheet.blame([&] { return solid.in_plane_stress(); }) :
                                            solid;
  }
} // namespace arcwave::io
