// A half circle of radius 1, whose diameter is the free surface.
Point(1) = {0, 0, 0}; Point(2) = {-1, 0, 0}; Point(3) = {0, -1, 0}; Point(4) = {1, 0, 0};
Circle(1) = {2, 1, 3}; Circle(2) = {3, 1, 4}; Line(3) = {4, 2};
Curve Loop(1) = {1:3}; Plane Surface(1) = {1};
Physical Curve("wall") = {1, 2}; Physical Curve("top") = {3}; Physical Surface("water") = {1};
