/* A card is a record, in BCD or in binary as the card is, and an end-of-file card is a tape mark.
 */
#include "driver/input_tape.h"

#include "common/bcd.h"

/* The last word of each card tells the mode of the next. */
static bool write_card_record(Tape *tape, const Card *card, bool binary_follows)
{
    static const uint8_t after_binary[2][8] = {{0, 0, 0, 0, 0, 1, 0, 0}, {0, 0, 0, 1, 0, 5, 0, 4}};
    static const char *const after_text[2] = {"    ", "9977"};
    uint8_t characters[CARD_IMAGE_SIZE + sizeof after_binary[0]];
    size_t length = 0;
    if (card->kind == CARD_END_OF_FILE)
        return tape_write_mark(tape);
    for (int i = 0; i < CARD_COLUMNS; i++) {
        if (card->kind == CARD_TEXT) {
            characters[length++] = bcd_to_tape(bcd_from_char_or_blank(card_column(card, i + 1)));
        } else {
            characters[length++] = card->punches[i] >> 6;
            characters[length++] = card->punches[i] & 077;
        }
    }
    for (size_t i = 0; card->kind == CARD_BINARY && i < sizeof after_binary[0]; i++)
        characters[length++] = after_binary[binary_follows][i];
    for (const char *text = after_text[binary_follows]; card->kind == CARD_TEXT && *text; text++)
        characters[length++] = bcd_to_tape(bcd_from_char_or_blank(*text));
    return tape_write(tape, (TapeRecord){characters, length, card->kind == CARD_BINARY});
}

bool write_cards_to_tape(Tape *tape, Cards cards)
{
    EACH (card, cards)
        if (!write_card_record(tape, card, card != &LAST(cards) && card[1].kind == CARD_BINARY))
            return false;
    return true;
}
