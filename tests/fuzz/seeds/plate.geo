// A few triangles round a hole, which Gmsh writes in each of its encodings to seed the fuzzer.
SetFactory("OpenCASCADE");
Rectangle(1) = {0, 0, 0, 1, 1};
Disk(2) = {0.5, 0.5, 0, 0.2};
BooleanDifference(3) = {Surface{1}; Delete;}{Surface{2}; Delete;};
Physical Curve("hole") = Curve In BoundingBox{0.2, 0.2, -1, 0.8, 0.8, 1};
Physical Surface("fluid") = {3};
Mesh.MeshSizeMin = 1;
Mesh.MinimumCirclePoints = 4;
