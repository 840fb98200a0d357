/* Choosing the words of a region, and deciding from each one's past which of its bits to trust. */
#include "emulator/translator/region.h"

#include "emulator/device.h"

#include <stdlib.h>

static Rule rule_for(const Machine *machine, Operation operation, Word word)
{
    static const Rule *const tables[] = {storage_rules, arithmetic_rules, floating_rules,
                                         logic_rules, control_rules};
    if (word_is_sense_instruction(word) && word_tag(word) != 0)
        return (Rule){.flow = FLOW_NEXT}; /* the index decides what it is */
    bool needs_scheduler =
        operation_is_input_output(operation) && !is_plain_channel_test(machine, word);
    if (!operation_is_on_model(operation, machine->model) || needs_scheduler ||
        operation == OP_HTR || operation == OP_STR)
        return (Rule){.flow = FLOW_AWAY};
    for (size_t i = 0; i < COUNT_OF(tables); i++)
        if (tables[i][operation].emit)
            return tables[i][operation];
    return (Rule){.flow = FLOW_NEXT};
}

static void sort_out_bits(Site *site, unsigned marks)
{
    InstructionForm form = instructions[site->operation].form;
    unsigned varying = marks & VARYING_OPERATION ? VARYING_MARKS : marks & VARYING_MARKS;
    site->has_variable_address = varying & VARYING_ADDRESS && form <= FORM_CONVERT;
    site->has_variable_decrement = varying & VARYING_DECREMENT && form == FORM_DECREMENT;
    site->fixed_marks = FIXED_MARKS & ~(varying / VARYING_PER_FIXED);
    if (varying & VARYING_OPERATION)
        site->guarded_bits |= word_make(7, 0, 7, 0);
    if (varying & VARYING_DECREMENT && !site->has_variable_decrement)
        site->guarded_bits |= word_make(0, ADDRESS_MASK, 0, 0);
    if (varying & VARYING_ADDRESS && !site->has_variable_address)
        site->guarded_bits |= ADDRESS_MASK;
}

Site site_executed_by(const Machine *machine, const Site *site)
{
    Word word = machine->core[machine_effective_address(machine, site->word)];
    if (site_is_indirect(site))
        word = machine->core[machine_effective_address(machine, word)];
    Operation operation = instruction_decode(word);
    Site executed = {site->location, word, operation, .rule = rule_for(machine, operation, word)};
    /* What a TXI does depends on where it really stands. */
    if (operation == OP_XEC || operation == OP_TXI)
        executed.rule.emit = NULL;
    return executed;
}

static Site examine(const Machine *machine, Address location)
{
    Word word = machine->core[location];
    Operation operation = instruction_decode(word);
    Site site = {location, word, operation, .rule = rule_for(machine, operation, word)};
    sort_out_bits(&site, machine->marks[location]);
    /* TXI *+1 is no transfer: it neither watches the time nor goes into the history. */
    if (operation == OP_TXI && site.has_variable_address)
        site.rule.flow = FLOW_BRANCH;
    else if (operation == OP_TXI && word_address(word) == location + 1)
        site.rule.flow = FLOW_NEXT;
    else if (operation == OP_XEC)
        site.rule.flow = FLOW_SKIP;
    return site;
}

bool site_is_indexed(const Site *site)
{
    return form_is_indexed(instructions[site->operation].form) && word_tag(site->word) != 0;
}

bool site_is_indirect(const Site *site)
{
    return instruction_is_indirect(site->operation, site->word);
}

bool site_can_fall_through(const Site *site)
{
    return site->rule.flow < FLOW_JUMP;
}

static bool has_constant_address(const Site *site)
{
    return !site->has_variable_address && !site_is_indexed(site) && !site_is_indirect(site);
}

/* The places other than the next word where it is known that it can go. Returns their number. */
static size_t find_targets(const Site *site, Address targets[2])
{
    Flow flow = site->rule.flow;
    if (flow == FLOW_SKIP || flow == FLOW_COMPARE) {
        targets[0] = site->location + 2;
        targets[1] = site->location + 3;
        return flow == FLOW_SKIP ? 1 : 2;
    }
    targets[0] = word_address(site->word);
    return (flow == FLOW_BRANCH || flow == FLOW_JUMP) && has_constant_address(site);
}

const Site *region_site(const Region *region, Address location)
{
    size_t place = region->places[location];
    return place < region->count && region->sites[place].location == location
               ? &region->sites[place]
               : NULL;
}

/* Adds the words from `location` on, for as long as each can lead to the next. */
static void add_run(Region *region, const Frame *frame, const Gateway *gateway, Address location)
{
    for (; location < FIRST_UNTRANSLATED && region->count < REGION_LIMIT; location++) {
        bool has_code = frame->entries[location] != gateway->departures[LEFT_UNTRANSLATED];
        bool is_wanted = region->count == 0 || frame->machine->marks[location] & MARK_EXECUTED;
        if (has_code || !is_wanted || region_site(region, location))
            return;
        region->places[location] = region->count;
        Site *site = &region->sites[region->count++];
        *site = examine(frame->machine, location);
        if (!site_can_fall_through(site))
            return;
    }
}

/* Whether the instruction sets the MQ without reading it. */
static bool overwrites_mq(Operation operation)
{
    return operation == OP_LDQ || operation == OP_FDH || operation == OP_FDP ||
           (operation >= OP_FAD && operation <= OP_USM);
}

/* Whether it neither reads the MQ, nor can pause, nor can change what follows it. */
static bool hides_mq(const Region *region, const Site *site)
{
    static const bool is_harmless[OPERATION_COUNT] = {
        [OP_CLA] = true, [OP_CLS] = true, [OP_CHS] = true, [OP_SSP] = true, [OP_SSM] = true,
        [OP_AXT] = true, [OP_LXA] = true, [OP_LAC] = true, [OP_PAC] = true, [OP_TXI] = true,
    };
    if (site->operation == OP_STO)
        return has_constant_address(site) && !region_site(region, word_address(site->word));
    return is_harmless[site->operation] && site->rule.emit && site->rule.flow == FLOW_NEXT;
}

/* XCA is how a sum becomes a factor, and the product overwrites the other half of the exchange. */
static void find_dead_results(Region *region)
{
    for (size_t i = region->count - 1; i > 0; i--) {
        Site *site = &region->sites[i - 1], *next = site + 1;
        if (next->location != site->location + 1 || site->guarded_bits || next->guarded_bits)
            continue;
        site->ac_is_dead = next->operation == OP_FMP || next->operation == OP_MPY;
        site->mq_is_dead = overwrites_mq(next->operation) ||
                           (next->operation == OP_XCA && next->ac_is_dead) ||
                           (next->mq_is_dead && hides_mq(region, next));
    }
}

static int by_location(const void *a, const void *b)
{
    return (int)((const Site *)a)->location - (int)((const Site *)b)->location;
}

void region_build(Region *region, const Frame *frame, const Gateway *gateway, Address start)
{
    region->count = 0;
    add_run(region, frame, gateway, start);
    region->sites[0].is_entry = true;
    for (size_t i = 0; i < region->count; i++) {
        Address targets[2];
        size_t count = find_targets(&region->sites[i], targets);
        for (const Address *target = targets; target < targets + count; target++) {
            add_run(region, frame, gateway, *target);
            if (region_site(region, *target))
                region->sites[region->places[*target]].is_entry = true;
        }
    }
    qsort(region->sites, region->count, sizeof *region->sites, by_location);
    for (size_t i = 0; i < region->count; i++)
        region->places[region->sites[i].location] = i;
    find_dead_results(region);
}
