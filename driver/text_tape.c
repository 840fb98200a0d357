/* Text files as tapes. A line becomes the record that a card would, or a print line if it is
 * longer. */
#include "driver/mounts.h"

#include "common/file.h"

#include <errno.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { CARD_RECORD = 84, PRINT_RECORD = 132 };

static bool is_open_as(const struct stat *file, int descriptor)
{
    struct stat other;
    return fstat(descriptor, &other) == 0 && other.st_dev == file->st_dev &&
           other.st_ino == file->st_ino;
}

/* A missing file is a blank reel, and so is one that can only be meant for output. */
static bool is_to_be_read(const char *path)
{
    struct stat file;
    if (strcmp(path, "-") == 0)
        return false;
    if (stat(path, &file) != 0)
        return errno != ENOENT;
    return !S_ISCHR(file.st_mode) && !is_open_as(&file, STDOUT_FILENO) &&
           !is_open_as(&file, STDERR_FILENO);
}

static Position lasting_position(Arena *arena, const Card *card, int column)
{
    Card *copy = arena_copy(arena, card, sizeof *card);
    copy->text = arena_string(arena, card->text, card->length);
    return (Position){copy, column};
}

/* Only the first character that is lost is warned of. */
static bool write_line(Diagnostics *diagnostics, const Card *card, Tape *tape, bool *has_warned)
{
    uint8_t characters[CARD_LINE_LIMIT + CHARACTERS_PER_WORD];
    size_t length =
        card->length <= CARD_RECORD
            ? CARD_RECORD
            : MAXIMUM(words_for_characters(card->length) * CHARACTERS_PER_WORD, PRINT_RECORD);
    memset(characters, bcd_to_tape(BCD_BLANK), length);
    for (int i = 0; i < card->length; i++) {
        if (bcd_from_char(card->text[i]) == BCD_NONE && !*has_warned) {
            report_warning(diagnostics, lasting_position(diagnostics->arena, card, i + 1),
                           "the 7090 has no such character; it is read as a blank");
            *has_warned = true;
        }
        characters[i] = bcd_to_tape(bcd_from_char_or_blank(card->text[i]));
    }
    return tape_write(tape, (TapeRecord){characters, length, .is_binary = false});
}

/* NULL, or why it has failed. */
static const char *copy_lines(Diagnostics *diagnostics, CardReader *reader, Tape *tape)
{
    bool has_warned = false;
    for (const Card *card; (card = card_reader_next(reader));) {
        if (reader->line[CARD_LINE_LIMIT - 1] != '\0') /* no shorter line has ever reached it */
            return arena_printf(diagnostics->arena, "line %d has more than %d characters",
                                card->number, CARD_LINE_LIMIT - 1);
        if (!(card->kind == CARD_END_OF_FILE ? tape_write_mark(tape)
                                             : write_line(diagnostics, card, tape, &has_warned)))
            return tape_error(tape);
    }
    if (ferror(reader->stream))
        return strerror(errno);
    return tape_write_mark(tape) ? NULL : tape_error(tape);
}

bool copy_text_to_tape(Diagnostics *diagnostics, const char *path, Tape *tape)
{
    if (!is_to_be_read(path))
        return true;
    CardReader reader = {fopen(path, "r"), .card.file = path};
    const char *failure = reader.stream ? copy_lines(diagnostics, &reader, tape) : strerror(errno);
    if (failure)
        report_error(diagnostics, NOWHERE, "cannot read '%s': %s", path, failure);
    if (reader.stream)
        fclose(reader.stream);
    tape_rewind(tape);
    tape_forget_writing(tape);
    return !failure;
}

static void print_line(TapeRecord record, FILE *out)
{
    while (record.length > 0 && bcd_from_tape(record.characters[record.length - 1]) == BCD_BLANK)
        record.length--;
    for (size_t i = 0; i < record.length; i++)
        putc_unlocked(bcd_to_char(bcd_from_tape(record.characters[i])), out);
    putc_unlocked('\n', out);
}

/* NULL, or why it has failed. The marks at the end of the tape are left out. */
static const char *print_records(Tape *tape, FILE *out)
{
    size_t marks = 0;
    TapeRecord record;
    tape_rewind(tape);
    for (TapeStatus status; (status = tape_read(tape, &record)) != TAPE_END;) {
        if (status == TAPE_FAILED)
            return tape_error(tape);
        if (status == TAPE_MARK) {
            marks++;
            continue;
        }
        if (record.is_binary)
            return "a text file cannot hold binary records; --tape would keep them";
        for (; marks > 0; marks--)
            fputs("~\n", out);
        print_line(record, out);
    }
    return NULL;
}

void copy_tape_to_text(Diagnostics *diagnostics, Tape *tape, const char *path)
{
    OutputFile output = {0};
    const char *failure =
        output_open(&output, path) ? print_records(tape, output.stream) : strerror(errno);
    if (!failure && !output_commit(&output))
        failure = strerror(errno);
    if (failure)
        report_error(diagnostics, NOWHERE, "cannot write '%s': %s", path, failure);
    output_abandon(&output);
}
