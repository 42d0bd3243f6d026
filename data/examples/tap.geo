// Half the section of a glass, under a lid with a nozzle in its middle. The axis is x = 0, and lengths are in metres.
bore = 0.0015;  nozzle = 0.003;  radius = 0.008;  fall = 0.03;  size = 0.0008;
Point(1) = {0, -fall, 0, size};  Point(2) = {radius, -fall, 0, size};  Point(3) = {radius, 0, 0, size};
Point(4) = {bore, 0, 0, size};   Point(5) = {bore, nozzle, 0, size};   Point(6) = {0, nozzle, 0, size};
Line(1) = {1, 2};  Line(2) = {2, 3};  Line(3) = {3, 4};  Line(4) = {4, 5};  Line(5) = {5, 6};  Line(6) = {6, 1};
Curve Loop(1) = {1:6};  Plane Surface(1) = {1};
Physical Curve("glass") = {1, 2};  Physical Curve("lip") = {3};
Physical Curve("nozzle") = {4};    Physical Curve("inlet") = {5};
Physical Surface("inside") = {1};
