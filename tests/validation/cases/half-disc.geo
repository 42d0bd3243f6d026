// The section of a spherical container about the x axis.
Point(1) = {0, 0, 0};  Point(2) = {4, 0, 0};  Point(3) = {0, 4, 0};  Point(4) = {-4, 0, 0};
Circle(1) = {2, 1, 3};  Circle(2) = {3, 1, 4};  Line(3) = {4, 2};
Curve Loop(1) = {1:3};  Plane Surface(1) = {1};
Physical Curve("wall") = {1, 2};  Physical Curve("axis") = {3};  Physical Surface("fluid") = {1};
