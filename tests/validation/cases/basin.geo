// A round basin. The case file cuts the body out of it.
SetFactory("OpenCASCADE");
Cylinder(1) = {0, 0, -0.45, 0, 0, 0.45, 0.45};
Physical Surface("side") = {1};  Physical Surface("top") = {2};  Physical Surface("bottom") = {3};
Physical Volume("fluid") = {1};
