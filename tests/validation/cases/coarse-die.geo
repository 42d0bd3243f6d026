// The die, with half the cells each way.
Include "../../../data/cases/die.geo";
Transfinite Curve{1, 5} = 9 Using Progression 1.45^2;
Transfinite Curve{2, 4} = 17 Using Progression 1.25^2;
Transfinite Curve{3, 6, 7} = 9 Using Progression 1.31^2;
