// A sphere of radius 1 in one of radius 20. Its hull is both a body and a named side.
far = 6;  near = 0.3;
Point(1) = {0, -20, 0, far};  Point(2) = {20, 0, 0, far};  Point(4) = {0, 20, 0, far};  Point(6) = {0, 0, 0, far};
Point(5) = {0, 1, 0, near};  Point(7) = {1, 0, 0, near};  Point(8) = {0, -1, 0, near};
Circle(1) = {1, 6, 2};  Circle(2) = {2, 6, 4};  Line(4) = {4, 5};  Circle(5) = {5, 6, 7};  Circle(6) = {7, 6, 8};  Line(7) = {8, 1};
Curve Loop(1) = {1, 2, 4, 5, 6, 7};  Plane Surface(1) = {1};
Physical Curve("ball") = {5, 6};  Physical Curve("cilia") = {5, 6};  Physical Curve("far") = {1, 2};  Physical Surface("fluid") = {1};
