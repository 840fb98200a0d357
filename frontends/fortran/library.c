/* The names of functions: those that the library has, and those by which FORTRAN II and later
 * compilers knew the functions of FORTRAN IV. */
#include "frontends/fortran/scope.h"

#include <string.h>

/* clang-format off */
static const LibraryFunction functions[] = {
    {"SQRT EXP ALOG ALOG10 SIN COS TAN COTAN ATAN ARSIN ARCOS SINH COSH TANH ERF GAMMA ALGAMA",
                                                    IR_REAL,    "R",  false},
    {"ATAN2",                                       IR_REAL,    "RR", false},
    {"CABS",                                        IR_REAL,    "C",  false},
    {"DSQRT DEXP DLOG DLOG10 DSIN DCOS DATAN",      IR_DOUBLE,  "D",  false},
    {"DATAN2 DMOD",                                 IR_DOUBLE,  "DD", false},
    {"CSQRT CEXP CLOG CSIN CCOS",                   IR_COMPLEX, "C",  false},

    {"ERFC ANINT SIND COSD TAND",                   IR_REAL,    "R",  true},
    {"DTAN DCOTAN DARSIN DARCOS DSINH DCOSH DTANH DERF DERFC DGAMMA DLGAMA DINT DNINT",
                                                    IR_DOUBLE,  "D",  true},
    {"XOR",                                         IR_REAL,    "**", true},
    {"IEOR",                                        IR_INTEGER, "**", true},
};

/* FORTRAN II's mean one thing on a plain card, and another on a D or an I card. */
static const struct {
    const char *name, *plain, *on_d_card, *on_i_card;
} other_names[] = {
    {"ASIN",   "ARSIN",  NULL,     NULL},    {"ACOS",   "ARCOS",  NULL,     NULL},
    {"DASIN",  "DARSIN", NULL,     NULL},    {"DACOS",  "DARCOS", NULL,     NULL},
    {"COT",    "COTAN",  NULL,     NULL},    {"LOG10",  "ALOG10", NULL,     NULL},
    {"LOG",    "ALOG",   NULL,     NULL},

    {"ABSF",   "ABS",    "DABS",   "CABS"},  {"XABSF",  "IABS",   NULL,     NULL},
    {"INTF",   "AINT",   "DINT",   NULL},    {"XINTF",  "INT",    "IDINT",  NULL},
    {"MODF",   "AMOD",   "DMOD",   NULL},    {"XMODF",  "MOD",    NULL,     NULL},
    {"MAX0F",  "AMAX0",  NULL,     NULL},    {"XMAX0F", "MAX0",   NULL,     NULL},
    {"MAX1F",  "AMAX1",  "DMAX1",  NULL},    {"XMAX1F", "MAX1",   NULL,     NULL},
    {"MIN0F",  "AMIN0",  NULL,     NULL},    {"XMIN0F", "MIN0",   NULL,     NULL},
    {"MIN1F",  "AMIN1",  "DMIN1",  NULL},    {"XMIN1F", "MIN1",   NULL,     NULL},
    {"SIGNF",  "SIGN",   "DSIGN",  NULL},    {"XSIGNF", "ISIGN",  NULL,     NULL},
    {"DIMF",   "DIM",    NULL,     NULL},    {"XDIMF",  "IDIM",   NULL,     NULL},
    {"FLOATF", "FLOAT",  NULL,     NULL},    {"XFIXF",  "IFIX",   "IDINT",  NULL},
    {"SQRTF",  "SQRT",   "DSQRT",  "CSQRT"}, {"EXPF",   "EXP",    "DEXP",   "CEXP"},
    {"LOGF",   "ALOG",   "DLOG",   "CLOG"},  {"LOG10F", "ALOG10", "DLOG10", NULL},
    {"SINF",   "SIN",    "DSIN",   "CSIN"},  {"COSF",   "COS",    "DCOS",   "CCOS"},
    {"TANF",   "TAN",    "DTAN",   NULL},    {"ATANF",  "ATAN",   "DATAN",  NULL},
    {"ASINF",  "ARSIN",  "DARSIN", NULL},    {"ACOSF",  "ARCOS",  "DARCOS", NULL},
    {"SINHF",  "SINH",   "DSINH",  NULL},    {"COSHF",  "COSH",   "DCOSH",  NULL},
    {"TANHF",  "TANH",   "DTANH",  NULL},    {"ATAN2F", "ATAN2",  "DATAN2", NULL},
};
/* clang-format on */

bool is_free_name(Scope *scope, const Name *name)
{
    const Compilation *compilation = scope->compilation;
    return compilation->dialect != DIALECT_IBM && !name->is_dummy &&
           !(compilation->step_defines &&
             compilation->step_defines(compilation->step, short_name(scope, name->text)));
}

const char *standard_name(Scope *scope, const Name *name)
{
    for (size_t i = 0; i < COUNT_OF(other_names); i++) {
        if (strcmp(other_names[i].name, name->text) != 0 || !is_free_name(scope, name))
            continue;
        const char *special = scope->mark == 'D'   ? other_names[i].on_d_card
                              : scope->mark == 'I' ? other_names[i].on_i_card
                                                   : NULL;
        return special ? special : other_names[i].plain;
    }
    /* The deck of one of FORTRAN II's library functions has its name without the F. */
    if (is_fortran_ii_function(scope, name) && is_free_name(scope, name))
        return arena_string(scope->arena, name->text, strlen(name->text) - 1);
    return name->text;
}

static bool is_listed(const char *name, const char *names)
{
    size_t length = strlen(name);
    for (const char *at = names; (at = strstr(at, name)); at++)
        if ((at == names || at[-1] == ' ') && (at[length] == ' ' || !at[length]))
            return true;
    return false;
}

const LibraryFunction *find_library_function(Scope *scope, const Name *name)
{
    const char *text = standard_name(scope, name);
    for (const LibraryFunction *each = functions; each < functions + COUNT_OF(functions); each++)
        if (is_listed(text, each->names))
            return name->is_dummy || (each->is_later && !is_free_name(scope, name)) ? NULL : each;
    return NULL;
}
