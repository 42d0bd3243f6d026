// Still water, 0.3 m deep, in front of a plane beach of 1 : 19.85. The shoreline is at the origin.
size = 0.24;
Point(1) = {-20, -0.3, 0, 1.5*size};  Point(2) = {-5.955, -0.3, 0, size};
Point(3) = {0, 0, 0, size/3};         Point(4) = {-20, 0, 0, 1.5*size};
Line(1) = {1, 2};  Line(2) = {2, 3};  Line(3) = {3, 4};  Line(4) = {4, 1};
Curve Loop(1) = {1:4};  Plane Surface(1) = {1};
Physical Curve("bottom") = {1};  Physical Curve("beach") = {2};
Physical Curve("top") = {3};     Physical Curve("left") = {4};
Physical Surface("water") = {1};
