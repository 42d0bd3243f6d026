/* A mesh's `sides` text as Gmsh's physical groups. A group is "name<tab>number", or a bare number. */
#ifndef FLOTSAM_RAWMESH_PHYSICAL_GROUPS_H
#define FLOTSAM_RAWMESH_PHYSICAL_GROUPS_H

#include "mesh/mesh.h"

/* These are for a mesh that owns its text. */

/* Gives it the sides of `from`. */
void sides_copy(Mesh *mesh, const Mesh *from);
/* The side with the labels of both; a negative side has none. */
int sides_merge(Mesh *mesh, int first, int second);
/* The side whose line is `labels`; it is added if there is none. */
int sides_find_or_add(Mesh *mesh, const char *labels);
/* The side with the labels of `side` (none if it is negative) and the name too. */
int sides_with_name(Mesh *mesh, int side, const char *name);
/* The side of one physical group, whose name may be empty. */
int sides_of_group(Mesh *mesh, const char *name, long number);
/* The side with the labels that `side` has in another mesh. */
int sides_import(Mesh *mesh, const Mesh *from, int side);
/* Drops the sides that no face has, and orders the rest by their numbers. */
void sides_compact(Mesh *mesh);

typedef struct {
    int side, number;
    char *name; /* or NULL */
} Membership;

/* The groups of each side, side by side. A name without a number is given a free one. */
Membership *sides_memberships(const Mesh *mesh, int *count);
void sides_free_memberships(Membership *members, int count);

/* The case's section for the side, or NULL. */
const BoundarySection *sides_section(const Case *setup, const Mesh *mesh, int side);
/* The body whose name the side has, or -1. */
int sides_body(const Case *setup, const Mesh *mesh, int side);

/* Whether the body has a shape and is still to be cut out, as no side has its name. */
bool sides_lack_body(const Mesh *mesh, const BodySection *body);

#endif
