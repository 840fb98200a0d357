/* Sharing the work between translated code and the interpreter, and keeping the translations true.
 *
 * The interpreter counts the arrivals at each word, and stops at one that is hot. A region is then
 * translated from there. A store into a part of a word that some region takes as fixed discards the
 * region, and marks that part as varying, so that no later translation relies on it. */
#include "emulator/translator/translator.h"

#include "emulator/device.h"
#include "emulator/translator/region.h"

#include <string.h>

enum {
    /* Few enough cycles that the clock's count of instructions cannot overflow. */
    LONGEST_STAY = CLOCK_CYCLE / 2,
    /* This many failed guards cost about as much as a new translation. */
    MISMATCH_LIMIT = 4096,
};

/* What is kept of a region while its code is in use. */
typedef struct {
    uint16_t location;
    bool is_entry;
} Member;

typedef struct {
    Member *members; /* by rising location */
    size_t count;
} Translation;

struct Translator {
    TranslatorSettings settings;
    TranslatorCounts counts;
    enum { UNPREPARED, READY, REFUSED } state;
    CodeSpace space;
    Gateway gateway;
    Assembler code;
    Arena arena; /* for the translations */
    VECTOR(Translation) translations;
    uint64_t discards, mismatches;
    Frame frame;
    uint16_t uses[CORE_SIZE]; /* how many translations each word is in */
    Region region;
};

void translator_attach(Machine *machine, TranslatorSettings settings)
{
    Translator *translator = NEW_ARRAY(machine->arena, Translator, 1);
    translator->settings = settings;
    translator->code.arena = machine->arena;
    translator->frame.machine = machine;
    machine->translator = translator;
}

void translator_detach(Machine *machine)
{
    if (!machine->translator)
        return;
    code_space_close(&machine->translator->space);
    arena_free(&machine->translator->arena);
    machine->translator = NULL;
}

TranslatorCounts translator_counts(const Machine *machine)
{
    return machine->translator ? machine->translator->counts : (TranslatorCounts){0};
}

/* Translations */

static const uint8_t *no_code(const Translator *translator)
{
    return translator->gateway.departures[LEFT_UNTRANSLATED];
}

/* Begins with an empty code space. Nothing is asked of the host until something is hot. */
static bool start_afresh(Translator *translator)
{
    code_space_close(&translator->space);
    arena_free(&translator->arena);
    memset(&translator->translations, 0, sizeof translator->translations);
    if (translator->state == READY) {
        memset(translator->uses, 0, sizeof translator->uses);
        memset(translator->frame.machine->heat, 0, CORE_SIZE);
    }
    if (!x86_is_host() || !code_space_open(&translator->space, translator->settings.code_size) ||
        !gateway_build(&translator->gateway, &translator->code, &translator->space))
        return false;
    for (Address location = 0; location < CORE_SIZE; location++)
        translator->frame.entries[location] = no_code(translator);
    translator->state = READY;
    return true;
}

static void install(Translator *translator, const uint8_t *origin)
{
    Machine *machine = translator->frame.machine;
    const Region *region = &translator->region;
    Member *members = NEW_ARRAY(&translator->arena, Member, region->count);
    for (size_t i = 0; i < region->count; i++) {
        const Site *site = &region->sites[i];
        members[i] = (Member){site->location, site->is_entry};
        translator->uses[site->location]++;
        machine->marks[site->location] |= site->fixed_marks;
        if (site->is_entry) {
            translator->frame.entries[site->location] =
                x86_address(&translator->code, origin, site->label);
            machine->heat[site->location] = translator->settings.threshold;
        }
    }
    PUSH(&translator->arena, translator->translations, (Translation){members, region->count});
    translator->counts.regions++;
}

static void assemble(Translator *translator, Address start)
{
    region_build(&translator->region, &translator->frame, &translator->gateway, start);
    region_emit(&translator->region, translator->frame.machine, &translator->gateway,
                &translator->code);
}

/* False if the host refuses. */
static bool translate(Translator *translator, Address start)
{
    if (translator->state == READY)
        assemble(translator, start);
    if (translator->state != READY || !code_space_has_room(&translator->space, &translator->code)) {
        if (!start_afresh(translator))
            return false;
        assemble(translator, start);
    }
    const uint8_t *origin = code_space_add(&translator->space, &translator->code);
    if (origin)
        install(translator, origin);
    return origin != NULL;
}

static bool includes(const Translation *translation, Address location)
{
    if (location > translation->members[translation->count - 1].location)
        return false;
    const Member *member = translation->members;
    while (member->location < location)
        member++;
    return member->location == location;
}

/* The words keep their marks. So when a prologue plugs twenty addresses, the first store discards
 * the translation, and the next translation knows of all twenty. */
static void discard(Translator *translator, Translation *translation)
{
    for (size_t i = 0; i < translation->count; i++) {
        Member member = translation->members[i];
        translator->uses[member.location]--;
        if (member.is_entry) {
            translator->frame.entries[member.location] = no_code(translator);
            translator->frame.machine->heat[member.location] = 0;
        }
    }
    *translation = LAST(translator->translations);
    translator->translations.count--;
    translator->discards++;
}

static void discard_all_with(Translator *translator, Address location)
{
    for (size_t i = translator->translations.count; i-- > 0 && translator->uses[location] > 0;)
        if (includes(&translator->translations.items[i], location))
            discard(translator, &translator->translations.items[i]);
}

void translator_notice_store(Machine *machine, Address address, unsigned fixed_marks)
{
    Translator *translator = machine->translator;
    uint8_t *marks = &machine->marks[address];
    /* Most likely another program is being laid over one that is done with. */
    if (!translator || (fixed_marks == FIXED_MARKS && translator->uses[address] == 0)) {
        *marks &= MARK_DECODED;
        return;
    }
    discard_all_with(translator, address);
    *marks = (*marks & ~fixed_marks) | fixed_marks * VARYING_PER_FIXED;
}

/* The region begins at the word, so that what its guard expects is what holds now. */
static void translate_again(Translator *translator, Address location)
{
    discard_all_with(translator, location);
    if (!translate(translator, location))
        translator->state = REFUSED;
}

/* Running */

static bool can_translate(const Machine *machine)
{
    return machine->translator->state != REFUSED && !machine->transfer_trap_mode &&
           machine->address_mask == ADDRESS_MASK;
}

/* The code for where the machine stands, or NULL. */
static const uint8_t *find_code(Translator *translator)
{
    Machine *machine = translator->frame.machine;
    Address location = machine->instruction_counter & ADDRESS_MASK;
    if (!can_translate(machine) || location >= FIRST_UNTRANSLATED ||
        !machine_warm(machine, location, translator->settings.threshold))
        return NULL;
    bool has_code =
        translator->state == READY && translator->frame.entries[location] != no_code(translator);
    if (has_code || translate(translator, location))
        return translator->frame.entries[location];
    translator->state = REFUSED;
    return NULL;
}

static Departure run_code(Translator *translator, const uint8_t *code)
{
    Frame *frame = &translator->frame;
    Machine *machine = frame->machine;
    uint64_t left = machine->pause > machine->cycles ? machine->pause - machine->cycles : 0;
    Clock start = frame->clock = -(Clock)MINIMUM(left, LONGEST_STAY) * CLOCK_CYCLE;
    Departure departure = translator->gateway.enter(frame, code);
    uint64_t time = frame->clock - start;
    machine->cycles += time / CLOCK_CYCLE;
    machine->instructions += time % CLOCK_CYCLE;
    translator->counts.instructions += time % CLOCK_CYCLE;
    machine->instruction_counter = departure < LEFT_FOR_STEP ? frame->address : frame->location;
    return departure;
}

/* After this, translated code may store into the word without more ado. */
static void forget_decoding(Machine *machine, Address address)
{
    machine->decoded[address & ADDRESS_MASK].handler = 0;
    machine->marks[address & ADDRESS_MASK] &= ~MARK_DECODED;
}

/* Whether the interpreter has stopped for a reason that the scheduler must hear of. */
static bool is_final(const Machine *machine, Stop stop)
{
    return stop.reason != STOP_DEADLINE || machine->io.held.operation != OP_NONE ||
           (!machine->has_only_stepped && machine->cycles >= machine->pause);
}

/* The slow path. Sets `*code` to where translated code may go on from it, or to NULL. */
static Stop step(Translator *translator, Departure departure, const uint8_t **code)
{
    const Frame *frame = &translator->frame;
    Machine *machine = frame->machine;
    Address location = machine->instruction_counter;
    uint64_t discards = translator->discards;
    if (departure == LEFT_FOR_STEP) {
        forget_decoding(machine, frame->address);
        forget_decoding(machine, frame->address + 1);
    } else if (++translator->mismatches % MISMATCH_LIMIT == 0) {
        translate_again(translator, location);
    }
    Stop stop = interpret_next(machine);
    if (machine->marks[location] & VARYING_MARKS)
        forget_decoding(machine, location);
    bool resumes = machine->instruction_counter == location + 1 &&
                   translator->discards == discards && can_translate(machine);
    *code = resumes ? frame->resumption : NULL;
    return stop;
}

static Stop interpret_until_hot(Machine *machine)
{
    machine->hot_threshold = can_translate(machine) ? machine->translator->settings.threshold : 0;
    Stop stop = interpret(machine);
    machine->hot_threshold = 0;
    return stop;
}

Stop translator_run(Machine *machine)
{
    Translator *translator = machine->translator;
    for (const uint8_t *code = NULL;;) {
        Stop stop = {.reason = STOP_DEADLINE};
        machine->has_only_stepped = false;
        if (code || (code = find_code(translator))) {
            Departure departure = run_code(translator, code);
            code = NULL;
            if (departure == LEFT_UNTRANSLATED)
                continue;
            if (departure != LEFT_ON_TIME)
                stop = step(translator, departure, &code);
        } else {
            stop = interpret_until_hot(machine);
        }
        if (is_final(machine, stop))
            return stop;
    }
}
