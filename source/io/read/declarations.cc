#include "io/read/declarations.h"

namespace arcwave::io
{
  const std::vector<Declaration> &
  declarations()
  {
    static const std::vector<Declaration> all = {
      {"", "Format", "1", "The version of this file's format."},

      {"Material", "Lambda", "", "Lame's first constant. Goes with Mu. Plane strain."},
      {"Material", "Mu", "", "The shear modulus."},
      {"Material", "Young modulus", "", "Goes with Poisson ratio, in place of Lambda and Mu."},
      {"Material", "Poisson ratio", "", "Between -1 and 0.5."},
      {"Material", "P wave speed", "", "Goes with S wave speed, in place of Lambda and Mu."},
      {"Material", "S wave speed", "", "The speed of shear waves without loss."},
      {"Material", "Density", "", "The mass of a unit volume. Statics can do without it."},
      {"Material", "Loss factor", "0", "eta: both moduli are multiplied by (1 - i eta)."},
      {"Material", "Quality factor", "", "Q = 1 / eta, in place of Loss factor."},

      {"Arcs", "Curves", "",
       "kind: x(t), y(t); ... for t in [-1, 1]. The kind is crack, rigid or hole."},
      {"Arcs", "Segments file", "", "CSV with the columns x0,y0,x1,y1[,kind][,name]."},
      {"Arcs", "Points file", "", "CSV with the columns [arc,]x,y[,kind]: points along each arc."},
      {"Arcs", "Polylines", "",
       "kind: x, y, x, y, ...; ... with true corners. A hole is a polygon."},
      {"Arcs", "Traces file", "",
       "A fracture map: FracPaQ's rows, a table, well-known text, GeoJSON or a shapefile."},
      {"Arcs", "Snap distance", "0",
       "An end this near another arc is joined to it, and a stub this short is trimmed."},
      {"Arcs", "Junctions", "auto",
       "Whether arcs may meet. auto is true with Polylines, a Traces file or a hole."},
      {"Arcs", "Normal stiffness", "0", "The traction across all cracks, over their opening."},
      {"Arcs", "Shear stiffness", "0", "The same along them, and for SH waves."},
      {"Arcs", "Noise level", "auto",
       "The standard deviation of each coordinate in the Points file, or auto to estimate it."},

      {"Excitation", "Angular frequencies", "",
       "A list, in which first:step:last is a range. 0 is the static problem.",
       Declaration::frequencies},
      {"Excitation", "Frequencies", "", "The same in cycles, in place of Angular frequencies.",
       Declaration::frequencies},
      {"Excitation", "Waves", "", "Plane waves of unit amplitude: any of P, S and SH."},
      {"Excitation", "Angles", "", "Their directions of travel, in degrees from +x.",
       Declaration::angles},
      {"Excitation", "Point forces", "", "x, y, fx, fy; ... Each is a load of its own."},
      {"Excitation", "Anti-plane forces", "", "x, y, fz; ... Each is a load of its own."},
      {"Excitation", "Remote stress", "", "sxx, syy, sxy. Static only."},
      {"Excitation", "Face pressure", "",
       "A pressure on the faces of all cracks. With Remote stress it makes one load."},
      {"Excitation", "Remote anti-plane stress", "", "sxz, syz. Static only; a load of its own."},

      {"Pulse", "Shape", "", "ricker, tone burst or sampled. A pulse takes no frequencies."},
      {"Pulse", "Frequency", "", "The centre frequency, in cycles."},
      {"Pulse", "Cycles", "5", "The length of a tone burst."},
      {"Pulse", "Signal file", "",
       "For sampled: CSV with time,value, or an oscilloscope's export."},
      {"Pulse", "Signal column", "", "The heading of the channel to take, if there are several."},
      {"Pulse", "Time scale", "auto",
       "The factor on the file's times, or auto to go by their unit."},
      {"Pulse", "Highest frequency", "auto",
       "The end of the signal's band, in cycles. auto ends it where the signal sinks into noise."},
      {"Pulse", "Delay", "0", "The time of the pulse's centre, or a shift of the sampled signal."},
      {"Pulse", "Time step", "", "The spacing of the traces."},
      {"Pulse", "End time", "", "Traces run from 0 to this time."},
      {"Pulse", "Film frames", "0", "The number of fields for ParaView. Needs Field resolution."},

      {"Body", "Grid", "", "NAME: ARGUMENTS for GridGenerator::generate_from_name_and_arguments."},
      {"Body", "Mesh file", "", "A Gmsh file, in place of Grid."},
      {"Body", "Refinements", "0", "The number of global refinements."},
      {"Body", "Element degree", "2", "The degree of FE_Q and of the mapping."},
      {"Body", "Tractions", "",
       "boundary id or name: fx(x,y), fy(x,y); ... Other boundaries are free."},
      {"Body", "Displacements", "",
       "boundary id or name: ux(x,y), uy(x,y); ... A component may be free."},

      {"Discretization", "Degree", "auto", "auto, one degree for all arcs, or one for each."},
      {"Discretization", "Tolerance", "1e-8", "The relative accuracy that is asked for."},

      {"Output", "Far field angles", "", "A list in degrees, in which first:step:last is a range.",
       Declaration::angles},
      {"Output", "Probe points", "", "x, y; ... where the total field is reported."},
      {"Output", "Scattering matrix angles", "0",
       "A count. Writes scattering_matrix.mat for arim, and counts as a load."},
      {"Output", "Cross sections", "true", "Report them for plane waves in a lossless solid."},
      {"Output", "Opening samples", "21", "The points on each crack in openings.csv, or 0."},
      {"Output", "Compliance area", "",
       "The area that the cracks occupy. Reports the effective compliance, and counts as a load."},
      {"Output", "Field resolution", "0",
       "Grid cells along the longer side of the field for ParaView and PNG, or 0 for no field."},
      {"Output", "Field window", "auto", "xmin, ymin, xmax, ymax, or auto."},
      {"Output", "Field picture", "auto",
       "stress, or total or scattered with magnitude, x, y or z. Components show the real part."},
      {"Output", "Pictured solutions", "8",
       "Fields and plots are made for so many solutions, from the first. 0 makes none."}};
    return all;
  }
} // namespace arcwave::io
