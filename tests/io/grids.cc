#include <deal.II/grid/grid_generator.h>

#include "io/files.h"
#include "program/read/meshes/grid_arguments.h"
#include "support/arcs.h"

namespace
{
  using namespace arcwave;
  using namespace arcwave::testing;

  io::GridCall
  call_of(const std::string &text)
  {
    return io::read_grid_call({"Grid", text, "p.prm:1", {}});
  }

  TEST(Grids, AreDescribedAsDealIIReadsThem)
  {
    for (const auto &[text, n_cells] : std::map<std::string, unsigned int>{
           {"channel_with_cylinder: 0.03 : 2 : 2 : true", 108},
           {"cheese: 2, 1", 13},
           {"concentric_hyper_shells: 0, 0 : 1 : 2 : 3 : 0.1 : 8 : true", 24},
           {"cylinder: 1 : 2", 1},
           {"eccentric_hyper_shell: 0, 0 : 0.1, 0 : 1 : 2 : 8", 8},
           {"enclosed_hyper_cube: -1 : 1 : 0.5 : false", 9},
           {"general_cell: 0, 0; 1, 0; 0, 1; 2, 2 : true", 1},
           {"half_hyper_ball: 0, 0 : 1", 4},
           {"half_hyper_shell: 0, 0 : 1 : 2 : 4 : true", 4},
           {"hyper_L: -1 : 1 : true", 3},
           {"Hyper ball: 0, 0 : 2 : true", 5},
           {"hyper_ball_balanced: 0, 0 : 2", 12},
           {"hyper_cross: 1, 2, 0, 1 : false", 5},
           {"hyper_cube: -1 : 1 : true", 1},
           {"hyper_cube_slit: -1 : 1 : true", 4},
           {"hyper_cube_with_cylindrical_hole: 1 : 2 : 0.5 : 1 : true", 8},
           {"hyper_rectangle: 1, 1 : -1, 0 : true", 1},
           {"hyper_shell: 0, 0 : 1 : 2 : 0 : true", 10},
           {"plate_with_a_hole: 0.5 : 1 : 0 : 0 : 0 : 0 : 0, 0 : 0 : 1 : 1 : 2 : true", 8},
           {"quarter_hyper_ball: 0, 0 : 1", 3},
           {"quarter_hyper_shell: 0, 0 : 1 : 2 : 2 : true", 2},
           {"simplex: 0, 0; 1, 0; 0, 1", 3},
           {"subdivided_hyper_cube: 3 : -1 : 1 : true", 9},
           {"subdivided_hyper_rectangle: 3, 2 : 0, 0 : 1, 2 : true", 6},
           {"subdivided_hyper_rectangle: 0.1, 0.2, 0.7; 2 : 0, 0 : 1, 2 : true", 3},
           {"truncated_cone: 1 : 0.5 : 1", 1}})
      {
        const io::GridCall       call = call_of(text);
        dealii::Triangulation<2> mesh;
        dealii::GridGenerator::generate_from_name_and_arguments(mesh, call.name, call.arguments);
        EXPECT_EQ(mesh.n_active_cells(), n_cells) << text;
      }
  }

  TEST(Grids, AreRefusedBeforeDealIICanMisreadThem)
  {
    for (const auto &[text, words] : std::map<std::string, std::string>{
           {"hyper_ball", "NAME: ARGUMENTS"},
           {"hyper_bal: 0, 0 : 2 : true", "did you mean 'hyper_ball'"},
           {"hyper_cube: 1", "takes 'left : right : colorize'"},
           {"hyper_cube:", "takes"},
           {"hyper_cube: 1 : 1 : true", "right: 1 must be above 1"},
           {"hyper_cube: 0 : 1 : 1", "neither true nor false"},
           {"hyper_ball: 0, 0 : -2 : true", "radius"},
           {"hyper_ball: 0 : 2 : true", "centre"},
           {"hyper_rectangle: 0, 0 : 1, 0 : true", "no area"},
           {"hyper_shell: 0, 0 : 1 : 2 : 2 : true", "from 3"},
           {"cheese: 1", "2 items"},
           {"channel_with_cylinder: 0.3 : 2 : 2 : true", "below 0.05"},
           {"plate_with_a_hole: 1e-4 : 2e-4 : 1 : 1 : 1 : 1 : 0, 0 : 0 : 1 : 1 : 2 : true",
            "cells, and the limit"},
           {"simplex: 0, 0; 1, 0", "3 items"},
           {"subdivided_hyper_cube: -3 : 0 : 1 : true", "whole number"},
           {"subdivided_hyper_cube: 100000 : 0 : 1 : true", "cells, and the limit"},
           {"subdivided_hyper_rectangle: 3 : 0, 0 : 1, 1 : true", "2 items"},
           {"subdivided_hyper_rectangle: 99999, 99999 : 0, 0 : 1, 1 : true",
            "cells, and the limit"},
           {"subdivided_hyper_rectangle: 0.5, 0.6; 1 : 0, 0 : 1, 1 : true", "add up to 1.1"}})
      EXPECT_THAT(refusal_of([&grid = text] { call_of(grid); }), ::testing::HasSubstr(words))
        << text;
  }
} // namespace
