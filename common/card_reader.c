/* Cards as lines of text. Each character of the file becomes one column, however many bytes it
 * takes, so that the columns are those that the user's editor shows. */
#include "common/card.h"

#include <string.h>

enum {
    BYTE_ORDER_MARK = 0xfeff,
    NO_BREAK_SPACE = 0xa0,
    CONTROL_Z = 26,
    TAB_WIDTH = 8,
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

static int next_character(CardReader *reader)
{
    int byte = getc_unlocked(reader->stream);
    if (reader->encoding == ENCODING_UNKNOWN)
        reader->encoding = byte == 0xff   ? ENCODING_UTF16_LE
                           : byte == 0xfe ? ENCODING_UTF16_BE
                                          : ENCODING_BYTES;
    if (reader->encoding == ENCODING_BYTES)
        return byte < 0x80 ? byte : finish_utf8(reader->stream, byte);
    int second = getc_unlocked(reader->stream);
    if (second == EOF)
        return EOF;
    return reader->encoding == ENCODING_UTF16_LE ? second << 8 | byte : byte << 8 | second;
}

static int append(char *line, int length, int character)
{
    bool is_blank = character == '\t' || character == NO_BREAK_SPACE;
    bool is_printable = character >= ' ' && character <= '~';
    int end = character == '\t' ? length + TAB_WIDTH - length % TAB_WIDTH : length + 1;
    while (length < MINIMUM(end, CARD_LINE_LIMIT))
        line[length++] = (char)(is_printable ? character : is_blank ? ' ' : FOREIGN_CHARACTER);
    return length;
}

/* The length of the next line, or EOF if there is none. */
static int read_line(CardReader *reader)
{
    for (int length = 0;;) {
        int character = next_character(reader);
        bool ends_last_line = character == '\n' && reader->follows_return;
        reader->follows_return = character == '\r';
        if (character == EOF)
            return length ? length : EOF;
        if (ends_last_line || character == BYTE_ORDER_MARK || character == '\f' ||
            (character == CONTROL_Z && length == 0))
            continue;
        if (character == '\n' || character == '\r')
            return length;
        length = append(reader->line, length, character);
    }
}

const Card *card_reader_next(CardReader *reader)
{
    int length = read_line(reader);
    if (length == EOF)
        return NULL;
    while (length > 0 && reader->line[length - 1] == ' ')
        length--;
    reader->line[length] = '\0';
    bool ends_file = strcmp(reader->line, "~") == 0 || strcmp(reader->line, "~eof") == 0;
    reader->card.kind = ends_file ? CARD_END_OF_FILE : CARD_TEXT;
    reader->card.text = ends_file ? "" : reader->line;
    reader->card.length = ends_file ? 0 : length;
    reader->card.number++;
    return &reader->card;
}
