// A plate with named sides, some of them listed backwards, as is its surface in one of two groups.
// Each plate-*.msh comes from: gmsh -2 plate.geo -save_parametric -format msh22|msh41 [-bin]
Point(1) = {-2, -2, 0, 3};
Point(2) = {2, -2, 0, 3};
Point(3) = {2, 2, 0, 3};
Point(4) = {-2, 2, 0, 3};
Line(1) = {1, 2};
Line(2) = {2, 3};
Line(3) = {3, 4};
Line(4) = {4, 1};
Curve Loop(1) = {1, 2, 3, 4};
Plane Surface(1) = {1};
Physical Point("corner", 9) = {1};
Physical Curve("foot", 1) = {-1};
Physical Curve("upper edge", 2) = {3};
Physical Curve("sides", 3) = {2, -4};
Physical Surface("plate", 1) = {1};
Physical Surface("steel", 2) = {-1};
