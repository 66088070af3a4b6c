#include "program/read/problem/declarations.h"

#include <string_view>

namespace arcwave::io
{
  namespace
  {
    /// Adds a subsection for each of the `data_files`.
    std::vector<Declaration>
    with_file_formats(std::vector<Declaration> all)
    {
      for (const auto &[owner, file] : data_files)
        {
          all.insert(
            all.end(),
            {{file, "Columns", "",
              "The names of all columns in their order, or 'heading: name' for some. - is unused."},
             {file, "Skip lines", "", "Lines that are no data, such as 1:3, 27."},
             {file, "Keep lines", "",
              "Lines that are data, though they look like totals or remarks."},
             {file, "Delimiter", "auto", "comma, semicolon, tab, bar or space."},
             {file, "Decimal mark", "auto", "point or comma. The other then separates thousands."},
             {file, "Encoding", "auto",
              "Such as windows-1252. auto is UTF-8, or what a byte order mark says."}});
          if (owner != std::string_view("Arcs"))
            continue;
          all.insert(
            all.end(),
            {{file, "Reference system", "auto",
              "Such as EPSG:4326, or local for plain lengths. auto is what the file says."},
             {file, "Ignore heights", "false", "Whether a steep map is seen from above."}});
          if (file != std::string_view("Segments file"))
            all.push_back(
              {file, "Breaks", "auto",
               "split or join: what happens where the points of one arc may be those of two."});
          if (file == std::string_view("Traces file"))
            all.push_back(
              {file, "Layers", "", "Those with the traces, or all, if several have lines."});
        }
      return all;
    }
  } // namespace

  const std::vector<Declaration> &
  declarations()
  {
    static const std::vector<Declaration> own = {
      {"", "Format", "1", "The version of this file's format."},

      {"Material", "Lambda", "", "Lame's first constant. Goes with Mu."},
      {"Material", "Mu", "", "The shear modulus."},
      {"Material", "Young modulus", "", "Goes with Poisson ratio, in place of Lambda and Mu."},
      {"Material", "Poisson ratio", "", "Between -1 and 0.5."},
      {"Material", "P wave speed", "", "Goes with S wave speed, in place of Lambda and Mu."},
      {"Material", "S wave speed", "", "The speed of shear waves without loss."},
      {"Material", "Density", "", "The mass of a unit volume. Statics can do without it."},
      {"Material", "Loss factor", "0", "eta: both moduli are multiplied by (1 - i eta)."},
      {"Material", "Quality factor", "", "Q = 1 / eta, in place of Loss factor."},
      {"Material", "Plane stress", "false", "Whether it is a thin sheet, and not in plane strain."},

      {"Arcs", "Curves", "",
       "kind: x(t), y(t); ... for t in [-1, 1]. The kind is crack, rigid or hole."},
      {"Arcs", "Parameters", "", "name = value, ...: names for use in Curves and Polylines."},
      {"Arcs", "Segments file", "", "CSV with the columns x0,y0,x1,y1[,kind][,name]."},
      {"Arcs", "Points file", "", "CSV with the columns [arc,]x,y[,kind]: points along each arc."},
      {"Arcs", "Polylines", "",
       "kind: x, y, x, y, ...; ... with true corners. A hole is a polygon.",
       Declaration::components},
      {"Arcs", "Traces file", "",
       "A fracture map: FracPaQ's rows, a table, well-known text, or a format of a GIS."},
      {"Arcs", "Snap distance", "",
       "An end this near another arc is joined to it, and a stub this short is trimmed. 0 means as "
       "drawn."},
      {"Arcs", "Junctions", "auto",
       "Whether arcs may meet. auto is true. With false, arcs that meet are refused as a mistake."},
      {"Arcs", "Normal stiffness", "0", "The traction across all cracks, over their opening."},
      {"Arcs", "Shear stiffness", "0", "The same along them, and for SH waves."},
      {"Arcs", "Noise level", "auto",
       "The standard deviation of each coordinate in the Points file, or auto to estimate it."},

      {"Surface", "Level", "", "The solid lies below a free surface at this y."},
      {"Surface", "Thickness", "", "Makes it a plate, which needs a Loss factor or a Pulse."},

      {"Array", "Elements", "", "The number of strips on the upper surface. It counts as a load."},
      {"Array", "Pitch", "", "The distance between the centres of two neighbours."},
      {"Array", "Width", "", "That of each element."},
      {"Array", "Centre", "0", "The x of the middle of the array."},

      {"Excitation", "Angular frequencies", "",
       "A list, in which first:step:last is a range. 0 is the static problem.",
       Declaration::frequencies},
      {"Excitation", "Frequencies", "", "The same in cycles, in place of Angular frequencies.",
       Declaration::frequencies},
      {"Excitation", "Waves", "",
       "Waves of unit amplitude: any of P, S and SH, or R for a Rayleigh wave along a Surface."},
      {"Excitation", "Angles", "", "Their directions of travel, in degrees from +x.",
       Declaration::angles},
      {"Excitation", "Point forces", "", "x, y, fx, fy; ... Each is a load of its own.",
       Declaration::components},
      {"Excitation", "Anti-plane forces", "", "x, y, fz; ... Each is a load of its own.",
       Declaration::components},
      {"Excitation", "Remote stress", "", "sxx, syy, sxy. Static only.", Declaration::components},
      {"Excitation", "Face pressure", "",
       "A pressure on the faces of all cracks. With Remote stress it makes one load."},
      {"Excitation", "Remote anti-plane stress", "", "sxz, syz. Static only; a load of its own.",
       Declaration::components},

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
      {"Body", "Volume force", "", "fx(x,y), fy(x,y) on a unit volume, as of gravity or rotation."},
      {"Body", "Thermal strain", "",
       "A formula in x and y: alpha times the change of temperature."},

      {"Fit", "Unknowns", "", "Names of parameters, which start from their values."},
      {"Fit", "Data file", "",
       "Rows as in far_field.csv, probes.csv or array.csv, or traces as in array.mat or "
       "array.mfmc."},
      {"Fit", "Sequence", "", "For an MFMC file with several sequences: the name of one."},
      {"Fit", "Frame", "", "For a sequence with several frames: the number of one, from 1."},
      {"Fit", "Noise level", "auto",
       "The standard deviation of each real number in the data, or auto to estimate it."},
      {"Fit", "Band", "auto",
       "For traces: the lowest and the highest frequency to use, in cycles."},
      {"Fit", "Gate", "", "For traces: the first and the last time to use. By default, all."},
      {"Fit", "Clip level", "auto", "For traces: samples of this size or more are left out."},
      {"Fit", "Gain bound", "auto",
       "The largest error of an element's gain, as a share. A bound of 0 fixes what it bounds."},
      {"Fit", "Delay bound", "auto", "The largest delay of an element, as a time."},
      {"Fit", "Speed bound", "auto",
       "The largest error of the P wave speed and of the ratio of the speeds, as a share."},
      {"Fit", "Thickness bound", "auto", "The largest error of the thickness, as a share."},
      {"Fit", "Scale bound", "auto", "For tables: how far their common factor may be from 1."},
      {"Fit", "Bow bound", "auto",
       "The largest bow of a straight crack, as a share of its length."},
      {"Fit", "Steps", "60", "The trial shapes after which a band of frequencies is given up."},

      {"Discretization", "Degree", "auto", "auto, one degree for all arcs, or one for each."},
      {"Discretization", "Tolerance", "1e-8", "The relative accuracy that is asked for."},

      {"Output", "Far field angles", "", "A list in degrees, in which first:step:last is a range.",
       Declaration::angles},
      {"Output", "Probe points", "", "x, y; ... where the total field is reported.",
       Declaration::components},
      {"Output", "Derivatives", "", "Names of parameters by which the results are differentiated."},
      {"Output", "Scattering matrix angles", "0",
       "A count. Writes scattering_matrix.mat for arim, and counts as a load."},
      {"Output", "Cross sections", "true", "Report them for waves in a lossless solid."},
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
    static const std::vector<Declaration> all = with_file_formats(own);
    return all;
  }
} // namespace arcwave::io
