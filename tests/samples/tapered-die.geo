// Half of a tapered die and its jet.
Point(1) = {-Sqrt(3), 0, 0};  Point(2) = {0, 0, 0};  Point(3) = {6, 0, 0};
Point(4) = {6, 1, 0};  Point(5) = {0, 1, 0};  Point(6) = {-Sqrt(3), 2, 0};
Line(1) = {2, 1};  Line(2) = {2, 3};  Line(3) = {4, 3};  Line(4) = {5, 4};  Line(5) = {5, 6};  Line(6) = {6, 1};  Line(7) = {5, 2};
Curve Loop(1) = {-1, -7, 5, 6};  Plane Surface(1) = {1};
Curve Loop(2) = {2, -3, -4, 7};  Plane Surface(2) = {2};
Transfinite Curve{1, 5} = 6 Using Progression 1.5;
Transfinite Curve{2, 4} = 11 Using Progression 1.35;
Transfinite Curve{3, 6, 7} = 6 Using Progression 1.4;
Transfinite Surface{1, 2};  Recombine Surface{1, 2};
Physical Curve("inlet") = {6};  Physical Curve("die") = {5};  Physical Curve("jet") = {4};
Physical Curve("outlet") = {3};  Physical Curve("axis") = {1, 2};  Physical Surface("fluid") = {1, 2};
