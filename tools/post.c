/* post: tables, comparisons, exports and pictures of a run. This file holds each subcommand's options and
 * help; lib/post, lib/plot and lib/analysis do the work. */
#include "post/post.h"
#include "analysis/analysis.h"
#include "plot/plot.h"

#include <limits.h>
#include <stddef.h>

/* clang-format off */
#define OUTPUT {"output", 'o', "FILE", "write to FILE, not to standard output"}
#define TIME {"time", 't', "T", "use the stored frame nearest to time T, not the last"}
#define ALL {"all", 'a', NULL, "use every stored frame"}
#define LINE {"line", 0, "FROM:TO", "use evenly spaced points on the line between two points"}, \
             {"count", 'n', "N", "how many points a line has (default 101)"}
#define ZOOM {"zoom", 'z', "X0,X1,Y0,Y1", "show only this window: left, right, bottom, top"}
#define SLICE {"slice", 0, "AXIS[=C]", "in 3D, the plane to show, such as z=0.1 (default y, through the first body)"}
#define TITLE {"title", 0, "TEXT", "put this heading at the top"}
#define SPAN {"from", 0, "T0", "leave out the record before this time"}, \
             {"to", 0, "T1", "leave out the record after this time"}
#define PLOT {"plot", 0, "FILE", "also draw the result, as .svg, .png or .pdf"}
/* clang-format on */

static const Command series = {
    .name = "post series",
    .operands = "[RUN]",
    .most = 1,
    .summary = "A row for each step: t, volume, energy, passes, and each body's motion and load.",
    .example = "couple tank.ini | post series > tank.csv\npost series tank.flo --column t,disc.y",
    .options = (const Option[]){{"column", 'c', "NAME,...", "only these columns"}, OUTPUT, {0}},
    .run = post_series};

static const Command budget = {
    .name = "post budget",
    .operands = "[RUN]",
    .most = 1,
    .summary = "A row for each step: where the energy has gone, and the volume corrected or cut.",
    .details =
        "The columns are t kinetic potential dissipated work numerical volume_corrected volume_cut pieces.\n"
        "numerical is the energy that the scheme itself has removed so far, so that\n"
        "kinetic + potential + dissipated + numerical - work is constant.",
    .example = "post budget tank.flo > budget.csv",
    .options = (const Option[]){OUTPUT, {0}},
    .run = post_budget};

static const Command probe = {
    .name = "post probe",
    .operands = "[RUN]",
    .most = 1,
    .summary = "Velocity and pressure at points: t x y u v p, and in 3D z and w.",
    .details =
        "A point on the boundary counts as inside. On a face between cells, the pressure is the mean of\n"
        "theirs. Values are left empty in the air, where a line crosses a body, and with --all while a\n"
        "body covers a point.",
    .example = "post probe tank.flo --at 0.3,0 --at 0.3,-0.2 --all\npost probe cavity.flo --line 0.5,0:0.5,1",
    .options = (const Option[]){{"at", 0, "X,Y[,Z]", "a point; may be repeated"},
                                LINE,
                                {"extra", 0, NULL, "add the dynamic pressure and the vorticity"},
                                ALL,
                                TIME,
                                OUTPUT,
                                {0}},
    .run = post_probe};

static const Command surface = {
    .name = "post surface",
    .operands = "[RUN]",
    .most = 1,
    .summary = "The free surface's height, t x h, at points or along the profile; or its outline.",
    .details =
        "Where the surface lies over itself, h is its highest crossing. Where it is absent, h is empty.",
    .example = "post surface slosh.flo --at 0 --at 1 --all\npost surface dieswell.flo\n"
               "post surface dambreak.flo --outline --time 0.8",
    .options = (const Option[]){{"at", 0, "X[,Y]", "a horizontal position; may be repeated"},
                                LINE,
                                {"outline", 0, NULL, "in 2D, give t piece x y, in order along each piece"},
                                ALL,
                                TIME,
                                OUTPUT,
                                {0}},
    .run = post_surface};

static const Command force = {
    .name = "post force",
    .operands = "[RUN]",
    .most = 1,
    .summary = "The fluid's load on a side, and the flux out through it: t fx fy torque flux area.",
    .details =
        "The torque is about the origin, or about a body's centre. With several sides, the columns are\n"
        "SIDE.fx and so on.",
    .example = "post force cylinder.flo --on cylinder\npost force cylinder.flo --on inlet,outlet",
    .options =
        (const Option[]){{"on", 0, "SIDE,...", "a side or body, by name or number"}, ALL, TIME, OUTPUT, {0}},
    .run = post_force};

static const Command quality = {
    .name = "post quality",
    .operands = "[RUN|MESH]",
    .most = 1,
    .summary = "The mesh's size, and its worst cells.",
    .details =
        "volume is an area in 2D, and generation counts the remeshings. Over all the cells, jacobian is\n"
        "the least scaled Jacobian (1 for a rectangle), skew the largest departure of a corner from a right\n"
        "angle in degrees, aspect the largest ratio of length to width, and smallest the least volume.",
    .example = "post quality pebble.flo --all\nmeshgen tank.ini | post quality",
    .options = (const Option[]){{"cells", 0, NULL, "a row for each cell"}, ALL, TIME, OUTPUT, {0}},
    .run = post_quality};

static const Command dump = {
    .name = "post dump",
    .operands = "[RUN|MESH]",
    .most = 1,
    .summary = "A frame as text: each array's name, type and shape, then its values.",
    .example = "post dump tank.flo --array case\ncouple tank.ini --predict | remap | post dump --brief",
    .options = (const Option[]){{"array", 0, "NAME,...", "only these arrays"},
                                {"brief", 'b', NULL, "leave out the values"},
                                {"all", 'a', NULL, "use every frame, even those with no mesh or fields"},
                                TIME,
                                OUTPUT,
                                {0}},
    .run = post_dump};

static const Command diff = {
    .name = "post diff",
    .operands = "A [B]",
    .least = 1,
    .most = 2,
    .summary = "The largest difference between two runs in each quantity; exit 1 if one is too large.",
    .details = "Frames are paired in order. The quantities are the series' columns (but not passes) and the\n"
               "fields, which are interpolated if the meshes differ. Unequal lengths and NaN always fail.",
    .example = "couple tank.ini --loop 'remap | assemble | fluidstep | surfstep | bodystep' |\n"
               "    post diff tank.flo - --tolerance 1e-9",
    .options =
        (const Option[]){{"tolerance", 0, "T", "the largest absolute difference allowed (default 0)"},
                         {"relative", 'r', NULL, "T is a fraction of each quantity's largest magnitude"},
                         {"only", 0, "NAME,...", "compare only these quantities"},
                         OUTPUT,
                         {0}},
    .run = post_diff};

static const Command converge = {
    .name = "post converge",
    .operands = "COARSE FINER FINEST...",
    .least = 3,
    .most = INT_MAX,
    .summary = "The observed order, extrapolated value and error of a column over refined runs.",
    .details =
        "Each input is a run or a CSV table. From the third on, a row has the estimate from that input\n"
        "and the two before it, and a verdict: converging, not monotone, not converging or round-off.",
    .example = "post converge 0.flo 1.flo 2.flo --column disc.y --time 0.5",
    .options = (const Option[]){{"column", 'c', "NAME,...", "only these columns"},
                                {"ratio", 'r', "R",
                                 "how many times finer each input is than the one before (default 2)"},
                                {"time", 't', "T", "use the values at time T, not the last row"},
                                OUTPUT,
                                {0}},
    .run = post_converge};

static const Command harmonic = {
    .name = "post harmonic",
    .operands = "[RUN|CSV]",
    .most = 1,
    .summary = "A periodic column's mean, amplitude and phase; or a forced body's added mass and damping.",
    .details = "A column is fitted by mean + amplitude cos(2 pi t / T - phase), over whole periods. Without "
               "--from,\n"
               "those are the last half of the record. With --body, the load less the buoyancy is fitted by\n"
               "-added_mass dv/dt - damping v - drag v |v|.",
    .example = "post harmonic barge.flo --column barge.y,barge.angle --period 1.2 --plot fit.png\n"
               "post harmonic heave.flo --body disc --period 2*pi/8",
    .options =
        (const Option[]){{"column", 'c', "NAME,...", "fit these columns, and give a row for each"},
                         {"period", 'p', "T", "the period, which may be a formula"},
                         {"harmonics", 'n', "N", "also give amplitude2, phase2, ... up to the Nth"},
                         {"body", 'b', "NAME", "fit the fluid's load on this body to its motion"},
                         {"direction", 0, "NAME", "x, y, z, angle or angle_x, ... if it moves in several"},
                         {"stiffness", 0, "C", "the hydrostatic stiffness, in place of the shape's buoyancy"},
                         SPAN,
                         PLOT,
                         OUTPUT,
                         {0}},
    .run = post_harmonic};

static const Command decay = {
    .name = "post decay",
    .operands = "[RUN|CSV]",
    .most = 1,
    .summary = "A free oscillation's period and damping: period damping_ratio linear quadratic.",
    .details =
        "The column x is fitted by a solution of x'' + linear x' + quadratic x' |x'| + restoring(x) = 0.\n"
        "period and damping_ratio are means over the cycles that were fitted.",
    .example = "post decay float.flo --column disc.y --plot decay.png",
    .options =
        (const Option[]){{"column", 'c', "NAME", "the column that oscillates"}, SPAN, PLOT, OUTPUT, {0}},
    .run = post_decay};

static const Command spectrum = {
    .name = "post spectrum",
    .operands = "[RUN|CSV]",
    .most = 1,
    .summary = "A column's spectrum, omega density; or its transfer function from another column.",
    .details =
        "The density is one-sided, and its integral over omega is the variance. With --against, the columns\n"
        "are omega transfer phase coherence.",
    .example = "post spectrum sea.flo --column near.h --from 20 --plot sea.png\n"
               "post spectrum sea.flo --column barge.y --against near.h",
    .options = (const Option[]){{"column", 'c', "NAME", "the column to analyse"},
                                {"against", 0, "NAME", "give the transfer function from this column"},
                                {"segments", 'n', "N", "average N overlapping segments (default up to 8)"},
                                {"summary", 0, NULL,
                                 "give only significant_height peak_period zero_crossing_period"},
                                SPAN,
                                PLOT,
                                OUTPUT,
                                {0}},
    .run = post_spectrum};

static const Command hydrostatics = {
    .name = "post hydrostatics",
    .operands = "CASE",
    .least = 1,
    .most = 1,
    .summary = "A body's righting curve, from its shape and mass alone: heel y draft volume gm gz.",
    .details = "At each heel the body displaces its own mass. y is the height of its centre, gz the righting "
               "lever,\n"
               "and gm the metacentric height, which is the slope of gz. In 3D the heel is about x.",
    .example = "post hydrostatics barge.ini --body barge --heel 0,0.1,pi/6\n"
               "post hydrostatics barge.ini --plot gz.png",
    .options =
        (const Option[]){{"body", 'b', "NAME", "the body, if the case has several"},
                         {"heel", 0, "A1,A2,...", "the angles, in radians (default 0 to pi, by 5 degrees)"},
                         {"level", 0, "H", "the still water's height, in place of the case's"},
                         {"set", 0, "NAME=VALUE", "change the case, as in couple; may be repeated"},
                         PLOT,
                         OUTPUT,
                         {0}},
    .run = post_hydrostatics};

static const Command eigen = {
    .name = "post eigen",
    .operands = "[RUN]",
    .most = 1,
    .summary = "The eigenvalues that couple --eigen found: growth omega residual.",
    .details = "A disturbance goes as exp(growth t) cos(omega t). The rows are in order of distance from "
               "--near, and\n"
               "the run's frame at time K shows the mode of row K. --mode and --add write a run in place of "
               "the table.",
    .example = "couple slosh.ini --eigen 3 --near 7 | post eigen --plot spectrum.png\n"
               "post eigen film.flo --mode 1 | post plot -o mode.gif",
    .options =
        (const Option[]){{"mode", 'm', "K", "write one period of the mode of row K, to animate or export"},
                         {"add", 0, "A", "write the steady state plus A times that mode, for couple --from"},
                         PLOT,
                         OUTPUT,
                         {0}},
    .run = post_eigen};

static const Command response = {
    .name = "post response",
    .operands = "[RUN]",
    .most = 1,
    .summary = "What couple --response found: added mass, damping and, in waves, loads and motions.",
    .details =
        "The columns are omega, NAME.added_mass.yy, NAME.damping.yy, ... and with a wave side NAME.rao.y,\n"
        "NAME.phase.y, NAME.excitation.y, NAME.excitation_phase.y, ... for a wave of unit amplitude.",
    .example = "couple barge.ini --response 3:9:25 | post response --plot barge.png",
    .options =
        (const Option[]){{"column", 'c', "NAME,...", "only these columns, in the table and the charts"},
                         {"mode", 'm', "K", "write one period of the flow of row K, to animate or export"},
                         PLOT,
                         OUTPUT,
                         {0}},
    .run = post_response};

static const Command export = {
    .name = "post export",
    .operands = "[RUN|MESH]",
    .most = 1,
    .summary = "Second-order cells and fields, for Gmsh (.msh) or ParaView (.pvd, .vtu).",
    .details =
        "NAME.pvd lists every stored frame, each in a file in the folder NAME-vtu. A .msh or .vtu holds\n"
        "one frame; with --all, the folder NAME-msh or NAME-vtu gets a file for each.",
    .example = "post export tank.flo -o tank.pvd\npost export tank.flo --time 0.5 -o tank.msh",
    .options = (const Option[]){{"output", 'o', "FILE",
                                 "write to FILE, whose extension sets the format (default .msh)"},
                                ALL,
                                TIME,
                                {"every", 0, "N", "use every Nth stored frame, and the last"},
                                {"ascii", 0, NULL, "write VTK's numbers as text"},
                                {0}},
    .run = post_export};

static const Command plot = {
    .name = "post plot",
    .operands = "[RUN|MESH]",
    .most = 1,
    .summary = "A picture of the flow, the mesh, the surface or the series; or an animated GIF.",
    .details = "With no options it draws the speed, streamlines and bodies, over a chart of their motion.\n"
               "Otherwise it draws only what is asked for.",
    .example = "post plot tank.flo -o tank.png\npost plot tank.flo -o tank.gif\n"
               "post plot tank.flo --field vorticity --mesh --time 0.5 -o vorticity.pdf\n"
               "post plot tank.flo --series disc.y --series disc.fy -o disc.svg",
    .options =
        (const Option[]){
            {"output", 'o', "FILE", "write to FILE, whose extension sets the format (default SVG)"},
            {"format", 0, "KIND", "svg, png, pdf, gif, or gp for gnuplot's script"},
            {"field", 'f', "NAME",
             "colour by speed, u, v, w, p, dynamic, vorticity, stream, rate, viscosity, stress, yielded or "
             "none"},
            {"mesh", 'm', NULL, "draw the cells"},
            {"arrows", 0, NULL, "draw the velocity as arrows"},
            {"streamlines", 0, NULL, "draw contours of the stream function"},
            {"paths", 0, NULL, "draw the paths of the bodies' centres"},
            {"surface", 0, NULL, "chart the surface's height; in 3D, map it from above"},
            {"series", 's', "NAME,...", "chart these columns against time; repeat it for more charts"},
            TIME,
            {"frames", 'n', "N",
             "images in a GIF (default 60); otherwise draw the bodies or surface at N times"},
            ZOOM,
            SLICE,
            {"range", 0, "LOW,HIGH", "the ends of the colour bar"},
            {"stretch", 0, "F", "stretch the vertical axis by the factor F"},
            TITLE,
            {"width", 0, "PIXELS", "the picture's greatest width (default 640)"},
            {0}},
    .run = post_plot};

static const Command style = {.name = "post style",
                              .operands = "",
                              .summary = "The pictures' gnuplot style, for scripts of your own to load.",
                              .example = "post style > style.gp",
                              .options = (const Option[]){OUTPUT, {0}},
                              .run = post_style};

static const Command report = {
    .name = "post report",
    .operands = "[RUN]",
    .most = 1,
    .summary = "One self-contained web page: an animation of the run, its series and its case.",
    .example = "post report tank.flo -o tank.html",
    .options = (const Option[]){OUTPUT,
                                {"frames", 'n', "N",
                                 "images in the animation (default 80, or fewer for a fine mesh)"},
                                ZOOM,
                                SLICE,
                                TITLE,
                                {0}},
    .run = post_report};

static const Command post = {
    .name = "post",
    .operands = "COMMAND [RUN]",
    .most = INT_MAX,
    .summary = "Tables, probes, comparisons, exports and pictures of a run.",
    .details =
        "Each command reads a run from a file or from standard input. Tables are CSV at full precision.",
    .example = "couple tank.ini | post series > tank.csv\npost plot tank.flo -o tank.png",
    .subcommands = (const Command *const[]){
        &series, &budget,   &probe,        &surface, &force,    &quality, &dump, &diff,  &converge, &harmonic,
        &decay,  &spectrum, &hydrostatics, &eigen,   &response, &export,  &plot, &style, &report,   NULL}};

int main(int argc, char **argv)
{
    return command_main(&post, argc, argv);
}
