/* Cards as lines of text. Each character of the file becomes one column, however many bytes it
 * takes, so that the columns are those that the user's editor shows. */
#include "common/card.h"

#include <string.h>

enum { BYTE_ORDER_MARK = 0xfeff, CONTROL_Z = 26 };

/* The lozenge of a commercial punch has the holes of a right parenthesis. The rest are what word
 * processors and scanners make of plain characters. */
static const struct {
    int character;
    char plain;
} look_alikes[] = {
    {0x00a4, ')'}, {0x2311, ')'},  {0x25ca, ')'},  {0x25a1, ')'}, {0x00a0, ' '}, {0x2013, '-'},
    {0x2212, '-'}, {0x2018, '\''}, {0x2019, '\''}, {0x201c, '"'}, {0x201d, '"'},
};

/* A byte that starts no UTF-8 sequence is taken for Latin-1. */
static int finish_utf8(FILE *stream, int first)
{
    int following = first >= 0xf0 ? 3 : first >= 0xe0 ? 2 : first >= 0xc2 ? 1 : 0;
    int character = first & (0x3f >> following);
    for (int i = 0; i < following; i++) {
        int byte = getc_unlocked(stream);
        if ((byte & 0xc0) != 0x80) {
            ungetc(byte, stream);
            return first;
        }
        character = character << 6 | (byte & 0x3f);
    }
    return following ? character : first;
}

/* UTF-16 without its mark shows by the zero in a character of ASCII. A person may be typing, so
 * nothing is read beyond a newline. */
static void find_encoding(CardReader *reader, int first)
{
    int second = first == '\n' ? EOF : ungetc(getc_unlocked(reader->stream), reader->stream);
    reader->encoding = first == 0xff || (first != 0 && second == 0) ? ENCODING_UTF16_LE
                       : first == 0xfe || first == 0                ? ENCODING_UTF16_BE
                                                                    : ENCODING_BYTES;
}

static int next_character(CardReader *reader)
{
    int byte = getc_unlocked(reader->stream);
    if (reader->encoding == ENCODING_UNKNOWN)
        find_encoding(reader, byte);
    if (reader->encoding == ENCODING_BYTES)
        return byte < 0x80 ? byte : finish_utf8(reader->stream, byte);
    int second = getc_unlocked(reader->stream);
    if (second == EOF)
        return EOF;
    return reader->encoding == ENCODING_UTF16_LE ? second << 8 | byte : byte << 8 | second;
}

static char plain_character(int character)
{
    if (character >= ' ' && character <= '~')
        return (char)character;
    for (size_t i = 0; i < COUNT_OF(look_alikes); i++)
        if (look_alikes[i].character == character)
            return look_alikes[i].plain;
    return character == '\t' ? ' ' : FOREIGN_CHARACTER;
}

static int append(CardReader *reader, int length, int character)
{
    int end = character == '\t' ? length + TAB_WIDTH - length % TAB_WIDTH : length + 1;
    if (character == '\t' && !reader->card.first_tab)
        reader->card.first_tab = length + 1;
    while (length < MINIMUM(end, CARD_LINE_LIMIT))
        reader->line[length++] = plain_character(character);
    return length;
}

/* The length of the next line, or EOF if there is none. */
static int read_line(CardReader *reader)
{
    reader->card.first_tab = 0;
    for (int length = 0;;) {
        int character = next_character(reader);
        bool ends_last_line = character == '\n' && reader->follows_return;
        reader->follows_return = character == '\r';
        if (character == EOF)
            return length ? length : EOF;
        if (ends_last_line || character == BYTE_ORDER_MARK || character == '\f' ||
            character == CONTROL_Z || character == '\0')
            continue;
        if (character == '\n' || character == '\r')
            return length;
        length = append(reader, length, character);
    }
}

const Card *card_reader_next(CardReader *reader)
{
    int length = read_line(reader);
    if (length == EOF)
        return NULL;
    length = trimmed_length(reader->line, length);
    reader->line[length] = '\0';
    bool ends_file = strcmp(reader->line, "~") == 0 || strcmp(reader->line, "~eof") == 0;
    reader->card.kind = ends_file ? CARD_END_OF_FILE : CARD_TEXT;
    reader->card.text = ends_file ? "" : reader->line;
    reader->card.length = ends_file ? 0 : length;
    reader->card.number++;
    return &reader->card;
}
