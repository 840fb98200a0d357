/* The sine, the cosine and the arc tangent, in double precision. */
#include "runtime/mathematics/fixed_point.h"
#include "runtime/mathematics/functions.h"

static const WordPair half_pi = {0201622077325, 0146042055061};

/* The sine and cosine of f pi/4, for f up to 1, are f S(f^2) and C(f^2). */
static WordPair sine_in_octant(Runtime *runtime, WordPair f, bool is_cosine)
{
    static const WordPair sine_series[] = {
        {0133743747016, 0100265505502}, {0543743000706, 0510575743132},
        {0153520360277, 0120320455223}, {0562462645463, 0527427133062},
        {0170506327431, 0135672607757}, {0575512567471, 0542422676173},
        {0200622077325, 0145042055063},
    };
    static const WordPair cosine_series[COUNT_OF(sine_series)] = {
        {0137763726026, 0104102620745}, {0547646623713, 0514740433061},
        {0156741751757, 0123324334421}, {0565525647437, 0532344353644},
        {0173403603702, 0140015421766}, {0577473647462, 0544337105501},
        {0201400000000, 0146000000000},
    };
    WordPair sum = double_polynomial(runtime, is_cosine ? cosine_series : sine_series,
                                     COUNT_OF(sine_series), pair_multiply(runtime, f, f));
    return is_cosine ? sum : pair_multiply(runtime, sum, f);
}

WordPair double_sin(Runtime *runtime, WordPair x)
{
    static const WordPair quarter_pi = {0200622077325, 0145042055060};
    enum { PLACES = 2 * FRACTION_BITS - 1 };
    WordPair f = pair_divide(runtime, pair_with_sign(x, 0), quarter_pi);
    int exponent = real_exponent(f.high);
    if (exponent <= -26)
        return x;
    if (exponent >= PLACES)
        return (WordPair){.high = instead(runtime, 0, "an angle is too great to have a sine")};
    unsigned octant = 0;
    if (exponent > 0) {
        const Word one = (Word)1 << PLACES;
        Word octants = float_unpack(accumulator_from_word(f.high), f.low).fraction
                       << (exponent - 1);
        octant = octants / one % 8;
        f = pair_from_fixed(octant % 2 ? one - octants % one : octants % one, PLACES);
    }
    return pair_with_sign(sine_in_octant(runtime, f, octant % 4 == 1 || octant % 4 == 2),
                          octant < 4 ? x.high : real_negate(x.high));
}

WordPair double_cos(Runtime *runtime, WordPair x)
{
    return double_sin(runtime, pair_add(runtime, pair_with_sign(x, SIGN_BIT), half_pi));
}

/* atan(z) = z + z^3 F(z^2) up to tan(pi/12), where F is a continued fraction whose levels,
 * a / (z^2 + b + ...), are listed from the innermost. */
static WordPair small_arc_tangent(Runtime *runtime, WordPair z)
{
    static const struct {
        WordPair a, b;
    } levels[] = {
        {{0575502167171, 0542623566535}, {0201503750266, 0146215675354}},
        {{0601464652334, 0546216516352}, {0202421475516, 0147135555470}},
        {{0604667070204, 0551374053176}, {0203641102513, 0150504766775}},
        {{0600653574647, 0545152175341}, {0203464256777, 0150355624132}},
    };
    WordPair square = pair_multiply(runtime, z, z), f = {0};
    for (size_t i = 0; i < COUNT_OF(levels); i++)
        f = pair_divide(runtime, levels[i].a,
                        pair_add(runtime, pair_add(runtime, f, levels[i].b), square));
    return pair_add(runtime, pair_multiply(runtime, pair_multiply(runtime, f, square), z), z);
}

/* A slope t above 1 gives way to 1/t, and then one above tan(pi/12) to that of an angle pi/6 less,
 * which is (t (root(3) - 1) - 1 + t) / (t + root(3)). */
static WordPair reduced_arc_tangent(Runtime *runtime, WordPair t)
{
    static const WordPair minus_one = {0601400000000, 0546000000000},
                          root_3 = {0201673317272, 0146054114525},
                          root_3_less_1 = {0200566636564, 0145130231252},
                          sixth_pi = {0200414052216, 0145026563313},
                          third_pi = {0201414052216, 0146026563313};
    const Word tan_15 = 0177422302430;
    bool is_steep = t.high >= REAL_ONE;
    if (is_steep)
        t = pair_divide(runtime, pair_negate(minus_one), t);
    WordPair base = is_steep ? half_pi : (WordPair){0};
    if (t.high > tan_15) {
        WordPair above = pair_add(runtime, pair_multiply(runtime, t, root_3_less_1), minus_one);
        t = pair_divide(runtime, pair_add(runtime, above, t), pair_add(runtime, t, root_3));
        base = is_steep ? third_pi : sixth_pi;
    }
    WordPair arc = small_arc_tangent(runtime, t);
    return pair_add(runtime, is_steep ? pair_negate(arc) : arc, base);
}

WordPair double_atan(Runtime *runtime, WordPair x)
{
    int exponent = real_exponent(x.high);
    return pair_with_sign(exponent <= -FRACTION_BITS ? x
                          : exponent > 2 * FRACTION_BITS
                              ? half_pi
                              : reduced_arc_tangent(runtime, pair_with_sign(x, 0)),
                          x.high);
}

WordPair double_atan2(Runtime *runtime, WordPair y, WordPair x)
{
    static const WordPair pi = {0202622077325, 0147042055061};
    const Word vertical = (Word)2 * FRACTION_BITS << FRACTION_BITS; /* a slope of 2^54 */
    if (real_is_zero(x.high) && real_is_zero(y.high))
        return (WordPair){.high = real_atan2(runtime, y.high, x.high)};
    if (real_is_zero(x.high) || word_magnitude(y.high) >= word_magnitude(x.high) + vertical)
        return pair_with_sign(half_pi, y.high);
    WordPair arc = double_atan(runtime, pair_divide(runtime, y, x));
    if (!word_is_negative(x.high))
        return arc;
    return pair_add(runtime, pair_with_sign(pi, real_negate(arc.high)), arc);
}
