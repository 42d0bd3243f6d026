/* Matches the new regions of gas to the old pockets by the surface's nodes that they share, and gives each
 * pocket the mean state of its sources, weighted by the volume that it takes from each. */
#include "domain/pockets.h"

#include "base/text.h"
#include "base/union_find.h"
#include "base/vector.h"
#include "domain/arrays.h"
#include "domain/gas_regions.h"
#include "mesh/pieces.h"

/* A pocket's volume is kept through a remeshing only to within this factor of its volume on the new mesh. */
static const double MOST_VOLUME_RATIO = 2;
/* A pocket is taken to have vented if this many nodes of the outside were its own. */
enum { VENTED_NODES = 3 };

static bool is_whole(double value, int least, int end)
{
    return value >= least && value < end && value == floor(value);
}

static bool indices_fit(const Pockets *pockets, const Domain *domain)
{
    bool fit = domain->mesh.dim == 2;
    for (int s = 0; s < domain->surface_count; s++)
        fit &= pockets->of_node[s] >= 0 && pockets->of_node[s] <= pockets->count;
    for (long k = 0; k < pockets->end_count; k++) {
        const double *end = pockets->ends + k * ARC_END_SIZE;
        fit &= is_whole(end[ARC_END_POCKET], 1, pockets->count + 1) &&
               is_whole(end[ARC_END_BODY], 0, domain->setup->body_count) &&
               is_whole(end[ARC_END_NODE], NO_NODE, domain->mesh.node_count);
    }
    return fit;
}

bool pockets_view(Pockets *pockets, const Domain *domain, const Frame *frame, Error *error)
{
    *pockets = (Pockets){.count = (int)frame_size(frame, FRAME_POCKET_VOLUME, 0)};
    if (!pockets->count)
        return true;
    const Extent each = EXTENT(pockets->count);
    pockets->end_count = (int)frame_size(frame, FRAME_POCKET_HULL, 0);
    return (pockets->of_node = domain_integers(domain, frame, FRAME_SURFACE_POCKET, error)) &&
           (pockets->volumes = frame_reals(frame, FRAME_POCKET_VOLUME, each, error)) &&
           (pockets->pressures = frame_reals(frame, FRAME_POCKET_PRESSURE, each, error)) &&
           (pockets->free_volumes = frame_reals(frame, FRAME_POCKET_GAS, each, error)) &&
           (pockets->sealed = frame_integers(frame, FRAME_POCKET_SEALED, each, error)) &&
           (pockets->ends = domain_reals(domain, frame, FRAME_POCKET_HULL, error)) &&
           (indices_fit(pockets, domain) ||
            fail_input(error, "`%s` or `%s` names a pocket, a body or a node that the frame lacks",
                       FRAME_SURFACE_POCKET, FRAME_POCKET_HULL));
}

bool pockets_measure(const Pockets *pockets, const Domain *domain, const Frame *frame, const double *poses,
                     double *volumes, Error *error)
{
    Solids solids;
    if (!solids_read(&solids, domain, frame, error))
        return false;
    GasRegions regions = gas_regions_find(domain, &solids, poses);
    vector_zero(pockets->count, volumes);
    for (int s = 0; s < domain->surface_count; s++)
        if (pockets->of_node[s])
            volumes[pockets->of_node[s] - 1] = regions.volumes[regions.of_node[s]];
    gas_regions_clear(&regions);
    solids_clear(&solids);
    return true;
}

/* With L = ln(V_0 / V), the integral of -p dV is
 *
 *     P V_0 ((exp((gamma - 1) L) - 1) / (gamma - 1) + exp(-L) - 1). */
double pockets_energy(const Pockets *pockets, const GasSection *gas)
{
    double energy = 0;
    for (int k = 0; gas->given && k < pockets->count; k++) {
        const double strain = log(pockets->free_volumes[k] / pockets->volumes[k]), excess = gas->gamma - 1;
        energy += gas->pressure * pockets->free_volumes[k] *
                  ((excess == 0 ? strain : expm1(excess * strain) / excess) + expm1(-strain));
    }
    return energy;
}

/* The state of the old regions, of which 0 is the outside. Level 0 is the present one. */
typedef struct {
    int count, levels;
    double *volumes;     /* [count], at the level of the new mesh */
    double *compression; /* [count]: V_0 over that volume */
    double *growth;      /* [1 + levels][count]: the volume at each level over that volume */
    double *pressures;   /* [1 + levels][count] */
    int *of_node;        /* [surface_count]: the old region of each new node */
} OldRegions;

/* The values at a level or, if the frame has fewer levels, at its oldest. */
static const double *old_level(const Frame *frame, const char *name, const char *past_name, long count,
                               long level)
{
    const long held = frame_size(frame, past_name, 0), wanted = level < held ? level : held;
    const double *past = frame_reals(frame, past_name, EXTENT(held, count), NULL);
    return wanted && past ? past + (wanted - 1) * count : frame_reals(frame, name, EXTENT(count), NULL);
}

static void read_old_state(OldRegions *old, const Frame *frame, const double *free_volumes)
{
    char *past_volume = text_format("%s" FRAME_PAST_SUFFIX, FRAME_POCKET_VOLUME),
         *past_pressure = text_format("%s" FRAME_PAST_SUFFIX, FRAME_POCKET_PRESSURE);
    const long count = old->count - 1;
    vector_copy(count, old_level(frame, FRAME_POCKET_VOLUME, past_volume, count, old->levels > 0),
                old->volumes + 1);
    for (long level = 0; level <= old->levels; level++) {
        const double *volumes = old_level(frame, FRAME_POCKET_VOLUME, past_volume, count, level);
        vector_copy(count, old_level(frame, FRAME_POCKET_PRESSURE, past_pressure, count, level),
                    old->pressures + level * old->count + 1);
        for (int k = 0; k < count; k++) {
            old->growth[level * old->count + 1 + k] = volumes[k] / old->volumes[1 + k];
            old->compression[1 + k] = free_volumes[k] / old->volumes[1 + k];
        }
    }
    free(past_volume);
    free(past_pressure);
}

/* At the start all the gas is taken to come from one region, which has the pressure [gas] enclosed. */
static bool read_old_regions(OldRegions *old, const Domain *domain, int levels, const Frame *frame,
                             const int *old_surface_index, Error *error)
{
    const GasSection *gas = &domain->setup->gas;
    const bool pressurised = !frame && gas->given;
    const int pockets = frame ? (int)frame_size(frame, FRAME_POCKET_VOLUME, 0) : 0, count = 1 + pockets;
    *old = (OldRegions){count,
                        levels,
                        NEW(double, count),
                        NEW(double, count),
                        NEW(double, (1 + levels) * count),
                        NEW(double, (1 + levels) * count),
                        NEW(int, domain->surface_count)};
    old->compression[0] = pressurised ? pow(gas->enclosed / gas->pressure, 1 / gas->gamma) : 1;
    for (long level = 0; level <= levels; level++) {
        old->growth[level * count] = 1;
        old->pressures[level * count] = pressurised ? gas->enclosed - gas->pressure : 0;
    }
    if (!pockets)
        return true;
    const int *of_old_node = frame_integers(frame, FRAME_SURFACE_POCKET, EXTENT(ANY_SIZE), error);
    const double *free_volumes = NULL;
    if (!of_old_node || !(free_volumes = frame_reals(frame, FRAME_POCKET_GAS, EXTENT(pockets), error)) ||
        !frame_reals(frame, FRAME_POCKET_VOLUME, EXTENT(pockets), error) ||
        !frame_reals(frame, FRAME_POCKET_PRESSURE, EXTENT(pockets), error))
        return false;
    read_old_state(old, frame, free_volumes);
    const long old_nodes = frame_size(frame, FRAME_SURFACE_POCKET, 0);
    for (int s = 0; s < domain->surface_count; s++) {
        const int index = old_surface_index[s],
                  region = index >= 0 && index < old_nodes ? of_old_node[index] : 0;
        old->of_node[s] = region > 0 && region < count ? region : 0;
    }
    return true;
}

static void old_regions_clear(OldRegions *old)
{
    free(old->volumes);
    free(old->compression);
    free(old->growth);
    free(old->pressures);
    free(old->of_node);
}

/* Returns [regions->count][old->count]: how many nodes of each new region were in each old one. */
static double *count_shared_nodes(const Domain *domain, const GasRegions *regions, const OldRegions *old)
{
    double *shared = NEW(double, (long)regions->count * old->count);
    for (int s = 0; s < domain->surface_count; s++)
        shared[(long)regions->of_node[s] * old->count + old->of_node[s]]++;
    return shared;
}

static int index_of_largest(int count, const double *values, long stride)
{
    int largest = 0;
    for (int k = 1; k < count; k++)
        largest = values[k * stride] > values[largest * stride] ? k : largest;
    return largest;
}

static bool wets_open_side(const Domain *domain)
{
    bool wets = false;
    for (const Face *face = domain->mesh.faces; face < domain->mesh.faces + domain->mesh.face_count; face++)
        wets |= boundary_is_open(domain_role(domain, face)->type);
    return wets;
}

/* The closed region that is to be the outside, or 0 for none. Liquid that can leave by an open side would
 * crush a bubble that was taken for the outside, so only the space above it is then eligible. */
static int closed_outside(const Domain *domain, const GasRegions *regions, const OldRegions *old)
{
    double *shared = count_shared_nodes(domain, regions, old);
    const bool drains = wets_open_side(domain);
    int chosen = 0;
    const int heir = index_of_largest(regions->count, shared, old->count);
    for (int k = 1; k < regions->count; k++) {
        const bool was_outside =
            k == heir || index_of_largest(old->count, shared + (long)k * old->count, 1) == 0;
        if (was_outside && (!drains || regions->walled[k]) &&
            regions->volumes[k] > fmax(regions->outside_size, regions->volumes[chosen]))
            chosen = k;
    }
    free(shared);
    return chosen;
}

/* Merges a region into the outside. The last region takes its number. */
static void open_region(const Domain *domain, GasRegions *regions, int chosen)
{
    const int last = --regions->count;
    regions->volumes[chosen] = regions->volumes[last];
    for (int k = 0; k < domain->surface_count + regions->end_count; k++) {
        int *region = k < domain->surface_count ? &regions->of_node[k]
                                                : &regions->ends[k - domain->surface_count].region;
        *region = *region == chosen ? 0 : *region == last ? chosen : *region;
    }
}

/* Sets the fraction of a new region that came from each old one. Across a thin sheet a node's nearest old
 * node may be in another region. So an old region counts only if it has most of the new one's nodes, or gives
 * the new one most of its own. The outside supplies whatever the old pockets do not. */
static void find_sources(const GasRegions *regions, const OldRegions *old, const double *shared, int region,
                         double *fractions)
{
    const double *row = shared + (long)region * old->count;
    const int parent = index_of_largest(old->count, row, 1);
    vector_zero(old->count, fractions);
    for (int k = 1; k < old->count; k++) {
        if (k != parent &&
            (row[k] == 0 || index_of_largest(regions->count, shared + k, old->count) != region))
            continue;
        double nodes = 0;
        for (long other = 0; other < regions->count; other++)
            nodes += shared[other * old->count + k];
        fractions[k] = old->volumes[k] * row[k] / nodes;
    }
    if (parent == 0)
        fractions[0] = fmax(0, regions->volumes[region] - vector_sum_sizes(old->count, fractions));
    vector_scale(old->count, 1 / vector_sum_sizes(old->count, fractions), fractions);
}

/* Returns the volume of each new region: [regions->count]. Old and new pockets that share gas make a family.
 * Its total volume is kept, and is divided as the new mesh divides it. A family that exchanges gas with the
 * outside takes the mesh's volumes. The sets are of the new regions, followed by the old. */
static double *inherit_volumes(const GasRegions *regions, const OldRegions *old, const double *shared)
{
    const int count = regions->count;
    int *families = union_find_new(count + old->count);
    double *fractions = NEW(double, old->count), *had = NEW(double, count + old->count),
           *has = NEW(double, count), *volumes = NEW(double, count);
    for (int k = 0; k < old->count; k++)
        if (k == 0 || shared[k] >= VENTED_NODES)
            union_find_join(families, 0, count + k);
    for (int region = 1; region < count; region++) {
        find_sources(regions, old, shared, region, fractions);
        for (int k = 0; k < old->count; k++)
            if (fractions[k] > 0)
                union_find_join(families, region, count + k);
    }
    for (int k = 1; k < old->count; k++)
        had[union_find_root(families, count + k)] += old->volumes[k];
    for (int region = 1; region < count; region++)
        has[union_find_root(families, region)] += regions->volumes[region];
    for (int region = 1; region < count; region++) {
        const int family = union_find_root(families, region);
        const double ratio = family ? had[family] / has[family] : 1;
        volumes[region] =
            regions->volumes[region] * fmin(fmax(ratio, 1 / MOST_VOLUME_RATIO), MOST_VOLUME_RATIO);
    }
    free(families);
    free(fractions);
    free(had);
    free(has);
    return volumes;
}

/* Each pocket's compression is kept, so that remeshing does not jolt its pressure. */
static void put_state(const Domain *domain, const GasRegions *regions, const OldRegions *old, Frame *rebuilt)
{
    const long count = regions->count - 1;
    const Extent each = EXTENT(count);
    double *volumes = frame_put_reals(rebuilt, FRAME_POCKET_VOLUME, each, NULL),
           *pressures = frame_put_reals(rebuilt, FRAME_POCKET_PRESSURE, each, NULL),
           *free_volumes = frame_put_reals(rebuilt, FRAME_POCKET_GAS, each, NULL);
    double *past_volumes =
               old->levels ? clock_reserve_past(rebuilt, FRAME_POCKET_VOLUME, each, old->levels) : NULL,
           *past_pressures =
               old->levels ? clock_reserve_past(rebuilt, FRAME_POCKET_PRESSURE, each, old->levels) : NULL;
    double *shared = count_shared_nodes(domain, regions, old), *fractions = NEW(double, old->count),
           *inherited = inherit_volumes(regions, old, shared);
    for (int k = 0; k < count; k++) {
        const double volume = inherited[1 + k];
        find_sources(regions, old, shared, 1 + k, fractions);
        free_volumes[k] = volume * vector_dot(old->count, fractions, old->compression);
        for (long level = 0; level <= old->levels; level++) {
            (level ? past_volumes + (level - 1) * count : volumes)[k] =
                volume * vector_dot(old->count, fractions, old->growth + level * old->count);
            (level ? past_pressures + (level - 1) * count : pressures)[k] =
                vector_dot(old->count, fractions, old->pressures + level * old->count);
        }
    }
    free(shared);
    free(fractions);
    free(inherited);
}

/* The sets are of the regions, followed by the cells. Each piece of liquid joins the regions that it touches,
 * and an open side joins it to the outside. */
static void put_sealed(const Domain *domain, const GasRegions *regions, Frame *rebuilt)
{
    const Mesh *mesh = &domain->mesh;
    int *sealed = frame_put_integers(rebuilt, FRAME_POCKET_SEALED, EXTENT(regions->count - 1), NULL);
    if (regions->count == 1)
        return;
    int *pieces = mesh_pieces(mesh, NULL), *sets = union_find_new(regions->count + mesh->cell_count);
    for (const Face *face = mesh->faces; face < mesh->faces + mesh->face_count; face++) {
        const BoundaryType type = domain_role(domain, face)->type;
        if (type == BOUNDARY_SURFACE || boundary_is_open(type))
            union_find_join(sets, regions->count + pieces[face->cell],
                            type == BOUNDARY_SURFACE
                                ? regions->of_node[domain->surface_index[mesh_face_node(mesh, face, 1)]]
                                : 0);
    }
    int *largest = NEW(int, regions->count);
    for (int k = 1; k < regions->count; k++) {
        int *of_group = &largest[union_find_root(sets, k)];
        *of_group = regions->volumes[k] > regions->volumes[*of_group] ? k : *of_group;
    }
    for (int group = 1; group < regions->count; group++)
        if (largest[group])
            sealed[largest[group] - 1] = 1;
    free(largest);
    free(sets);
    free(pieces);
}

static void put_hull_ends(const GasRegions *regions, Frame *rebuilt)
{
    long count = 0;
    for (int k = 0; k < regions->end_count; k++)
        count += regions->ends[k].region > 0;
    double *row = frame_put_reals(rebuilt, FRAME_POCKET_HULL, EXTENT(count, ARC_END_SIZE), NULL);
    for (int k = 0; k < regions->end_count; k++) {
        const DryArcEnd *end = &regions->ends[k];
        if (!end->region)
            continue;
        vector_copy(
            ARC_END_SIZE,
            (const double[]){end->region, end->body, end->sign, end->node, end->point[0], end->point[1]},
            row);
        row += ARC_END_SIZE;
    }
}

bool pockets_renew(const Domain *domain, Frame *rebuilt, const double *poses, int levels,
                   const Frame *old_frame, const int *old_surface_index, Error *error)
{
    Solids solids = {0};
    OldRegions old;
    const bool ok = read_old_regions(&old, domain, levels, old_frame, old_surface_index, error) &&
                    solids_read(&solids, domain, rebuilt, error);
    if (ok) {
        GasRegions regions = gas_regions_find(domain, &solids, poses);
        const int outside = closed_outside(domain, &regions, &old);
        if (outside)
            open_region(domain, &regions, outside);
        if (regions.count > 1 || (old_frame && frame_find(old_frame, FRAME_POCKET_VOLUME))) {
            domain_put_integers(domain, rebuilt, FRAME_SURFACE_POCKET, regions.of_node);
            put_state(domain, &regions, &old, rebuilt);
            put_sealed(domain, &regions, rebuilt);
            put_hull_ends(&regions, rebuilt);
        }
        gas_regions_clear(&regions);
    }
    solids_clear(&solids);
    old_regions_clear(&old);
    return ok;
}
