// A disc in a container of ten times its radius, with a boundary layer mesh on the disc.
Point(1) = {0, 0, 0};
For k In {0:3}
  Point(10 + k) = {0.15*Cos(k*Pi/2), 0.15*Sin(k*Pi/2), 0};  Point(20 + k) = {1.5*Cos(k*Pi/2), 1.5*Sin(k*Pi/2), 0};
  Line(30 + k) = {10 + k, 20 + k};
EndFor
For k In {0:3}
  next = (k + 1) % 4;
  Circle(10 + k) = {10 + k, 1, 10 + next};  Circle(20 + k) = {20 + k, 1, 20 + next};
  Curve Loop(1 + k) = {30 + k, 20 + k, -(30 + next), -(10 + k)};  Plane Surface(1 + k) = {1 + k};
EndFor
Transfinite Curve{10:13, 20:23} = 9;  Transfinite Curve{30:33} = 11 Using Progression 2;
Transfinite Surface{1:4};  Recombine Surface{1:4};
Physical Curve("disc") = {10:13};  Physical Curve("wall") = {20:23};  Physical Surface("fluid") = {1:4};
