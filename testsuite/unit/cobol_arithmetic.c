/* Random pictures, moves and arithmetic, compiled and run, and held against exact decimal
 * arithmetic and an editor that are written here. The seed is fixed. */
#include "common/support.h"
#include "common/word.h"
#include "testsuite/unit/unit.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { PROGRAMS = 40, TRIALS = 100, TEXT_SIZE = 64, MOST_DIGITS = 18 };

typedef __int128 Exact;

typedef struct {
    int whole, scale;
    const char *usage; /* NULL if it is edited */
    char picture[TEXT_SIZE];
    Exact value;
} Variable;

typedef struct {
    uint64_t seed;
    FILE *data, *procedure, *wanted;
} Trial;

static int below(Trial *trial, int limit)
{
    trial->seed = trial->seed * 6364136223846793005U + 1442695040888963407U;
    return (int)((trial->seed >> 33) % (unsigned)limit);
}

static Exact ten_to(int power)
{
    return power > 0 ? 10 * ten_to(power - 1) : 1;
}

static Exact magnitude(Exact value)
{
    return value < 0 ? -value : value;
}

static char *repeat(char *end, char symbol, int count)
{
    memset(end, symbol, count);
    end[count] = '\0';
    return end + count;
}

static void choose_editing(Trial *trial, Variable *v)
{
    static const char *const signs[] = {"", "-", "+", "CR", "DB"};
    char lead = "Z*$+-"[below(trial, 5)], *end = v->picture;
    int suppressed = below(trial, v->whole + 1);
    bool has_commas = below(trial, 2);
    end = repeat(end, lead, lead != 'Z' && lead != '*');
    for (int i = 0; i < v->whole; i++) {
        end = repeat(end, ',', has_commas && i > 0 && (v->whole - i) % 3 == 0);
        end = repeat(end, i < suppressed ? lead : '9', 1);
    }
    end = repeat(repeat(end, '.', v->scale > 0), '9', v->scale);
    strcpy(end, lead == '+' || lead == '-' ? "" : signs[below(trial, 5)]);
    if (strspn(v->picture, "9") == strlen(v->picture))
        strcat(v->picture, "-");
}

static Variable choose(Trial *trial, int most_digits, bool is_edited)
{
    static const char *const usages[] = {"", "COMPUTATIONAL", "COMPUTATIONAL SYNCHRONIZED RIGHT"};
    int digits = 1 + below(trial, below(trial, 2) ? most_digits : MINIMUM(most_digits, 8));
    Variable v = {.scale = below(trial, digits + 1)};
    v.whole = digits - v.scale;
    if (is_edited) {
        choose_editing(trial, &v);
        return v;
    }
    v.usage = usages[below(trial, 3)];
    repeat(repeat(repeat(repeat(v.picture, 'S', 1), '9', v.whole), 'V', 1), '9', v.scale);
    for (int i = below(trial, 3) ? 0 : below(trial, digits); i < digits; i++)
        v.value = 10 * v.value + (below(trial, 4) ? below(trial, 10) : 9 * below(trial, 2));
    v.value *= below(trial, 3) ? 1 : -1;
    return v;
}

static void write_digits(FILE *out, Exact value, int digits, int scale)
{
    for (int i = digits; i-- > 0;)
        fprintf(out, "%s%d", i + 1 == scale ? "." : "", (int)(magnitude(value) / ten_to(i) % 10));
}

static void declare(Trial *trial, char letter, int n, const Variable *v)
{
    fprintf(trial->data, "       02 FILLER PICTURE X(%d).\n       02 %c%d PICTURE %s\n       %s",
            1 + below(trial, 6), letter, n, v->picture, v->usage ? v->usage : "");
    if (v->usage) {
        fprintf(trial->data, " VALUE %s", v->value < 0 ? "-" : "");
        write_digits(trial->data, v->value, v->whole + v->scale, v->scale);
    }
    fprintf(trial->data, ".\n");
}

static char sign_shown(char symbol, bool is_negative)
{
    return (char)(symbol == '$' ? '$' : is_negative ? '-' : symbol == '+' ? '+' : ' ');
}

static void write_edited(FILE *out, const Variable *v, Exact value, bool is_negative)
{
    char text[TEXT_SIZE], first = *v->picture, fill = first == '*' ? '*' : ' ';
    bool has_sign_first = strchr("$+-", first), is_suppressing = true;
    bool floats = has_sign_first && v->picture[1] == first;
    int place = v->whole + v->scale, length = (int)strlen(v->picture);
    strcpy(text, v->picture);
    for (int i = has_sign_first; i < length; i++) {
        char symbol = v->picture[i];
        bool is_digit = place > 0 && symbol != ',' && symbol != '.';
        if (is_digit)
            text[i] = (char)('0' + value / ten_to(--place) % 10);
        else if (strchr("+-", symbol))
            text[i] = sign_shown(symbol, is_negative);
        else if (strchr("CRDB", symbol) && !is_negative)
            text[i] = ' ';
        if (is_suppressing && (symbol == ',' || (is_digit && symbol != '9' && text[i] == '0'))) {
            text[i] = fill;
        } else if (is_suppressing) {
            is_suppressing = false;
            text[0] = (char)(floats ? ' ' : text[0]);
            if (has_sign_first)
                text[floats ? i - 1 : 0] = sign_shown(first, is_negative);
        }
    }
    if (value == 0 && !strchr(v->picture, '9') && first != '*')
        repeat(text, ' ', length);
    fputs(text, out);
}

/* Cut to `scale`. False if it is too big to be worked out here, or is a sum of over 20 digits. */
static bool reckon(char operation, const Variable *a, const Variable *b, int scale, Exact *result)
{
    int common = MAXIMUM(a->scale, b->scale);
    Exact numerator = a->value, denominator = 1;
    scale -= operation == '*'   ? a->scale + b->scale
             : operation == '/' ? a->scale - b->scale
             : operation == '=' ? a->scale
                                : common;
    if (operation == '*')
        numerator *= b->value;
    else if (operation == '/')
        denominator = b->value;
    else if (operation != '=')
        numerator = a->value * ten_to(common - a->scale) +
                    (operation == '+' ? 1 : -1) * b->value * ten_to(common - b->scale);
    bool is_sum = operation == '+' || operation == '-';
    if (denominator == 0 || scale > 37 || magnitude(numerator) >= ten_to(37 - MAXIMUM(scale, 0)) ||
        (is_sum && MAXIMUM(a->whole, b->whole) + common > 20))
        return false;
    *result = numerator * ten_to(scale) / denominator / ten_to(-scale);
    return true;
}

/* A zero shows the sign that it came with, so trials that end in one are left out. */
static bool add_trial(Trial *trial, int n)
{
    char operation = "=+-*/"[below(trial, 5)];
    Variable a = choose(trial, MOST_DIGITS, false), b = choose(trial, MOST_DIGITS, false);
    Variable r = choose(trial, MOST_DIGITS, below(trial, 2));
    bool rounds = operation != '=' && below(trial, 2);
    Exact result, limit = ten_to(r.whole + r.scale);
    if (!reckon(operation, &a, &b, r.scale + rounds, &result))
        return false;
    bool is_negative = result < 0;
    result = rounds ? (magnitude(result) + 5) / 10 : magnitude(result);
    bool checks = operation != '=' && (below(trial, 2) || (r.usage && *r.usage));
    if (result == 0 && (a.value < 0 || b.value < 0 || operation == '-'))
        return false;
    declare(trial, 'A', n, &a);
    declare(trial, 'B', n, &b);
    declare(trial, 'R', n, &r);

    FILE *out = trial->procedure;
    if (operation == '=')
        fprintf(out, "           MOVE A%d TO R%d.\n", n, n);
    else
        fprintf(out, "           COMPUTE R%d %s = A%d %c B%d\n           %s.\n", n,
                rounds ? "ROUNDED" : "", n, operation, n,
                checks ? "ON SIZE ERROR MOVE 'SIZE' TO FLAG" : "");
    if (r.usage)
        fprintf(out, "           MOVE R%d TO SHOWN%d.\n", n, r.scale);
    fprintf(out, "           IF FLAG = SPACES DISPLAY '%d ' %s%d '/'\n", n, r.usage ? "SHOWN" : "R",
            r.usage ? r.scale : n);
    fprintf(out, "           ELSE DISPLAY '%d SIZE/' MOVE SPACES TO FLAG.\n", n);

    fprintf(trial->wanted, "%d ", n);
    if (checks && result >= limit) {
        fputs("SIZE", trial->wanted);
    } else if (r.usage) {
        fputc(is_negative ? '-' : '+', trial->wanted);
        write_digits(trial->wanted, result % limit, MOST_DIGITS, r.scale);
    } else {
        write_edited(trial->wanted, &r, result % limit, is_negative);
    }
    fputs("/\n", trial->wanted);
    return true;
}

static void declare_shown(FILE *data)
{
    fputs("       DATA DIVISION.\n       77 FLAG PICTURE X(4) VALUE SPACES.\n", data);
    for (int scale = 0; scale <= MOST_DIGITS; scale++) {
        char picture[TEXT_SIZE], *end = repeat(repeat(picture, '+', 1), '9', MOST_DIGITS - scale);
        repeat(repeat(end, '.', scale > 0), '9', scale);
        fprintf(data, "       77 SHOWN%d PICTURE %s.\n", scale, picture);
    }
    fputs("       01 ITEMS.\n", data);
}

static void random_statements_are_exact(void **state)
{
    (void)state;
    Trial trial = {.seed = 7090};
    for (int program = 0; program < PROGRAMS; program++) {
        trial.data = fopen("data", "w");
        trial.procedure = fopen("procedure", "w");
        trial.wanted = fopen("wanted", "w");
        assert_true(trial.data && trial.procedure && trial.wanted);
        declare_shown(trial.data);
        fputs("       PROCEDURE DIVISION.\n", trial.procedure);
        for (int n = 0; n < TRIALS;)
            n += add_trial(&trial, n);
        fclose(trial.data);
        fclose(trial.procedure);
        fclose(trial.wanted);
        assert_int_equal(system("cat data procedure > trial.cob && "
                                "\"$X7090\" run trial.cob < /dev/null | diff wanted -"),
                         0);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(random_statements_are_exact)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
