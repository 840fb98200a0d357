/* Reading what IBSYS has left on its output tapes, as an off-line printer and punch would. All that
 * a job prints is on one tape, so a program's lines are told by the system's lines around them. */
#include "driver/operator/ibsys.h"

#include "common/bcd.h"

#include <string.h>

/* It ends each line of a blocked record. */
enum { RECORD_MARK = 072 };

static void add_line(Arena *arena, Listing *listing, const uint8_t *characters, size_t length)
{
    char *text = NEW_ARRAY(arena, char, length + 2);
    text[0] = ' ';
    for (size_t i = 0; i < length; i++)
        text[i] = bcd_to_char(bcd_from_tape(characters[i]));
    while (length > 1 && text[length - 1] == ' ')
        text[--length] = '\0';
    PUSH(arena, *listing, {.text = text});
}

/* Less than a word of blanks beside a record mark is only padding. */
static void add_record(Arena *arena, Listing *listing, TapeRecord record)
{
    const uint8_t *end = record.characters + record.length;
    int mark = bcd_to_tape(RECORD_MARK);
    bool is_blocked = memchr(record.characters, mark, record.length);
    for (const uint8_t *start = record.characters; start < end;) {
        const uint8_t *next = memchr(start, mark, end - start);
        size_t length = (next ? next : end) - start;
        add_line(arena, listing, start, length);
        if (is_blocked && length < CHARACTERS_PER_WORD - 1 && strcmp(LAST(*listing).text, " ") == 0)
            listing->count--;
        start += length + 1;
    }
}

static bool starts_with(const char *text, const char *start)
{
    return strncmp(text, start, strlen(start)) == 0;
}

/* The words of a line, after its carriage control and its margin. */
static const char *words_of(const PrintLine *line)
{
    return line->text + 1 + strspn(line->text + 1, " ");
}

static bool is_line_count(const PrintLine *line)
{
    const char *words = words_of(line);
    size_t digits = strspn(words, "0123456789");
    return digits > 0 && starts_with(words + digits, " LINES OUTPUT");
}

static bool ends_program(const PrintLine *line)
{
    return is_line_count(line) || strcmp(line->text, "            $IBSYS") == 0;
}

/* Under IBJOB a program follows the loader's map and an empty line. The FORTRAN II monitor says
 * when it starts one. */
static void find_programs(Listing listing)
{
    enum { IN_SYSTEM, AFTER_MAP, IN_PROGRAM } place = IN_SYSTEM;
    EACH (line, listing) {
        if (ends_program(line))
            place = IN_SYSTEM;
        line->is_programs = place == IN_PROGRAM;
        if (place == IN_SYSTEM && starts_with(line->text, "0UNUSED CORE "))
            place = AFTER_MAP;
        else if ((place == AFTER_MAP && strcmp(line->text, "0") == 0) ||
                 (place == IN_SYSTEM && strcmp(line->text, "0       EXECUTION") == 0))
            place = IN_PROGRAM;
    }
}

Listing ibsys_read_listing(Arena *arena, Tape *tape)
{
    Listing listing = {0};
    TapeRecord record;
    tape_rewind(tape);
    for (TapeStatus status; (status = tape_read(tape, &record)) <= TAPE_MARK;)
        if (status == TAPE_RECORD)
            add_record(arena, &listing, record);
    find_programs(listing);
    return listing;
}

static bool is_complaint(const char *text)
{
    static const char *const signs[] = {"LEVEL ",       "LEVEL=",          "SEVERITY",
                                        "SUPPRESSED",   "DELETED.",        "ILLEGAL",
                                        "UNRECOGNIZED", "VIRTUAL SECTION", "UNDEFINED"};
    for (size_t i = 0; i < COUNT_OF(signs); i++)
        if (strstr(text, signs[i]))
            return true;
    return false;
}

/* The compilers' messages follow a title, and run on over pages. The loader's stand alone. */
void ibsys_report_complaints(Listing listing, Diagnostics *diagnostics)
{
    bool is_in_messages = false;
    EACH (line, listing) {
        const char *words = words_of(line);
        is_in_messages &= *words != '$' && !is_line_count(line) && !strstr(words, "IBLDR") &&
                          !strstr(words, "REFERENCE");
        if (*words && line->text[0] != '1' && (is_in_messages || is_complaint(words)))
            report_note(diagnostics, NOWHERE, "%s", words);
        is_in_messages |= strstr(words, "DIAGNOSTIC   MESSAGES") || strstr(words, "ERROR MESSAGES");
    }
}

/* FORTRAN's unit 7 writes its text in binary mode, so a card is told by its length. */
static Card card_of_record(Arena *arena, TapeRecord record)
{
    uint16_t *punches = NEW_ARRAY(arena, uint16_t, CARD_COLUMNS);
    bool is_column_binary = record.is_binary && record.length >= CARD_WORDS * CHARACTERS_PER_WORD;
    size_t length = MINIMUM(record.length, is_column_binary ? CARD_IMAGE_SIZE : CARD_COLUMNS);
    for (size_t i = 0; i < length; i++) {
        uint8_t character = record.characters[i];
        if (is_column_binary)
            punches[i / 2] |= character << (i % 2 ? 0 : 6);
        else
            punches[i] = bcd_to_punches(record.is_binary ? character : bcd_from_tape(character));
    }
    return (Card){CARD_BINARY, .text = "", .punches = punches};
}

static bool card_is(const Card *card, const char *start)
{
    for (size_t i = 0; start[i]; i++)
        if (card->punches[i] != bcd_to_punches(bcd_from_char(start[i])))
            return false;
    return true;
}

void ibsys_read_punched_cards(Arena *arena, Tape *tape, CardList *cards)
{
    TapeRecord record;
    tape_rewind(tape);
    for (TapeStatus status; (status = tape_read(tape, &record)) <= TAPE_MARK;) {
        if (status == TAPE_MARK)
            continue;
        Card card = card_of_record(arena, record);
        if (!card_is(&card, "$IBJOB") && !card_is(&card, "1EOF"))
            PUSH(arena, *cards, card);
    }
}
