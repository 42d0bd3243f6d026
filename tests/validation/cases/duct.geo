// Schäfer and Turek's duct round a cylinder, in blocks of hexahedra. A script that includes it may set n,
// the cells across it.
If (!Exists(n)) n = 6; EndIf
H = 0.41;  r = 0.05 / Sqrt(2);
Point(1) = {0.5, 0.2, 0};
Point(2) = {0.5 - r, 0.2 - r, 0};  Point(3) = {0.5 + r, 0.2 - r, 0};
Point(4) = {0.5 + r, 0.2 + r, 0};  Point(5) = {0.5 - r, 0.2 + r, 0};
Point(6) = {0.3, 0, 0};  Point(7) = {0.7, 0, 0};  Point(8) = {0.7, H, 0};  Point(9) = {0.3, H, 0};
Point(10) = {0, 0, 0};  Point(11) = {2.5, 0, 0};  Point(12) = {2.5, H, 0};  Point(13) = {0, H, 0};
For k In {0:3}
    next = (k + 1) % 4;
    Circle(1 + k) = {2 + k, 1, 2 + next};  Line(5 + k) = {6 + k, 6 + next};  Line(9 + k) = {2 + k, 6 + k};
EndFor
Line(13) = {10, 6};  Line(14) = {13, 9};  Line(15) = {13, 10};
Line(16) = {7, 11};  Line(17) = {8, 12};  Line(18) = {11, 12};
For k In {0:3}
    Curve Loop(1 + k) = {9 + k, 5 + k, -(9 + (k + 1) % 4), -(1 + k)};
EndFor
Curve Loop(5) = {13, -8, -14, 15};  Curve Loop(6) = {16, 18, -17, -6};
For k In {1:6}
    Plane Surface(k) = {k};
EndFor
Transfinite Curve{1:8, 15, 18} = n + 1;
Transfinite Curve{9:12} = n + 1 Using Progression 10^(1 / n);
Transfinite Curve{13, 14} = Ceil(n / 2) + 1;
Transfinite Curve{16, 17} = n + 1 Using Progression 10^(1 / n);
Transfinite Surface{1:6};  Recombine Surface{1:6};
// The layers are thinner at the walls.
For k In {1:n}
    ones[k - 1] = 1;  tops[k - 1] = (1 - Cos(Pi * k / n)) / 2;
EndFor
Extrude {0, 0, H} { Surface{1:6}; Layers{ones[], tops[]}; Recombine; }
e = 1e-3;
Physical Surface("inlet") = Surface In BoundingBox{-e, -e, -e, e, H + e, H + e};
Physical Surface("outlet") = Surface In BoundingBox{2.5 - e, -e, -e, 2.5 + e, H + e, H + e};
Physical Surface("cylinder") = Surface In BoundingBox{0.44, 0.14, -e, 0.56, 0.26, H + e};
Physical Volume("fluid") = {1:6};
