/* Emitting a region: its words in their order, the jumps between them, and the ways out.
 *
 * Time is added up here, and reaches CLOCK only where paths part or meet. Like the interpreter, the
 * code looks at the time at each transfer that is taken, so both pause at the same instruction. */
#include "emulator/translator/emitter.h"

/* So that it always fits in an instruction. */
#define MOST_UNCOUNTED (400 * CLOCK_CYCLE)

Label jump_ahead_if(Emitter *e, Condition condition)
{
    Label label = x86_label(e->code);
    x86_jump_if(e->code, condition, label);
    return label;
}

void land(Emitter *e, Label label)
{
    x86_bind(e->code, label);
}

void begin_rare_case(Emitter *e, Condition condition)
{
    Label start = jump_ahead_if(e, condition);
    e->code->section = RARE_PATH;
    land(e, start);
}

void end_rare_case(Emitter *e, Label sequel)
{
    x86_jump_if(e->code, ALWAYS, sequel);
    e->code->section = COMMON_PATH;
}

void end_rare_case_here(Emitter *e)
{
    Label sequel = x86_label(e->code);
    end_rare_case(e, sequel);
    land(e, sequel);
}

static void leave_if(Emitter *e, Condition condition, Departure departure)
{
    if (!e->slow_paths[departure])
        e->slow_paths[departure] = x86_label(e->code);
    x86_jump_if(e->code, condition, e->slow_paths[departure]);
}

void slow_path_if(Emitter *e, Condition condition)
{
    leave_if(e, condition, LEFT_FOR_STEP);
}

void mismatch_if(Emitter *e, Condition condition)
{
    leave_if(e, condition, LEFT_ON_MISMATCH);
}

void slow_path_if_late(Emitter *e)
{
    emit_from(e, ADD, RAX, CLOCK, e->uncounted);
    slow_path_if(e, IF_NOT_NEGATIVE);
}

/* Leaves the flags alone. */
static void advance_clock(Emitter *e, Clock time)
{
    if (time != 0)
        emit(e, LEA, CLOCK, memory(CLOCK, time, sizeof time));
}

static void count_time(Emitter *e)
{
    advance_clock(e, e->uncounted);
    e->uncounted = 0;
}

/* Jumps */

static const Site *entry_at(const Emitter *e, Operand target)
{
    const Site *site = target.kind == IMMEDIATE ? region_site(e->region, target.value) : NULL;
    return site && site->is_entry ? site : NULL;
}

/* Regions are chained through the table of entries, so no code is ever patched. */
static void jump_to_y(Emitter *e)
{
    x86_jump_through(e->code, element(IN_FRAME(entries[0]), Y));
}

static void go_on_at(Emitter *e, Address location)
{
    count_time(e);
    emit_with(e, MOV, Y, location);
    jump_to_y(e);
}

void skip_if(Emitter *e, Condition condition, unsigned words)
{
    Address target = e->site->location + 1 + words;
    const Site *entry = entry_at(e, immediate(target));
    count_time(e);
    if (entry) {
        x86_jump_if(e->code, condition, entry->label);
    } else {
        Label not_taken = jump_ahead_if(e, opposite(condition));
        go_on_at(e, target);
        land(e, not_taken);
    }
}

/* A Jump is handled as one number, with its origin in the low half. */
static void remember_transfer(Emitter *e)
{
    Operand jump = immediate(e->y.value << 16 | e->site->location);
    if (e->y.kind != IMMEDIATE) {
        jump = RDX;
        emit_from(e, SHL, jump, Y, 16);
        emit_with(e, OR, jump, e->site->location);
    }
    emit(e, CMP, IN_MACHINE(last_jump), jump);
    Label is_repeat = jump_ahead_if(e, IF_EQUAL);
    emit(e, MOV, IN_MACHINE(last_jump), jump);
    emit_from(e, AND, RAX, IN_MACHINE(history_count), HISTORY_SIZE - 1);
    emit(e, MOV, element(IN_MACHINE(history[0]), RAX), jump);
    emit_with(e, ADD, IN_MACHINE(history_count), 1);
    land(e, is_repeat);
}

static void transfer(Emitter *e)
{
    const Site *entry = entry_at(e, e->y);
    if (e->machine->keeps_history)
        remember_transfer(e);
    emit_with(e, ADD, CLOCK, e->uncounted);
    if (entry)
        x86_jump_if(e->code, IF_NEGATIVE, entry->label);
    emit(e, MOV, Y, e->y);
    x86_jump_if(e->code, entry ? ALWAYS : IF_NOT_NEGATIVE, e->departures[LEFT_ON_TIME]);
    if (!entry)
        jump_to_y(e);
}

void transfer_if(Emitter *e, Condition condition)
{
    if (condition == ALWAYS) {
        transfer(e);
        return;
    }
    Label not_taken = jump_ahead_if(e, opposite(condition));
    transfer(e);
    land(e, not_taken);
}

/* Words */

static void emit_guards(Emitter *e)
{
    const Site *site = e->site;
    if (site->guarded_bits) {
        emit_from(e, XOR, RAX, core_at(immediate(site->location)), site->word);
        emit_with(e, TEST, RAX, site->guarded_bits);
        mismatch_if(e, IF_NOT_ZERO);
    }
    if (site->rule.emit && site_has_modal_tag(site)) {
        emit_with(e, CMP, IN_MACHINE(multiple_tag_mode), e->machine->multiple_tag_mode);
        mismatch_if(e, IF_NOT_EQUAL);
    }
}

/* The interpreter counts its instruction itself. So the clock is made right on the way out, and is
 * put back on the way in by what the code that follows has yet to count. */
static void emit_slow_path(Emitter *e, Departure departure, Clock uncounted_before)
{
    Label resumption = x86_label(e->code);
    bool resumes = site_can_fall_through(e->site);
    e->code->section = RARE_PATH;
    land(e, e->slow_paths[departure]);
    advance_clock(e, uncounted_before);
    emit(e, MOV, Y, e->y);
    emit_with(e, MOV, RDI, e->site->location);
    emit(e, resumes ? LEA : MOV, RDX, resumes ? at_label(resumption) : immediate(0));
    x86_jump_if(e->code, ALWAYS, e->departures[departure]);
    if (resumes) {
        land(e, resumption);
        if (e->ac_is_short) {
            emit_with(e, MOV, Y, e->site->location + 1);
            emit_with(e, CMP, AC, MAGNITUDE_MASK);
            x86_jump_if(e->code, IF_ABOVE, e->departures[LEFT_UNTRANSLATED]);
        }
        advance_clock(e, -e->uncounted);
        end_rare_case_here(e);
    }
    e->code->section = COMMON_PATH;
    e->slow_paths[departure] = 0;
}

static Clock time_of(const Machine *machine, const Site *site)
{
    unsigned cycles = MAXIMUM(instructions[site->operation].cycles, machine->least_cycles);
    return (cycles + site_is_indirect(site)) * CLOCK_CYCLE + 1;
}

void emit_in_place(Emitter *e, const Site *site)
{
    e->uncounted += time_of(e->machine, site);
    e->site = site;
    emit_guards(e);
    if (site->rule.emit) {
        find_address(e);
        site->rule.emit(e, site->rule.variant);
    } else {
        e->y = immediate(0);
        slow_path_if(e, ALWAYS);
    }
}

static void emit_site(Emitter *e, const Site *site)
{
    if (site->is_entry || e->uncounted > MOST_UNCOUNTED)
        count_time(e);
    if (site->is_entry) {
        land(e, site->label);
        e->ac_is_short = false;
    }
    Clock uncounted_before = e->uncounted;
    emit_in_place(e, site);
    for (Departure departure = LEFT_FOR_STEP; departure < DEPARTURE_COUNT; departure++)
        if (e->slow_paths[departure])
            emit_slow_path(e, departure, uncounted_before);

    if (!site_can_fall_through(site))
        e->uncounted = 0;
    else if (!region_site(e->region, site->location + 1))
        go_on_at(e, site->location + 1);
}

void region_emit(Region *region, const Machine *machine, const Gateway *gateway, Assembler *code)
{
    Emitter emitter = {code, machine, .region = region};
    x86_begin(code);
    emitter.index_by_tag = x86_label_elsewhere(code, gateway->index_by_tag);
    for (Departure departure = 0; departure < DEPARTURE_COUNT; departure++)
        emitter.departures[departure] = x86_label_elsewhere(code, gateway->departures[departure]);
    for (size_t i = 0; i < region->count; i++)
        if (region->sites[i].is_entry)
            region->sites[i].label = x86_label(code);
    for (size_t i = 0; i < region->count; i++)
        emit_site(&emitter, &region->sites[i]);
}
