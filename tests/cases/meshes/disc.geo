// The disc of body-disc.prm. Its rim is in two groups, as a surface of a real part may be.
SetFactory("OpenCASCADE");
Disk(1) = {0, 0, 0, 2};
Transfinite Curve{1} = 9;
Physical Curve("all", 3) = {1};
Physical Curve("rim", 5) = {1};
Physical Surface("disc", 1) = {1};
Physical Surface("steel", 2) = {1};
Mesh.MeshSizeMin = 2;
