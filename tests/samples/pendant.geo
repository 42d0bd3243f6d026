// A spherical cap on a plate of radius 1, which it meets at 60 degrees.
size = 0.1;  angle = Pi/3;  R = 1/Sin(angle);
Point(1) = {0, 0, 0, size};  Point(2) = {1, 0, 0, size/2};
Point(3) = {0, R*(1 - Cos(angle)), 0, size};  Point(4) = {0, -R*Cos(angle), 0, size};
Line(1) = {1, 2};  Circle(2) = {2, 4, 3};  Line(3) = {3, 1};  Curve Loop(1) = {1:3};  Plane Surface(1) = {1};
Physical Curve("plate") = {1};  Physical Curve("drop") = {2};  Physical Surface("fluid") = {1};
