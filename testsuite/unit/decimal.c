/* Decimal to binary. The expected words are those that IBM's compiler made of the same constants.
 */
#include "common/decimal.h"

#include "testsuite/unit/unit.h"

static Converted convert(uint64_t digits, int exponent, Precision precision)
{
    return decimal_to_float((Decimal){digits, .exponent = exponent}, precision);
}

TEST(singles_are_rounded_to_nearest)
{
    assert_int_equal(convert(1, 0, SINGLE_PRECISION).value.high, 0201400000000);
    assert_int_equal(convert(3, -1, SINGLE_PRECISION).value.high, 0177463146315);
    assert_int_equal(convert(602, 21, SINGLE_PRECISION).value.high, 0317775723704);
    assert_int_equal(convert(25, -31, SINGLE_PRECISION).value.high, 0036625513700);
}

TEST(a_double_has_a_low_word_27_places_down)
{
    WordPair tenth = convert(1, -1, DOUBLE_PRECISION).value;
    assert_int_equal(tenth.high, 0175631463146);
    assert_int_equal(tenth.low, 0142314631463);
}

TEST(rounding_can_carry_into_the_characteristic)
{
    assert_int_equal(convert(9999999999, -10, SINGLE_PRECISION).value.high, 0201400000000);
}

TEST(range_is_checked)
{
    assert_int_equal(convert(17, 37, SINGLE_PRECISION).range, IN_RANGE);
    assert_int_equal(convert(18, 37, SINGLE_PRECISION).range, TOO_GREAT);
    assert_int_equal(convert(1, 5000, SINGLE_PRECISION).value.high, MAGNITUDE_MASK);
    assert_int_equal(convert(1, -39, SINGLE_PRECISION).range, TOO_SMALL);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(singles_are_rounded_to_nearest),
        cmocka_unit_test(a_double_has_a_low_word_27_places_down),
        cmocka_unit_test(rounding_can_carry_into_the_characteristic),
        cmocka_unit_test(range_is_checked),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
