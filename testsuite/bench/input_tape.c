/* Puts a job on an input tape as it stands, sources and all, for the peer to compile and run:
 *     input_tape JOB TAPE */
#include "driver/input_tape.h"
#include "common/file.h"

int main(int count, char **arguments)
{
    Arena arena = {0};
    Bytes bytes;
    if (count != 3 || !file_read(&arena, arguments[1], &bytes))
        return 1;
    CardList cards = cards_from_bytes(&arena, arguments[1], bytes.items, bytes.count);
    const Card end_of_file = {CARD_END_OF_FILE, .text = ""};
    PUSH(&arena, cards, end_of_file);
    PUSH(&arena, cards, card_from_text("$IBSYS"));
    PUSH(&arena, cards, card_from_text("$STOP"));
    PUSH(&arena, cards, end_of_file);
    Tape *tape = tape_create(arguments[2], TAPE_FORMAT_P7B);
    bool is_written = tape && write_cards_to_tape(tape, CARDS_OF(cards)) && tape_close(tape);
    arena_free(&arena);
    return !is_written;
}
