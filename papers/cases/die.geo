// The paper's 50 x 3 cells for half of a die and its jet. It gives no spacing; these are graded toward the lip.
Include "../../data/cases/die.geo";
Transfinite Curve{1, 5} = 13 Using Progression 1.18;
Transfinite Curve{2, 4} = 39 Using Progression 1.075;
Transfinite Curve{3, 6, 7} = 4 Using Progression 2;
