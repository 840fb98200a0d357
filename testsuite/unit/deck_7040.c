/* A 7040 deck, taken apart field by field as the Systems Programmer's Guide (C28-6339-4) describes
 * it. Only cards are looked at, and no constant of the deck's writer is used. */
#include "backend/deck.h"
#include "frontends/assembler/assembler.h"

#include "testsuite/unit/unit.h"

#include <string.h>

static const char source[] = "       EXTERN  FAR\n"
                             "       ENTRY   GO\n"
                             "AREA   CONTRL  CELL,LAST\n"
                             "GO     CLA     FAR+2\n"
                             "       TXI     *+1,1,3\n"
                             "       CLA     FAR-1\n"
                             "       STO     CELL+1\n"
                             "       EVEN\n"
                             "CELL   BSS     2\n"
                             "LAST   PZE     GO+FAR\n"
                             "       END     GO\n";

enum { IBLDR, CDICT, DICTIONARY, TEXT_HEAD, TEXT, DKEND, CARD_COUNT };

static const Card *punched(Arena *arena)
{
    Diagnostics diagnostics = {.arena = arena};
    CardList text = cards_from_bytes(arena, "source", (const uint8_t *)source, strlen(source));
    Compiled compiled = map_assemble(&(Compilation){arena, &diagnostics, CARDS_OF(text), "SAMPLE",
                                                    .model = &(Model){MODEL_7040}});
    assert_int_equal(diagnostics.error_count, 0);
    CardList cards = {0};
    deck_punch(arena, deck_from_module(compiled.modules.items[0], &diagnostics), &cards);
    assert_int_equal(cards.count, CARD_COUNT);
    return cards.items;
}

/* Bit 0 is the sign. */
static Word bits(Word word, int first, int last)
{
    return word >> (35 - last) & (((Word)1 << (last - first + 1)) - 1);
}

static void check_head(const Card *card, Word kind, Word count)
{
    Word head = card_word(card, 0), sum = head;
    assert_int_equal(bits(head, 0, 4), 030);
    assert_int_equal(bits(head, 5, 7), kind);
    assert_int_equal(bits(head, 8, 12), 012);
    assert_int_equal(bits(head, 13, 17), count);
    assert_int_equal(bits(head, 18, 35), 0);
    for (int i = 2; i < CARD_WORDS; i++)
        sum = word_add_logical(sum, card_word(card, i));
    assert_int_equal(card_word(card, 1), sum);
}

TEST(the_dictionary_comes_first_with_its_entries_in_order)
{
    Arena arena = {0};
    const Card *cards = punched(&arena);
    assert_true(card_starts_with(&cards[IBLDR], "$IBLDR SAMPLE"));
    assert_true(card_starts_with(&cards[CDICT], "$CDICT SAMPLE"));
    assert_true(card_starts_with(&cards[TEXT_HEAD], "$TEXT  SAMPLE"));
    assert_true(card_starts_with(&cards[DKEND], "$DKEND SAMPLE"));
    /* clang-format off */
    const Word entries[] = {
        0000006000000,           3,             /* up to location 6; 3 bits for 6 entries */
        bcd_from_name("SAMPLE"), 0000007000000,
        bcd_from_name("FAR"),    0,
        bcd_from_name("GO"),     0100000000000,
        0,                       0300000000004, /* EVEN */
        bcd_from_name("AREA"),   0500002000004, /* PON, and minus as the last */
    };
    /* clang-format on */
    check_head(&cards[DICTIONARY], 2, COUNT_OF(entries));
    for (int i = 0; i < (int)COUNT_OF(entries); i++)
        assert_int_equal(card_word(&cards[DICTIONARY], 2 + i), entries[i]);
    arena_free(&arena);
}

TEST(the_text_has_only_the_control_groups_of_the_guide)
{
    static const struct {
        Word group, word;
    } text[] = {
        {023, 0050000010002}, /* short form: 0, entry 2, and 2 */
        {021, 0100003100002}, /* the word's own location is relative */
        {023, 0050000000000}, /* a short form has no sign, so this is long: */
        {022, 0100001700002}, /* entry 2 less 1 */
        {023, 0060100024001}, /* into a section, by its entry */
        {001, 0300000000000}, /* EVEN */
        {001, 0200000000002}, /* BSS */
        {023, 0000000000000},
        {022, 0000000000002}, /* an entry is only ever in an address, so it goes to cell 0 */
        {036, 0000000700003},
        {017, 0}, /* the end, which has no word */
    };
    Arena arena = {0};
    const Card *card = &punched(&arena)[TEXT];
    check_head(card, 1, 3 + COUNT_OF(text) - 1);
    assert_int_equal(bits(card_word(card, 2), 0, 0), 1);
    for (int i = 0; i < (int)COUNT_OF(text); i++) {
        assert_int_equal(bits(card_word(card, 2 + i / 7), 1 + i % 7 * 5, 5 + i % 7 * 5),
                         text[i].group);
        assert_int_equal(card_word(card, 5 + i), text[i].word);
    }
    arena_free(&arena);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_dictionary_comes_first_with_its_entries_in_order),
        cmocka_unit_test(the_text_has_only_the_control_groups_of_the_guide),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
