// The section of a spherical container about the y axis.
Include "half-disc.geo";
Rotate {{0, 0, 1}, {0, 0, 0}, -Pi/2} { Surface{1}; }
