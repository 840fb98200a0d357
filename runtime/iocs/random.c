/* Random IOCS. The program asks for the beta records, on disk, that go with an alpha record of its
 * own, and IOCS calls its processing routine with them and then writes them back.
 *
 * The disk takes no time, so each request is carried out before .RANRE returns. That is one of the
 * orders that IBM's could take, and it is in sequence. The queue is therefore never full, and no
 * record is ever waiting: the words that .RANCA and .RANFL point to stay zero. */
#include "runtime/iocs/control_words.h"

enum { BETA_LIMIT = CALLBACK_WORD_LIMIT - 1, BETA_WORDS = 3, REQUEST_NUMBER = 1 };
enum { PREFIX_IS_NEW = 4, PREFIX_IS_DEPENDENT = 1, TAG_IS_FULL_TRACK = 2 };
/* The returns of the program's error routine. */
enum { REJECT_RECORD = 1, NULLIFY_REQUEST, RECORD_IS_REPLACED };

typedef struct {
    DriveNumber drive;
    DiskPlace place;
    Address buffer, routine;
    bool is_new, is_dependent;
    enum { WANTED, IN_CORE, FINISHED } state;
} Beta;

struct RandomRequest {
    Address alpha, error_routine, record_length;
    Beta betas[BETA_LIMIT];
    size_t count;
    bool is_in_error_routine, is_nullified;
};

void iocs_random_define(Runtime *runtime)
{
    Address area = word_decrement(call_word(runtime, 1));
    Word sizes = call_word(runtime, 3);
    return_to(runtime, runtime->location + 4);
    if (area < system_end(runtime) || word_address(sizes) == 0 ||
        area + word_decrement(sizes) * (word_address(sizes) + 1) + 1 > CORE_SIZE)
        fault(runtime, "POOL ERROR: the holding area at %05o does not fit in the program's core",
              area);
    set_region_word(runtime, REGION_HOLDING_AREA, area);
    set_region_word(runtime, REGION_HOLDING_SIZES, sizes);
}

/* Three words of the call: what points to the unit, the track, and the record's address. */
static bool take_place(Runtime *runtime, int offset, Beta *beta)
{
    enum { TRACK_DIGITS = 4 };
    Address pointer = word_address(call_word(runtime, offset));
    Word track = call_word(runtime, offset + 1);
    beta->drive = device_of_unit_block(word_address(machine_fetch(runtime->machine, pointer)));
    beta->place = (DiskPlace){word_is_negative(track) ? 0 : track, call_word(runtime, offset + 2)};
    for (size_t i = CHARACTERS_PER_WORD - TRACK_DIGITS;
         word_is_negative(track) && i < CHARACTERS_PER_WORD; i++)
        beta->place.track = 10 * beta->place.track + bcd_get(&track, i) % 10;
    beta->state = WANTED;
    return (beta->drive != NO_DRIVE && !is_system_stream(beta->drive)) ||
           fault(runtime, "the word at %05o does not point to a unit that can be a disk", pointer);
}

static bool take_request(Runtime *runtime, RandomRequest *request)
{
    Word sizes = region_word(runtime, REGION_HOLDING_SIZES);
    Address area = word_address(region_word(runtime, REGION_HOLDING_AREA));
    if (runtime->iocs.request)
        return fault(runtime, "BETA REQUESTS UNSERVICED: a processing routine has made a request");
    if (request->count > MINIMUM(word_decrement(sizes), BETA_LIMIT))
        return fault(runtime,
                     "BETA REQUESTS UNSERVICED: %zu records are asked for, and .RANDE has "
                     "given room for %u",
                     request->count, MINIMUM(word_decrement(sizes), BETA_LIMIT));
    request->record_length = word_address(sizes);
    for (size_t i = 0; i < request->count; i++) {
        int offset = 3 + BETA_WORDS * (int)i;
        Word first = call_word(runtime, offset);
        request->betas[i] = (Beta){.buffer = area + 2 + i * (request->record_length + 1),
                                   .routine = word_decrement(first),
                                   .is_new = word_prefix(first) & PREFIX_IS_NEW,
                                   .is_dependent = word_prefix(first) & PREFIX_IS_DEPENDENT};
        if (word_tag(first) & TAG_IS_FULL_TRACK)
            return fault(runtime, "x7090's disks cannot be read a full track at a time");
        if (!take_place(runtime, offset, &request->betas[i]))
            return false;
    }
    return true;
}

static void report_missing_record(Runtime *runtime, RandomRequest *request, Beta *beta)
{
    Word words[] = {request->alpha, word_make(0, beta - request->betas + 1, 0, REQUEST_NUMBER)};
    if (!request->error_routine) {
        fault(runtime, "track %llu has no record %s, and the call gives no error routine",
              (unsigned long long)beta->place.track, NAME_OF(beta->place.address));
        return;
    }
    request->is_in_error_routine = true;
    int taken =
        call_program(runtime, (Callback){request->error_routine, 4, runtime->machine->index[2],
                                         words, COUNT_OF(words)});
    request->is_in_error_routine = false;
    request->is_nullified = taken == NULLIFY_REQUEST;
    if (taken != RECORD_IS_REPLACED)
        beta->state = FINISHED;
}

static void fetch_record(Runtime *runtime, RandomRequest *request, Beta *beta)
{
    while (beta->state == WANTED && runtime->status == RUNNING) {
        if (beta->is_new ||
            disk_read(runtime, beta->drive, beta->place, beta->buffer, request->record_length))
            beta->state = IN_CORE;
        else if (runtime->status == RUNNING)
            report_missing_record(runtime, request, beta);
    }
}

/* An independent record is processed alone, and the dependent ones together. */
static bool goes_with(const Beta *beta, const Beta *first)
{
    return beta->state != FINISHED &&
           (beta == first || (beta->is_dependent && first->is_dependent));
}

/* If the routine replaces any of the records, none is written and the routine is called again. */
static void process_group(Runtime *runtime, RandomRequest *request, Beta *first)
{
    Word words[CALLBACK_WORD_LIMIT] = {word_make(0, request->alpha, 0, REQUEST_NUMBER)};
    Beta *group[BETA_LIMIT];
    size_t count = 0;
    for (Beta *beta = first; beta < request->betas + request->count && !request->is_nullified;
         beta++) {
        if (goes_with(beta, first))
            fetch_record(runtime, request, beta);
        if (goes_with(beta, first)) {
            group[count++] = beta;
            words[count] = word_make(0, beta - request->betas + 1, 0, beta->buffer);
        }
    }
    if (count == 0 || request->is_nullified || runtime->status != RUNNING)
        return;
    words[count] |= SIGN_BIT;
    Callback callback = {group[0]->routine, 4, address_complement(CALLBACK + count + 1), words,
                         count + 1};
    if (!call_program(runtime, callback))
        return;
    for (size_t i = 0; i < count; i++)
        if (group[i]->state == WANTED)
            return;
    for (size_t i = 0; i < count; i++) {
        group[i]->state = FINISHED;
        if (word_tag(words[1 + i]) == 0)
            disk_write(runtime, group[i]->drive, group[i]->place, group[i]->buffer,
                       request->record_length);
    }
}

void iocs_random_request(Runtime *runtime)
{
    RandomRequest request = {word_address(call_word(runtime, 1)),
                             word_address(call_word(runtime, 2)),
                             .count = word_decrement(call_word(runtime, 1))};
    return_to(runtime, runtime->location + (request.count ? 3 + BETA_WORDS * request.count : 2));
    if (request.count == 0 || !take_request(runtime, &request))
        return;
    runtime->iocs.request = &request;
    for (Beta *beta = request.betas; beta < request.betas + request.count; beta++)
        while (beta->state != FINISHED && !request.is_nullified && runtime->status == RUNNING)
            process_group(runtime, &request, beta);
    runtime->iocs.request = NULL;
}

/* From the error routine it does not return. */
void iocs_random_replace(Runtime *runtime)
{
    enum { ERROR_CALL_WORDS = 2 };
    RandomRequest *request = runtime->iocs.request;
    Word which = call_word(runtime, 1);
    if (!request || word_address(which) != REQUEST_NUMBER ||
        word_decrement(which) - 1 >= request->count)
        fault(runtime, "INVALID REQ IDENTIFIER: no such record is being processed");
    else if (take_place(runtime, 2, &request->betas[word_decrement(which) - 1]))
        return_to(runtime, request->is_in_error_routine
                               ? CALLBACK + ERROR_CALL_WORDS + RECORD_IS_REPLACED
                               : runtime->location + 2 + BETA_WORDS);
}

void iocs_random_close(Runtime *runtime)
{
    save_disks(runtime);
}
