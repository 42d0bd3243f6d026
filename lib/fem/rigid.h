/* Rigid motion, in six components whatever the dimension: along x, y and z, then about them.
 * A pose is the centre's x, y, z and then, in 3D, a quaternion w, x, y, z; in 2D the angle, which is not
 * wrapped, and three zeros. */
#ifndef FLOTSAM_FEM_RIGID_H
#define FLOTSAM_FEM_RIGID_H

enum { POSE_SIZE = 7, POSE_TURN = 3 };

/* From a centre and a rotation vector. */
void pose_make(int dim, const double centre[3], const double turn[3], double pose[POSE_SIZE]);
/* From the body's axes to the world's. A quaternion need not have unit length. */
void pose_rotation(int dim, const double pose[POSE_SIZE], double rotation[3][3]);
/* Points have `dim` coordinates. */
void pose_to_world(int dim, const double pose[POSE_SIZE], const double *local, double *world);
void pose_to_body(int dim, const double pose[POSE_SIZE], const double *world, double *local);
/* d pose / dt for a velocity and spin, both in the world's axes. */
void pose_rate(int dim, const double pose[POSE_SIZE], const double velocity[6], double rate[POSE_SIZE]);
/* Gives a quaternion unit length. */
void pose_normalise(int dim, double pose[POSE_SIZE]);
/* By a small shift and turn, in the world's axes. */
void pose_displace(int dim, const double shift[6], double pose[POSE_SIZE]);
/* The angle and unit axis of the turn that takes one pose to another. */
double pose_turn_between(int dim, const double *from, const double *to, double axis[3]);

/* The velocity of the body's point x. */
void rigid_velocity(int dim, const double *centre, const double velocity[6], const double *x,
                    double value[3]);
/* Its transpose: adds a force at x, and its torque about the centre, to a load. */
void rigid_add_force(int dim, const double *centre, const double *force, const double *x, double load[6]);

#endif
