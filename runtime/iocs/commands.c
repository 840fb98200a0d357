/* .READ and .WRITE: running a list of commands that look like a data channel's, against the file's
 * buffers. Each command is fetched when its turn comes, so the commands may change one another.
 *
 * A command with N moves nothing. It skips words if the call has no end-of-buffer exit, and locates
 * them if it has one. A buffer that a count has just used up stays current. */
#include "runtime/iocs/control_words.h"

enum { INDIRECT_TAG = 4, N_TAG = 2, COMMAND_LIMIT = 1 << 20 };

/* The MQ's prefix at an end-of-buffer exit. */
enum { PREFIX_END_OF_BUFFER = 2, PREFIX_OUT_OF_BUFFERS = 4 };

typedef struct {
    Runtime *runtime;
    Address file;
    bool is_writing, may_locate;
    Address at;            /* of the command in hand */
    Address normal_return; /* 0 until a TCH has fixed it */
    Word command;
    Address pointer;     /* the word whose address is the command's */
    Address first, next; /* the first word that the command has dealt with, and 1 + the last */
    Address left;        /* in the buffer of that last word */
} Sequence;

static bool ends_list(unsigned operation)
{
    return operation == IOCD || (operation != TCH && operation % 2 == 1);
}

static bool transmits(const Sequence *sequence)
{
    return !(word_tag(sequence->command) & N_TAG);
}

static Address current_buffer(const Sequence *sequence)
{
    return get(sequence->runtime, sequence->file, FILE_CURRENT);
}

static Address words_left(const Sequence *sequence)
{
    Address buffer = current_buffer(sequence);
    Address length = get(sequence->runtime, buffer, BUFFER_LENGTH);
    return buffer ? length - MINIMUM(get(sequence->runtime, buffer, BUFFER_POSITION), length) : 0;
}

static void transmit(Sequence *sequence, Address place, Address count)
{
    Runtime *runtime = sequence->runtime;
    Machine *machine = runtime->machine;
    Address from = sequence->is_writing ? sequence->next : place;
    Address to = sequence->is_writing ? place : sequence->next;
    if (count > 0 && (to < system_end(runtime) || to + count > CORE_SIZE)) {
        fault_on_file(runtime, sequence->file, "ILLEGAL TRANSMIT",
                      "the command at %05o would move words into the system, at %05o", sequence->at,
                      to < system_end(runtime) ? to : 0);
        return;
    }
    for (Address i = 0; i < count; i++)
        machine_store(machine, to + i, machine_fetch(machine, from + i));
    sequence->next = (sequence->next + count) & ADDRESS_MASK;
}

/* Deals with so many words of the current buffer, which has them. */
static void take_words(Sequence *sequence, Address count)
{
    Runtime *runtime = sequence->runtime;
    Address buffer = current_buffer(sequence), position = get(runtime, buffer, BUFFER_POSITION);
    Address place = buffer + BUFFER_HEAD_WORDS + position;
    if (transmits(sequence)) {
        transmit(sequence, place, count);
    } else {
        set(runtime, sequence->pointer, (Field){0, ADDRESS}, place);
        sequence->first = place;
        sequence->next = place + count;
        if (sequence->may_locate)
            set(runtime, buffer, BUFFER_IS_LOCATED, true);
    }
    set(runtime, buffer, BUFFER_POSITION, position + count);
    sequence->left = words_left(sequence);
}

/* IOCD, IOCP and IOCT go on from buffer to buffer, unless they locate. */
static Outcome obey_count(Sequence *sequence, Address count)
{
    while (count > 0 && sequence->runtime->status == RUNNING) {
        Outcome outcome = words_left(sequence) > 0
                              ? GOT_BUFFER
                              : begin_next_buffer(sequence->runtime, sequence->file);
        if (outcome != GOT_BUFFER)
            return outcome;
        if (!current_buffer(sequence))
            continue;
        Address taken = MINIMUM(count, words_left(sequence));
        take_words(sequence, taken);
        count -= taken;
        if (count > 0 && !transmits(sequence) && sequence->may_locate) {
            end_current_buffer(sequence->runtime, sequence->file);
            return END_OF_BUFFER;
        }
    }
    return GOT_BUFFER;
}

static Outcome ensure_buffer(Sequence *sequence)
{
    Outcome outcome = GOT_BUFFER;
    while (outcome == GOT_BUFFER && !current_buffer(sequence))
        outcome = begin_next_buffer(sequence->runtime, sequence->file);
    return outcome;
}

/* IORP and IORT stay within a buffer. A read ignores the count, and replaces it. */
static Outcome obey_record(Sequence *sequence, Address count)
{
    Outcome outcome = ensure_buffer(sequence);
    if (outcome != GOT_BUFFER)
        return outcome;
    count = sequence->is_writing ? MINIMUM(count, words_left(sequence)) : words_left(sequence);
    if (!sequence->is_writing)
        set(sequence->runtime, sequence->at, (Field){0, DECREMENT}, count);
    take_words(sequence, count);
    return GOT_BUFFER;
}

/* IOSP and IOST stay within a buffer too. A write begins a new one if the words do not fit, and
 * with N it only finds the room. */
static Outcome obey_special(Sequence *sequence, Address count)
{
    Runtime *runtime = sequence->runtime;
    if (sequence->is_writing && count > words_left(sequence))
        end_current_buffer(runtime, sequence->file);
    Outcome outcome = ensure_buffer(sequence);
    if (outcome != GOT_BUFFER)
        return outcome;
    Address buffer = current_buffer(sequence), position = get(runtime, buffer, BUFFER_POSITION);
    take_words(sequence, MINIMUM(count, words_left(sequence)));
    if (sequence->is_writing && !transmits(sequence))
        set(runtime, buffer, BUFFER_POSITION, position);
    return GOT_BUFFER;
}

/* A command that goes by a count of 0 can only end the buffer, and leaves the history as it was. */
static Outcome obey_command(Sequence *sequence)
{
    Address count = word_decrement(sequence->command);
    unsigned operation = word_prefix(sequence->command);
    bool is_record = operation == IORP || operation == IORT;
    Outcome outcome = GOT_BUFFER;
    if (is_record)
        outcome = obey_record(sequence, count);
    else if (count > 0)
        outcome = (operation >= IOSP ? obey_special : obey_count)(sequence, count);
    if (outcome == GOT_BUFFER && (is_record || operation == IOCD))
        end_current_buffer(sequence->runtime, sequence->file);
    return outcome;
}

static void fetch_command(Sequence *sequence)
{
    const Machine *machine = sequence->runtime->machine;
    Word command = sequence->command = machine_fetch(machine, sequence->at);
    sequence->pointer = word_tag(command) & INDIRECT_TAG ? word_address(command) : sequence->at;
    sequence->first = sequence->next = word_address(machine_fetch(machine, sequence->pointer));
}

/* A list may loop for as long as it reads, since the end of the file will stop it. */
static Outcome obey_list(Sequence *sequence)
{
    Runtime *runtime = sequence->runtime;
    for (size_t idle = 0; idle < COMMAND_LIMIT && runtime->status == RUNNING; idle++) {
        fetch_command(sequence);
        if (word_prefix(sequence->command) == TCH) {
            if (!sequence->normal_return)
                sequence->normal_return = sequence->at + 1;
            sequence->at = sequence->next;
            continue;
        }
        Outcome outcome = obey_command(sequence);
        if (outcome != GOT_BUFFER || ends_list(word_prefix(sequence->command)))
            return outcome;
        if (!sequence->is_writing && sequence->next != sequence->first)
            idle = 0;
        sequence->at = (sequence->at + 1) & ADDRESS_MASK;
    }
    if (runtime->status == RUNNING)
        fault_on_file(runtime, sequence->file, "ILLEGAL FILE USE", "the commands never end");
    return RUN_HAS_ENDED;
}

/* It is after the first command that ends the list or is a TCH. */
static Address normal_return(const Sequence *sequence)
{
    Address at = sequence->at;
    while (!sequence->normal_return && at < CORE_SIZE) {
        unsigned operation = word_prefix(machine_fetch(sequence->runtime->machine, at++));
        if (operation == TCH || ends_list(operation))
            break;
    }
    return sequence->normal_return ? sequence->normal_return : at;
}

static void record_call(const Sequence *sequence)
{
    Runtime *runtime = sequence->runtime;
    const Machine *machine = runtime->machine;
    Word exits = sequence->is_writing ? 0 : call_word(runtime, 2);
    set_region_word(runtime, REGION_CALL, word_make(0, -(int)runtime->location, 0, 0));
    set_region_word(runtime, REGION_BUFFER_EXIT, call_word(runtime, 1) & DECREMENT);
    set_region_word(runtime, REGION_END_EXIT, exits & ADDRESS);
    set_region_word(runtime, REGION_ERROR_EXIT, exits & DECREMENT);
    set_region_word(runtime, REGION_HISTORY, word_make(0, sequence->left, 0, sequence->next));
    set_region_word(runtime, REGION_FIRST_WORD, sequence->first);
    set_region_word(runtime, REGION_WORD_COUNT, sequence->command & DECREMENT);
    set_region_word(runtime, REGION_INDEXES, word_make(0, machine->index[1], 0, machine->index[2]));
    set_region_word(runtime, REGION_INDICATORS, machine->indicators);
}

static const char *error_name(Outcome errors)
{
    return errors & PARITY_ERROR     ? "parity error (the block is damaged, or of the other mode)"
           : errors & CHECKSUM_ERROR ? "check sum error"
                                     : "block sequence error";
}

static void leave_abnormally(const Sequence *sequence, Outcome outcome)
{
    Runtime *runtime = sequence->runtime;
    Address file = sequence->file, buffer_exit = word_decrement(call_word(runtime, 1));
    unsigned prefix = outcome == END_OF_BUFFER    ? PREFIX_END_OF_BUFFER
                      : outcome == OUT_OF_BUFFERS ? PREFIX_OUT_OF_BUFFERS
                                                  : outcome % END_OF_FILE;
    set_result(runtime, (WordPair){word_make(0, -(int)(sequence->at + 1), 0, sequence->next),
                                   word_make(prefix, -(int)runtime->location, 0,
                                             -(int)normal_return(sequence))});
    if (outcome == END_OF_FILE)
        take_exit(runtime, file, word_address(call_word(runtime, 2)), "end of file");
    else if (outcome < END_OF_FILE)
        take_exit(runtime, file, word_decrement(call_word(runtime, 2)), error_name(outcome));
    else
        take_exit(runtime, file, buffer_exit, "ILLEGAL FILE USE: it has run out of buffers");
}

static void leave(const Sequence *sequence, Outcome outcome)
{
    Runtime *runtime = sequence->runtime;
    if (runtime->status != RUNNING)
        return;
    record_call(sequence);
    if (outcome == GOT_BUFFER) {
        bool has_ended = ends_list(word_prefix(sequence->command)) && !sequence->normal_return;
        runtime->machine->ac = accumulator_from_word(region_word(runtime, REGION_HISTORY));
        return_to(runtime, has_ended ? sequence->at + 1 : normal_return(sequence));
    } else {
        leave_abnormally(sequence, outcome);
    }
    attend_to_reel(runtime, sequence->file);
}

static Sequence begin_sequence(Runtime *runtime, bool is_writing)
{
    Word head = call_word(runtime, 1);
    Sequence sequence = {runtime, file_at(runtime, word_address(head)), is_writing,
                         .may_locate = word_decrement(head) != 0,
                         .at = (runtime->location + (is_writing ? 2 : 3)) & ADDRESS_MASK};
    fetch_command(&sequence);
    return sequence;
}

/* A file that is not open is at its end, and one that goes the other way is left alone. */
static Outcome run_sequence(Sequence *sequence)
{
    Runtime *runtime = sequence->runtime;
    if (!sequence->file)
        return RUN_HAS_ENDED;
    if (!is_active(runtime, sequence->file))
        return sequence->is_writing || is_output(runtime, sequence->file) ? GOT_BUFFER
                                                                          : END_OF_FILE;
    if (is_output(runtime, sequence->file) != sequence->is_writing)
        return GOT_BUFFER;
    release_held_buffers(runtime, sequence->file);
    return obey_list(sequence);
}

void iocs_read(Runtime *runtime)
{
    Sequence sequence = begin_sequence(runtime, false);
    leave(&sequence, run_sequence(&sequence));
}

void iocs_write(Runtime *runtime)
{
    Sequence sequence = begin_sequence(runtime, true);
    Address file = sequence.file;
    Outcome outcome = run_sequence(&sequence);
    if (outcome == GOT_BUFFER && get(runtime, file, FILE_USAGE) == USAGE_TOTAL_BLOCK) {
        if (words_left(&sequence) > 0)
            fault_on_file(runtime, file, "ILLEGAL FILE USE",
                          "it is for total blocks, and the call leaves a buffer part filled");
        end_current_buffer(runtime, file);
    }
    leave(&sequence, outcome);
}

/* The buffers leave the file's chain, and are the program's until it releases them. */
void iocs_read_and_retain(Runtime *runtime)
{
    Sequence sequence = begin_sequence(runtime, false);
    sequence.may_locate = true;
    Outcome outcome = run_sequence(&sequence);
    if (sequence.file && !is_output(runtime, sequence.file))
        set(runtime, sequence.file, FILE_HELD, 0);
    leave(&sequence, outcome);
}

void iocs_release(Runtime *runtime)
{
    Address first = word_address(call_word(runtime, 1)), buffer = first - BUFFER_HEAD_WORDS;
    Address file = file_at(runtime, word_decrement(call_word(runtime, 1)));
    return_to(runtime, runtime->location + 2);
    if (file && get(runtime, buffer, BUFFER_IS_LOCATED) &&
        word_address(machine_fetch(runtime->machine, buffer + 1)) == first)
        free_buffer(runtime, file, buffer & ADDRESS_MASK);
    else if (file)
        fault_on_file(runtime, file, "ILLEGAL FILE USE",
                      "no buffer that it has retained starts at %05o", first);
}
