// A pond with a boat's wetted hull drawn in its surface.
far = 0.2; near = 0.05;
Point(1) = {-1, -0.6, 0, far}; Point(2) = {1, -0.6, 0, far}; Point(3) = {1, 0, 0, far};
Point(4) = {0.2, 0, 0, near}; Point(5) = {0.15, -0.12, 0, near};
Point(6) = {-0.15, -0.12, 0, near}; Point(7) = {-0.2, 0, 0, near};
Point(8) = {-1, 0, 0, far};
For i In {1:8}
    Line(i) = {i, i % 8 + 1};
EndFor
Curve Loop(1) = {1:8}; Plane Surface(1) = {1};
Physical Curve("top") = {3, 7}; Physical Curve("boat") = {4, 5, 6}; Physical Surface("water") = {1};
