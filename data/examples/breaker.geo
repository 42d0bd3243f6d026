// Still water, 0.3 m deep, in front of a beach of 1 : 12. The shoreline is at the origin, where the cells are finest.
Point(1) = {-7, -0.3, 0, 0.2};  Point(2) = {-3.6, -0.3, 0, 0.15};  Point(3) = {0, 0, 0, 0.03};
Point(4) = {-1.2, 0, 0, 0.04};  Point(5) = {-7, 0, 0, 0.2};
Line(1) = {1, 2};  Line(2) = {2, 3};  Line(3) = {3, 4};  Line(4) = {4, 5};  Line(5) = {5, 1};
Curve Loop(1) = {1:5};  Plane Surface(1) = {1};
Physical Curve("bottom") = {1};  Physical Curve("beach") = {2};
Physical Curve("top") = {3, 4};  Physical Curve("left") = {5};
Physical Surface("water") = {1};
