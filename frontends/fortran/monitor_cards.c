/* The FORTRAN Monitor System's cards, which have a * in column 1. Most only ask for listings and
 * decks, and pass as comments. */
#include "frontends/fortran/syntax.h"

#include <ctype.h>

/* Whether the card has this in column 1, and then this word and nothing else. */
static bool says(const Card *card, char first, const char *word)
{
    enum { LAST_COLUMN = 72 };
    for (int column = 2; column <= LAST_COLUMN && column <= card->length; column++) {
        char character = card_column(card, column);
        if (character != ' ' && (!*word || toupper(character) != *word++))
            return false;
    }
    return card_column(card, 1) == first && !*word;
}

bool read_monitor_cards(Syntax *syntax, Compiled *compiled)
{
    Cards cards = syntax->cards;
    bool is_job = false;
    EACH (card, cards) {
        is_job |= says(card, '*', "XEQ");
        if (is_job && says(card, '*', "FAP"))
            report_error(
                syntax->compilation->diagnostics, AT_CARD(card),
                "FAP written for FORTRAN II cannot be linked: its calls differ from IBJOB's");
        else if (says(card, '*', "DATA") &&
                 (is_job || (card > cards.items && says(card - 1, ' ', "END"))))
            compiled->is_data_announced = true;
        else
            continue;
        syntax->cards.count = card - cards.items;
        if (compiled->is_data_announced)
            compiled->data = (Cards){card + 1, cards.count - syntax->cards.count - 1};
        break;
    }
    return is_job;
}
