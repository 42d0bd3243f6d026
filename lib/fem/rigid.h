/* Rigid-body kinematics. A velocity, a load or a small displacement has six components in any dimension:
 * translation along x, y and z, and then rotation about them, in the fixed (world) axes.
 *
 * A pose is a position and an orientation: the centre's x, y and z, followed in 3D by a quaternion w, x, y,
 * z, and in 2D by the angle and three zeros. The angle is not wrapped to one revolution. "Turn" in a name
 * means rotation. */
#ifndef FLOTSAM_FEM_RIGID_H
#define FLOTSAM_FEM_RIGID_H

enum { POSE_SIZE = 7, POSE_TURN = 3 }; /* a pose's length, and the index at which its orientation starts */

/* Makes a pose from a centre and a rotation vector, which is the axis times the angle. */
void pose_make(int dim, const double centre[3], const double rotation_vector[3], double pose[POSE_SIZE]);
/* The matrix that takes the body's axes to the world's. The quaternion need not have unit length. */
void pose_rotation(int dim, const double pose[POSE_SIZE], double rotation[3][3]);
/* These convert a point [dim] between the body's coordinates and the world's. */
void pose_to_world(int dim, const double pose[POSE_SIZE], const double *local, double *world);
void pose_to_body(int dim, const double pose[POSE_SIZE], const double *world, double *local);
/* d pose / dt, for the given linear and angular velocity. */
void pose_rate(int dim, const double pose[POSE_SIZE], const double velocity[6], double rate[POSE_SIZE]);
/* Scales the quaternion to unit length. In 2D it does nothing. */
void pose_normalise(int dim, double pose[POSE_SIZE]);
/* Moves a pose by a small translation and rotation. In 3D the rotation is accurate to first order. */
void pose_displace(int dim, const double displacement[6], double pose[POSE_SIZE]);
/* Returns the angle, and gives the unit axis, of the rotation that takes one pose to the other. In 3D the
 * angle is between -pi and pi. */
double pose_turn_between(int dim, const double *from, const double *to, double axis[3]);

/* The velocity of the body at the point x [dim]: U + omega cross (x - centre). */
void rigid_velocity(int dim, const double *centre, const double velocity[6], const double *x,
                    double value[3]);
/* The transpose of rigid_velocity: adds to a load a force [dim] that acts at x, and its torque about the
 * centre. */
void rigid_add_force(int dim, const double *centre, const double *force, const double *x, double load[6]);

#endif
