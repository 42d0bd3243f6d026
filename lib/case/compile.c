/* muParser does the parsing. Each name in the formula is first looked up and defined here, so that a
 * misspelling gets a helpful message and the variables that the formula uses are known. A formula that uses
 * none is folded to a constant. */
#include "case/compile.h"

#include "base/memory.h"
#include "base/text.h"
#include "base/vector.h"

#include <muParserDLL.h>
#include <string.h>

#define DIGITS "0123456789"

/* From muParserDef.h, which only C++ can include: two precedences, and the codes of some errors. */
enum { PRECEDENCE_OR = 1, PRECEDENCE_AND = 2 };
enum {
    SYNTAX_EARLY_END = 2,
    SYNTAX_MISSING_BRACKET = 11,
    SYNTAX_MANY_ARGUMENTS = 14,
    SYNTAX_FEW_ARGUMENTS = 15,
    SYNTAX_MISSING_ELSE = 33,
    SYNTAX_MISPLACED_COLON = 34
};

/* In the order of Variable, and then `spin`, which is another name for spin_z. */
static const char *const variable_names[] = {"x", "y", "z",      "t",      "angle",  "u",
                                             "v", "w", "spin_x", "spin_y", "spin_z", "spin"};

static const char *const function_names[] = {
    "sin",   "cos", "tan",  "asin",  "acos", "atan",  "atan2", "sinh", "cosh", "tanh",  "asinh", "acosh",
    "atanh", "exp", "ln",   "log",   "log2", "log10", "sqrt",  "abs",  "sign", "rint",  "min",   "max",
    "sum",   "avg", "ceil", "floor", "erf",  "erfc",  "j0",    "j1",   "pow",  "hypot", "mod"};

static double modulo(double a, double b)
{
    return a - b * floor(a / b);
}

static double logical_and(double a, double b)
{
    return a != 0 && b != 0;
}

static double logical_or(double a, double b)
{
    return a != 0 || b != 0;
}

static bool is_name_character(char c)
{
    return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || (c >= '0' && c <= '9') || c == '_' ||
           (unsigned char)c >= 0x80;
}

/* Copies a formula, with its typographic minus signs, multiplication signs, powers and pi replaced by ASCII.
 * The caller frees the result. */
static char *plain_formula(const char *formula)
{
    static const Replacement signs[] = {{"\u2212", "-"},
                                        {"\u2010", "-"},
                                        {"\u2011", "-"},
                                        {"\u2013", "-"},
                                        {"\u2014", "-"},
                                        {"\u00d7", "*"},
                                        {"\u00b7", "*"},
                                        {"**", "^"},
                                        {"\u03c0", "pi"},
                                        {"\u00b2", "^2"},
                                        {"\u00b3", "^3"},
                                        {"\t", " "},
                                        {0}};
    return text_replace(formula, signs);
}

static muParserHandle_t parser_new(void)
{
    muParserHandle_t parser = mupCreate(muBASETYPE_FLOAT);
    char letters[256] = {0};
    for (int c = 1, count = 0; c < 256; c++)
        if (is_name_character((char)c))
            letters[count++] = (char)c;
    mupDefineNameChars(parser, letters);
    mupDefineFun1(parser, "ceil", ceil, 1);
    mupDefineFun1(parser, "floor", floor, 1);
    mupDefineFun1(parser, "erf", erf, 1);
    mupDefineFun1(parser, "erfc", erfc, 1);
    mupDefineFun1(parser, "j0", j0, 1);
    mupDefineFun1(parser, "j1", j1, 1);
    mupDefineFun2(parser, "pow", pow, 1);
    mupDefineFun2(parser, "hypot", hypot, 1);
    mupDefineFun2(parser, "mod", modulo, 1);
    mupDefineOprt(parser, "|", logical_or, PRECEDENCE_OR, muOPRT_ASCT_LEFT, 1);
    mupDefineOprt(parser, "&", logical_and, PRECEDENCE_AND, muOPRT_ASCT_LEFT, 1);
    return parser;
}

/* muParser's own && and || truncate constant operands to integers, so that 0.5 && 1 is false, and they cannot
 * be redefined. So it is given & and | in their place, padded with a space to keep the positions in its
 * errors. */
static void parser_set_formula(muParserHandle_t parser, const char *formula)
{
    char *respelled = text_format("%s", formula);
    for (char *at = respelled; (at = strpbrk(at, "&|")); at += 2)
        at[1] = ' ';
    mupSetExpr(parser, respelled);
    free(respelled);
}

/* Finds the next name in a formula, skipping numbers and their exponents, and gives its length. Returns NULL
 * if there is none. */
static const char *next_name(const char *text, size_t *length)
{
    while (*text && (!is_name_character(*text) || strchr(DIGITS, *text))) {
        const size_t digits = strspn(text, DIGITS ".");
        text += digits ? digits : 1;
        if (digits && (*text == 'e' || *text == 'E') && text[1] && strchr(DIGITS "+-", text[1]))
            text++;
    }
    for (*length = 0; is_name_character(text[*length]);)
        ++*length;
    return *text ? text : NULL;
}

static int find_name(const char *name, const char *const *names, int count)
{
    for (int i = 0; i < count; i++)
        if (strcmp(name, names[i]) == 0)
            return i;
    return -1;
}

/* The index of the parameter that matches the name when letter case is ignored, or -1 unless exactly one
 * does. */
static int find_in_any_case(const char *name, const Parameters *parameters)
{
    int found = -1, count = 0;
    for (int i = 0; i < parameters->count; i++)
        if (strcasecmp(name, parameters->names[i]) == 0) {
            found = i;
            count++;
        }
    return count == 1 ? found : -1;
}

static bool fail_unknown(const char *name, const Parameters *parameters, unsigned allowed, Error *error)
{
    const char **known = NEW(const char *, parameters->count + COUNT_OF(variable_names) + 2);
    int count = 0;
    for (int i = 0; i < parameters->count; i++)
        known[count++] = parameters->names[i];
    for (int i = 0; i < COUNT_OF(variable_names); i++)
        if (allowed >> (i < VARIABLE_COUNT ? i : VARIABLE_SPIN_Z) & 1U)
            known[count++] = variable_names[i];
    if (allowed & OF_RATE)
        known[count++] = "rate";
    known[count++] = "pi";
    note_input(error, "'%.64s' is not known; did you mean '%s'? If not, define it first under [parameters]",
               name, known[text_nearest(name, known, count)]);
    free((void *)known);
    return false;
}

/* Defines a name as a variable, as pi or as a parameter. `allowed` is the set of permitted Variables. */
static bool define_name(Expression *expression, const char *name, const Parameters *parameters,
                        unsigned allowed, Error *error)
{
    const int named = find_name(name, variable_names, COUNT_OF(variable_names));
    const int variable = named < VARIABLE_COUNT ? named : VARIABLE_SPIN_Z;
    int parameter = find_name(name, parameters->names, parameters->count);
    if (variable >= 0 && allowed >> variable & 1U) {
        if (parameter >= 0)
            return fail_input(
                error, "'%s' is both a parameter and the body's own variable; rename the parameter", name);
        expression->uses |= 1U << variable;
        mupDefineVar(expression->parser, name, &expression->variables[variable]);
        return true;
    }
    if (parameter < 0 && variable >= 0)
        return fail_input(error, "it cannot depend on %s; use numbers and parameters%s%s", name,
                          allowed & OF_SPACE ? ", and x, y and z" : "", allowed & OF_TIME ? ", and t" : "");
    if (parameter < 0 && strcasecmp(name, "pi") == 0) {
        mupDefineConst(expression->parser, name, M_PI);
        return true;
    }
    parameter = parameter < 0 ? find_in_any_case(name, parameters) : parameter;
    /* A parameter may be called `rate`, and then hides the shear rate. */
    if (parameter < 0 && allowed & OF_RATE && strcmp(name, "rate") == 0) {
        expression->uses |= OF_RATE;
        mupDefineVar(expression->parser, name, &expression->variables[VARIABLE_RATE]);
        return true;
    }
    if (parameter < 0)
        return fail_unknown(name, parameters, allowed, error);
    mupDefineConst(expression->parser, name, parameters->values[parameter]);
    return true;
}

static double call_table(void *context, const double *arguments, int count)
{
    TableCall *call = context;
    const double order = count == 1 ? 0 : count == 2 ? arguments[1] : NAN;
    const double value = table_function_at(call->table, arguments[0], order);
    if (isnan(value))
        *call = (TableCall){call->table, true, arguments[0], order};
    return value;
}

static const TableFunction *find_table(const char *name, const Parameters *parameters)
{
    for (int i = 0; i < parameters->table_count; i++)
        if (strcmp(name, parameters->tables[i].name) == 0)
            return &parameters->tables[i];
    return NULL;
}

static void define_table(Expression *expression, const TableFunction *table, const Parameters *parameters)
{
    if (!expression->calls)
        expression->calls = NEW(TableCall, parameters->table_count);
    for (int k = 0; k < expression->call_count; k++)
        if (expression->calls[k].table == table)
            return;
    TableCall *call = &expression->calls[expression->call_count++];
    call->table = table;
    mupDefineMultFunUserData(expression->parser, table->name, call_table, call, 0);
}

static const char *nearest_function(const char *name, const Parameters *parameters)
{
    const char *nearest = function_names[text_nearest(name, function_names, COUNT_OF(function_names))];
    for (int i = 0; i < parameters->table_count; i++)
        if (text_distance(name, parameters->tables[i].name) <= text_distance(name, nearest))
            nearest = parameters->tables[i].name;
    return nearest;
}

static bool define_names(Expression *expression, const char *formula, const Parameters *parameters,
                         unsigned allowed, Error *error)
{
    const int functions = COUNT_OF(function_names);
    bool ok = true;
    size_t length = 0;
    for (const char *at = formula; ok && (at = next_name(at, &length)); at += length) {
        char *name = text_format("%.*s", (int)length, at);
        const TableFunction *table = find_table(name, parameters);
        const bool is_function = table || find_name(name, function_names, functions) >= 0;
        if (is_function && at[length] != '(')
            ok = fail_input(error, "%s is a function; write %s(...), with no space", name, name);
        else if (!is_function && at[length] == '(')
            ok = fail_input(error, "there is no function '%.60s'; did you mean '%s'? A product needs its *",
                            name, nearest_function(name, parameters));
        else if (table)
            define_table(expression, table, parameters);
        else if (!is_function)
            ok = define_name(expression, name, parameters, allowed, error);
        free(name);
    }
    return ok;
}

/* The start of the UTF-8 character that holds this byte of the text, or the nearer end of the text. */
static int character_start(const char *text, int byte)
{
    const int length = (int)strlen(text);
    byte = byte < 0 ? 0 : byte > length ? length : byte;
    while (byte > 0 && (text[byte] & 0xC0) == 0x80)
        byte--;
    return byte;
}

/* Starts an error's message with the part of the formula that is round that byte. */
static void quote_near(const char *formula, int byte, Error *error)
{
    enum { CONTEXT_BYTES = 30 };
    const int from = character_start(formula, byte - CONTEXT_BYTES),
              to = character_start(formula, byte + CONTEXT_BYTES);
    note_input(error, "'%s%.*s%s'", from ? "..." : "", to - from, formula + from, formula[to] ? "..." : "");
}

/* Describes muParser's error from its code and position. Its own message can quote all the rest of the
 * formula, and mupGetErrorMsg copies that into a buffer of 2 KB without checking its length. */
static bool fail_syntax(muParserHandle_t parser, const char *formula, Error *error)
{
    const int position = mupGetErrorPos(parser);
    quote_near(formula, position, error);
    error_append(error, " is not a formula: ");
    switch (mupGetErrorCode(parser)) {
    case SYNTAX_EARLY_END:
        error_append(error, "it ends too soon");
        break;
    case SYNTAX_MISSING_BRACKET:
        error_append(error, "a closing bracket is missing");
        break;
    case SYNTAX_MANY_ARGUMENTS:
        error_append(error, "a function has too many arguments; a decimal is written 1.5, not 1,5");
        break;
    case SYNTAX_FEW_ARGUMENTS:
        error_append(error, "a function has too few arguments");
        break;
    case SYNTAX_MISSING_ELSE:
    case SYNTAX_MISPLACED_COLON:
        error_append(error, "a choice is written CONDITION ? A : B");
        break;
    default:
        error_append(error, "look for a missing or extra operator, bracket or comma");
        if (position >= 0)
            error_append(error, " near character %d", character_start(formula, position) + 1);
    }
    return false;
}

/* The length of the operator, the punctuation or the byte of a name or number that starts the text; 0 if
 * formulas have no use for it. muParser's assignments and strings are left out. */
static int symbol_length(const char *text)
{
    if ((strchr("<>!=", *text) && text[1] == '=') || (strchr("&|", *text) && text[1] == *text))
        return 2;
    return is_name_character(*text) || strchr(" \n\r.+-*/^<>?:(),", *text);
}

/* Refuses a formula that is empty or too long, or that has a stray character. */
static bool check_text(const char *formula, Error *error)
{
    if (strlen(formula) > LONGEST_FORMULA)
        return fail_input(error, "a formula may be at most %d bytes long; move parts of it to [parameters]",
                          LONGEST_FORMULA);
    if (!formula[strspn(formula, " ")])
        return fail_input(error, "a number is missing; look for a stray comma");
    const char *at = formula;
    while (*at && symbol_length(at))
        at += symbol_length(at);
    if (!*at)
        return true;
    quote_near(formula, (int)(at - formula), error);
    error_append(error, " has a stray %c; %s", *at,
                 strchr("=!", *at)   ? "a comparison is == or !="
                 : strchr("&|", *at) ? "the logical operators are && and ||"
                 : *at == '%'        ? "a remainder is mod(a, b)"
                                     : "remove it");
    return false;
}

static bool compile(Expression *expression, const char *formula, const Parameters *parameters,
                    unsigned allowed, Error *error)
{
    if (!check_text(formula, error) || !define_names(expression, formula, parameters, allowed, error))
        return false;
    const double *values = NULL;
    parser_set_formula(expression->parser, formula);
    bool failed = mupError(expression->parser);
    if (!failed) {
        values = mupEvalMulti(expression->parser, &expression->components);
        failed = mupError(expression->parser);
    }
    if (failed || !values)
        return fail_syntax(expression->parser, formula, error);
    if (expression->components > 3)
        return fail_input(error, "it has %d components, and the most is 3; a decimal is written 1.5, not 1,5",
                          expression->components);
    /* With variables, that evaluation was only a trial, so a table need not have had a value. */
    const bool in_tables = expression_check_calls(expression, error);
    if (expression->uses || !in_tables)
        return expression->uses != 0;
    vector_pad(expression->components, values, expression->constant);
    mupRelease(expression->parser);
    expression->parser = NULL;
    return vector_finite(3, expression->constant) ||
           fail_input(error, "'%.60s' is not finite; look for a division by zero or a negative root",
                      formula);
}

Expression *expression_compile(const char *formula, const Parameters *parameters, unsigned variables,
                               const char *label, Error *error)
{
    Expression *expression = NEW(Expression, 1);
    expression->parser = parser_new();
    expression->variables = NEW(double, VARIABLE_RATE + 1);
    expression->label = text_format("%s", label);
    char *plain = plain_formula(formula);
    const bool ok = compile(expression, plain, parameters, variables, error);
    free(plain);
    if (ok)
        return expression;
    expression_free(expression);
    return NULL;
}

void expression_free(Expression *expression)
{
    if (!expression)
        return;
    if (expression->parser)
        mupRelease(expression->parser);
    free(expression->variables);
    free(expression->label);
    free(expression->calls);
    free(expression);
}

bool expression_numbers(const char *formulas, const Parameters *parameters, int most, double *values,
                        int *count, Error *error)
{
    *count = 0;
    for (const char *start = formulas;;) {
        const char *end = start;
        for (int depth = 0; *end && (*end != ',' || depth > 0); end++)
            depth += (*end == '(') - (*end == ')');
        if (*count < most) {
            char *formula = text_format("%.*s", (int)(end - start), start);
            Expression *number = expression_compile(formula, parameters, OF_NOTHING, "", error);
            free(formula);
            if (!number)
                return false;
            values[*count] = number->constant[0];
            expression_free(number);
        }
        ++*count;
        if (!*end)
            return true;
        start = end + 1;
    }
}

bool expression_check_parameter_name(const char *name, Error *error)
{
    size_t length = 0;
    if (next_name(name, &length) != name || name[length] || length > 64)
        return fail_input(error,
                          "a parameter's name is up to 64 letters, digits and _, and starts with a letter");
    if (find_name(name, variable_names, VARIABLE_T + 1) >= 0 || strcmp(name, "pi") == 0 ||
        find_name(name, function_names, COUNT_OF(function_names)) >= 0)
        return fail_input(error, "%s already has a meaning in formulas; rename the parameter", name);
    return true;
}

bool expression_is_variable(const char *name)
{
    return find_name(name, variable_names, COUNT_OF(variable_names)) >= 0;
}

bool expression_mentions(const char *formula, const char *name)
{
    char *plain = plain_formula(formula);
    bool found = false;
    size_t length = 0;
    for (const char *at = plain; !found && (at = next_name(at, &length)); at += length)
        found = length == strlen(name) && strncasecmp(at, name, length) == 0;
    free(plain);
    return found;
}
