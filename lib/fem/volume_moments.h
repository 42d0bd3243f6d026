/* The volume and the first and second moments of a solid, by quadrature over its boundary. Each element dS of
 * the boundary is the base of a cone whose apex is one fixed point. The cones' signed volumes add up to the
 * solid, whether or not it is convex or contains the apex. */
#ifndef FLOTSAM_FEM_VOLUME_MOMENTS_H
#define FLOTSAM_FEM_VOLUME_MOMENTS_H

/* The integrals of 1, x and x x^T over a solid, where x is measured from the apex, in the body's axes. Set
 * the fields that describe the solid, leave the integrals at zero, and add its cones. */
typedef struct {
    int dim;
    int axis;              /* of symmetry, 0 or 1, about which a 2D solid is revolved; negative if none */
    double apex[3];        /* in the world's axes */
    double rotation[3][3]; /* from the body's axes to the world's; needed only with an axis of symmetry */
    /* Zero, except for a prism whose two ends are missing from its boundary. It is then the unit normal of
     * those ends, and the apex is a line in that direction, so that the ends would contribute nothing. */
    double prism_direction[3];
    double volume, first[3], second[3][3];
} Moments;

/* Adds the cone on the quadrature point x of the boundary, whose `weight` is x . n dS. For a prism, x in
 * that product is measured from the nearest point of the apex line. Whatever lies beyond an axis of symmetry
 * is left out. */
void moments_add_cone(Moments *moments, const double x[3], double weight);

#endif
