/* Edits the labels of a mesh's sides, and relates them to Gmsh's physical groups and to the case's sections.
 *
 * Mesh.sides has a line for each side, which lists its labels separated by tabs. A physical group appears
 * there as "name<tab>number", or as a bare number. */
#ifndef FLOTSAM_RAWMESH_PHYSICAL_GROUPS_H
#define FLOTSAM_RAWMESH_PHYSICAL_GROUPS_H

#include "mesh/mesh.h"

/* The functions from here to sides_compact change the text, so the mesh must own it (see mesh/owned_mesh.h).
 * Those that return a side add it to the mesh if it is new. */

/* Replaces the mesh's sides with a copy of those of `from`. */
void sides_copy(Mesh *mesh, const Mesh *from);
/* Returns the side that has the labels of both. A negative side stands for no labels. If `first` already has
 * the last label of `second`, it is taken to have them all. */
int sides_merge(Mesh *mesh, int first, int second);
/* Returns the side whose whole line is `labels`. */
int sides_find_or_add(Mesh *mesh, const char *labels);
/* Returns the side that has the labels of `side` (none, if that is negative) and also the name. */
int sides_with_name(Mesh *mesh, int side, const char *name);
/* Returns the side that belongs to just one physical group. The group's name may be empty. */
int sides_of_group(Mesh *mesh, const char *name, long number);
/* Returns the side that has the labels which `side` has in the mesh `from`. */
int sides_import(Mesh *mesh, const Mesh *from, int side);
/* Drops the sides that no face uses, and sorts the rest by the number of their first group. */
void sides_compact(Mesh *mesh);

/* The fact that a side belongs to a physical group. */
typedef struct {
    int side, number; /* the side, and the group's number */
    char *name;       /* the group's name, or NULL */
} Membership;

/* Lists the groups of every side, in order of side. A name that has no number is given an unused one. The
 * caller frees the list with sides_free_memberships. */
Membership *sides_memberships(const Mesh *mesh, int *count);
void sides_free_memberships(Membership *members, int count);

/* Whether the side, which may be negative, has any label. */
bool sides_is_labelled(const Mesh *mesh, int side);
/* The case's [boundary] section that names one of the side's labels, or NULL. */
const BoundarySection *sides_section(const Case *setup, const Mesh *mesh, int side);
/* The index of the body whose name is one of the side's labels, or -1. */
int sides_body(const Case *setup, const Mesh *mesh, int side);

/* Whether the case names the side, as a boundary or as a body. */
bool sides_is_named(const Case *setup, const Mesh *mesh, int side);

/* Whether the body has still to be cut out of the mesh: it has a shape, and no side bears its name. */
bool sides_lack_body(const Mesh *mesh, const BodySection *body);

#endif
