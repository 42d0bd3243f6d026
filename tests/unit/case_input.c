/* Tests of lib/case on awkward input: the encodings and layouts in which people save case files, and the
 * message for each mistake. */
#include "base/memory.h"
#include "base/text.h"
#include "case/case.h"
#include "check.h"

#include <string.h>
#include <uchar.h>

#define BOX "[mesh]\nbox = 0, 1, 0, 1\nsize = 0.1\n"
#define FILL "[fluid]\nreynolds = 1\nfill = y < 0.5\n"
#define CLEAN "[mesh]\nfile = ma\u00eflle 1.msh\n[boundary entr\u00e9e]\nvelocity = 1, 0\n"

static Error error;

static Case *from_text(const char *text, const char *setting)
{
    return case_from_bytes("in/my.ini", text, strlen(text), &setting, setting != NULL, &error);
}

static void check_is_clean(const void *bytes, size_t size)
{
    Case *setup = case_from_bytes("my.ini", bytes, size, NULL, 0, &error);
    if (!CHECK(setup && strcmp(setup->text, CLEAN) == 0))
        printf("# %s\n", setup ? setup->text : error.message);
    case_free(setup);
}

static void test_spellings(void)
{
    static const char *const texts[] = {
        "\ufeff" CLEAN,
        "# Sch\xe4"
        "fer \x96 \x81\n" CLEAN,
        "[mesh]\nfile = ma\xeflle 1.msh\n[boundary entr\xe9"
        "e]\nvelocity = 1, 0\n",
        "[mesh]\r\nfile = ma\u00eflle 1.msh\r\n\r\n[boundary entr\u00e9e]\r\nvelocity = 1, 0\r\n\x1a",
        "[mesh]\rfile = ma\u00eflle 1.msh\r[boundary entr\u00e9e]\rvelocity = 1, 0",
        " [ MESH ] ; one\n\tFile\t=\t\"ma\u00eflle 1.msh\" # two\n  [Boundary\t'entr\u00e9e']\n  VELOCITY: "
        "1, 0#x",
        "[mesh]\nfile\u00a0= \u201cma\u00eflle 1.msh\u201d\n[boundary entr\u00e9e]\nvelocity = 1, # u\n\n  "
        "0\n"};
    for (int i = 0; i < COUNT_OF(texts); i++)
        check_is_clean(texts[i], strlen(texts[i]));
}

static void test_wide_encodings(void)
{
    char16_t narrow[] = u"\ufeff" CLEAN;
    static const char32_t wide[] = U"\ufeff" CLEAN;
    check_is_clean(wide, sizeof wide - sizeof *wide);
    for (int order = 0; order < 2; order++) {
        check_is_clean(narrow, sizeof narrow - sizeof *narrow);
        check_is_clean(narrow + 1, sizeof narrow - 2 * sizeof *narrow);
        for (int i = 0; i < COUNT_OF(narrow); i++)
            narrow[i] = __builtin_bswap16(narrow[i]);
    }
}

static void test_long_lines(void)
{
    Text text = {0};
    text_append(&text, "#%5000s x = 1\n[boundary %0100d]\n[body b]\nshape = polygon(", "", 7);
    for (int i = 0; i < 500; i++)
        text_append(&text, "%scos(%d*pi/250), sin(%d*pi/250)", i ? ", " : "", i, i);
    text_append(&text, ")\n");
    Case *setup = from_text(text.data, NULL);
    CHECK(setup && setup->bodies[0].shape.corner_count == 500 && strlen(setup->boundaries[0].name) == 100);
    case_free(setup);
    free(text.data);
}

static void test_odd_names(void)
{
    static const char *const names[] = {"a, b", "=1+<`b`>\"c", "it's #1; x.y"};
    Case *first = from_text("[boundary \"a, b\", =1+<`b`>\"c, it's #1; x.y]\n", "it's #1; x.y.slip=2");
    Case *setup = first ? case_parse(first->text, &error) : NULL;
    CHECK(setup && setup->boundary_count == 3 && setup->boundaries[2].slip == 2);
    for (int i = 0; setup && i < setup->boundary_count && i < COUNT_OF(names); i++)
        CHECK(strcmp(setup->boundaries[i].name, names[i]) == 0);
    case_free(first);
    case_free(setup);
    setup = from_text("[parameters]\n\u03bd = 2\nR = 3\nr = 4\n[fluid]\nreynolds = \u03bd*R + r", NULL);
    CHECK(setup && setup->fluid.reynolds == 10);
    case_free(setup);
}

static void check_refused(const char *text, const char *setting, const char *message)
{
    Case *setup = from_text(text, setting);
    if (!CHECK(!setup && error.status == STATUS_BAD_INPUT && strstr(error.message, message)))
        printf("# wanted '%s', but got '%s'\n", message, setup ? "a case" : error.message);
    case_free(setup);
}

static void test_mistakes(void)
{
    static const char *const table[][2] = {
        {"# nothing", "my.ini: it is empty"},
        {"$MeshFormat\n4.1", "this is a mesh"},
        {"size = 1", "my.ini:1: size stands before any heading"},
        {"\n[fliud]", "my.ini:2: there is no section [fliud]; did you mean [fluid]?"},
        {"[fluid", "my.ini:1: a heading is"},
        {"[body]", "a body needs a name"},
        {"[fluid]\nviscosity 1", "my.ini:2: 'viscosity 1' is neither"},
        {"[fluid]\nviscosity =", "viscosity has no value"},
        {"[fluid]\nviscocity = 1",
         "my.ini:2: [fluid] viscocity: there is no such key; did you mean 'viscosity'"},
        {"[fluid]\nstep = 1", "It belongs under [time]"},
        {"[fluid]\ndensity = 1\n[fluid]\nDensity = 2",
         "my.ini:4: [fluid] density is given twice, first at my.ini:2"},
        {"[fluid]\nviscosity = \u22121", "viscosity: it is -1, but must be positive"},
        {"[fluid]\nviscosity = 1,5", "viscosity: it takes one number, but has 2"},
        {"[fluid]\nviscosity = 1", "density is missing"},
        {"[fluid]\ndensity = 1/0", "not finite"},
        {"[fluid]\ndensity = 1 2", "is not a formula"},
        {"[fluid]\ndensity = x", "cannot depend on x"},
        {"[fluid]\ndensity = sqr(2)", "did you mean 'sqrt'"},
        {"[fluid]\nforce = x = 1, 0", "stray ="},
        {"[fluid]\nreynolds = 1\ndensity = 1", "not both"},
        {"[parameters]\nlift = 1\nb = lfit", "did you mean 'lift'"},
        {"[parameters]\nt = 1", "already has a meaning"},
        {"[parameters]\nv = 1\n[body b]\nforce = v, 0", "both a parameter and the body's own"},
        {BOX "[fluid]\nreynolds = 1\ngravity = 0, -9,81", "gravity: it has 3 components, but in 2D takes 2"},
        {BOX "[boundary top]\nvelocity = z, 0", "a 2D mesh has no z"},
        {BOX "[body b]\nfree = z", "in 2D the directions are"},
        {BOX "[body b]\nshape = sphere(1)", "has a 3D shape"},
        {BOX "refine = 12", "the limit is 4000000"},
        {BOX "cells = 2, 2.5", "must be a whole number"},
        {"[mesh]\nbox = 0, 0, 1, 1", "x runs from 0 to 0"},
        {"[boundary a]\ntype = slipp", "did you mean 'slip'"},
        {"[boundary a]\ntype = slip\nheight = 1",
         "my.ini:3: [boundary a] height: it goes with type = surface"},
        {"[boundary a]\ntype = velocity", "give the velocity too"},
        {"[boundary a]\ncontact_angle = 60", "60*pi/180"},
        {FILL "[mesh]\nbox = 0, 1, 0, 1, 0, 1\nsize = 1",
         "my.ini:3: [fluid] fill: it needs a surface of any shape, but in 3D"},
        {FILL "[boundary a]\ntype = periodic", "between periodic sides"},
        {BOX "finest = 1\nmotion = x, y", "my.ini:4: [mesh] finest: it needs"},
        {FILL "[boundary top]\ntension = 1", "put the surface's keys under [boundary surface]"},
        {FILL "[boundary surface]\nheight = 1", "fill already gives the surface's shape"},
        {FILL "[boundary surface]\ntype = wall", "this is the name of the free surface"},
        {FILL "[boundary surface]\npinned = yes", "give it for the wall or the body"},
        {FILL "[boundary left]\ncontact_angle = 1",
         "my.ini:5: [boundary left] contact_angle: a contact angle acts"},
        {FILL "[body b]\ncontact_angle = 1", "give the free surface a tension"},
        {"[boundary a]\ntype = outflow\npinned = yes", "it goes with type = wall"},
        {"[boundary a]\ntype = periodic\n[body b]\npinned = yes", "cannot be pinned to a body that moves"},
        {"[gas]\ngamma = 1", "pressure is missing"},
        {"[boundary a]\ntension = -1", "cannot be negative"},
        {"[boundary a]\n[body a]", "has the same name"},
        {"[body b]\nshape = circle(0,15)", "circle takes 1 length, but has 2"},
        {"[body b]\nshape = polygon(0, 0, 1, 1, 1, 0, 0, 2)", "cross or touch"},
        {"[body b]\nshape = implicit(1 - x^2 - y^2)", "must be negative there"},
        {"[body b]\nmass = 1\ndensity = 1", "not both"},
        {"[body b]\nfree = none x", "none alone"},
        {"[time]\nstep = 1", "give both step and end"}};
    for (int i = 0; i < COUNT_OF(table); i++)
        check_refused(table[i][0], NULL, table[i][1]);
}

static void test_mistaken_settings(void)
{
    static const char *const table[][2] = {
        {"lfit=1", "--set lfit=1: the case has no parameter 'lfit'; did you mean 'lift'?"},
        {"size=1", "did you mean 'mesh.size'?"},
        {"lift", "write NAME=VALUE"},
        {"dsic.density=1", "did you mean 'disc'?"},
        {"fliud.viscosity=1", "did you mean 'fluid'?"},
        {"disc.center=0, 0", "did you mean 'centre'?"},
        {"mesh.size=-1", "--set: [mesh] size: it is -1"},
        {"mesh.size=1\n[time]", "control character"}};
    for (int i = 0; i < COUNT_OF(table); i++)
        check_refused("[parameters]\nlift = 1\n" BOX "[body disc]", table[i][0], table[i][1]);
}

static void test_limits(void)
{
    char *text = text_format("[fluid]\ndensity = 1 +%4000s1", "");
    check_refused(text, NULL, "at most 4000 bytes");
    free(text);
    text = text_format("[mesh]%*s", LARGEST_CASE_FILE, "");
    check_refused(text, NULL, "at most 1048576 bytes");
    free(text);
    CHECK(!case_from_bytes("a.png", "\x89PNG\r\n\x1a\n\0\0\0\r", 12, NULL, 0, &error));
    CHECK(strstr(error.message, "a.png: this is not text") != NULL);
    CHECK(!case_read("tests", NULL, 0, &error) && strstr(error.message, "tests: cannot read"));
}

int main(void)
{
    static const Test tests[] = {
        {"byte-order marks, code pages, line ends, blanks, letter case and quotes", test_spellings},
        {"UTF-16 and UTF-32", test_wide_encodings},
        {"long lines and names", test_long_lines},
        {"odd names stay as they are", test_odd_names},
        {"a mistake is refused with its line and cure", test_mistakes},
        {"a mistaken --set is refused with its cure", test_mistaken_settings},
        {"limits, and files that are not cases", test_limits}};
    return RUN_TESTS(tests);
}
