/* Buffer pools, and the chains that buffers lie on.
 *
 * A group's buffers are a guarantee and not a limit: a file draws on its group first, and then on
 * the pool's spare buffers. */
#include "runtime/iocs/control_words.h"

static bool fault_on_pool(Runtime *runtime, Address pool, const char *reason)
{
    return fault(runtime, "POOL ERROR: the pool at %05o %s", pool, reason);
}

static bool is_usable_pool(Runtime *runtime, Address pool)
{
    if (pool == 0 || get(runtime, pool, POOL_ITSELF) != pool)
        return fault_on_pool(runtime, pool, "has not been defined");
    return !get(runtime, pool, POOL_IS_JOINED) ||
           fault_on_pool(runtime, pool, "has been joined to another");
}

/* Only a program that has overwritten control words can make a chain that does not end. */
static void append_to_chain(Runtime *runtime, Address owner, Field link, Address buffer)
{
    for (size_t length = 0; get(runtime, owner, link); length++) {
        if (length == CORE_SIZE) {
            fault(runtime, "the control words of the buffer at %05o have been overwritten", owner);
            return;
        }
        owner = get(runtime, owner, link);
        link = BUFFER_NEXT;
    }
    set(runtime, owner, link, buffer);
}

void append_buffer(Runtime *runtime, Address file, Field chain, Address buffer)
{
    set(runtime, buffer, BUFFER_NEXT, 0);
    append_to_chain(runtime, file, chain, buffer);
}

/* The link is cleared, so that even a chain that has been made into a ring comes to an end. */
Address remove_first_buffer(Runtime *runtime, Address file, Field chain)
{
    Address buffer = get(runtime, file, chain);
    if (buffer && buffer < system_end(runtime)) {
        fault(runtime, "the control words of a buffer have been overwritten");
        set(runtime, file, chain, 0);
        return 0;
    }
    if (buffer) {
        set(runtime, file, chain, get(runtime, buffer, BUFFER_NEXT));
        set(runtime, buffer, BUFFER_NEXT, 0);
    }
    return buffer;
}

static void add(Runtime *runtime, Address owner, Field count, int amount)
{
    set(runtime, owner, count, get(runtime, owner, count) + amount);
}

static void put_in_pool(Runtime *runtime, Address pool, Address buffer)
{
    machine_store(runtime->machine, buffer, get(runtime, pool, POOL_FIRST_FREE));
    set(runtime, pool, POOL_FIRST_FREE, buffer);
}

bool define_pool(Runtime *runtime, Address pool, unsigned buffer_count, unsigned buffer_size)
{
    if (pool < system_end(runtime))
        return fault_on_pool(runtime, pool, "lies within the system");
    if (pool + pool_length(buffer_size, buffer_count) > CORE_SIZE)
        return fault_on_pool(runtime, pool, "runs past the end of core");
    if (buffer_size == 0)
        return fault_on_pool(runtime, pool, "has buffers of no words");
    machine_store(runtime->machine, pool, word_make(0, buffer_count, 0, 0));
    machine_store(runtime->machine, pool + 1, word_make(0, buffer_size, 0, pool));
    for (unsigned n = buffer_count; n-- > 0;)
        put_in_pool(runtime, pool, pool + pool_length(buffer_size, n));
    return true;
}

static unsigned buffers_to_be_had(const Runtime *runtime, Address file)
{
    Address group = get(runtime, file, FILE_GROUP);
    return get(runtime, get(runtime, file, FILE_POOL), POOL_SPARE) +
           (group ? get(runtime, group, GROUP_BUFFERS) : 0);
}

/* As under IBM's IOCS, an internal file leaves one buffer unfilled. */
static bool may_take_buffer(const Runtime *runtime, Address file)
{
    return buffers_to_be_had(runtime, file) > get(runtime, file, FILE_IS_INTERNAL);
}

static void charge(Runtime *runtime, Address file, Address buffer, int amount)
{
    if (get(runtime, buffer, BUFFER_WAS_SPARE) || !get(runtime, file, FILE_GROUP))
        add(runtime, get(runtime, file, FILE_POOL), POOL_SPARE, -amount);
    else
        add(runtime, get(runtime, file, FILE_GROUP), GROUP_BUFFERS, -amount);
}

static void charge_to_group_first(Runtime *runtime, Address file, Address buffer)
{
    Address group = get(runtime, file, FILE_GROUP);
    set(runtime, buffer, BUFFER_WAS_SPARE, !group || get(runtime, group, GROUP_BUFFERS) == 0);
    charge(runtime, file, buffer, 1);
}

Address take_buffer(Runtime *runtime, Address file)
{
    Address buffer =
        may_take_buffer(runtime, file)
            ? remove_first_buffer(runtime, get(runtime, file, FILE_POOL), POOL_FIRST_FREE)
            : 0;
    if (buffer) {
        machine_store(runtime->machine, buffer, 0);
        machine_store(runtime->machine, buffer + 1, buffer + BUFFER_HEAD_WORDS);
        charge_to_group_first(runtime, file, buffer);
    }
    return buffer;
}

void free_buffer(Runtime *runtime, Address file, Address buffer)
{
    charge(runtime, file, buffer, -1);
    put_in_pool(runtime, get(runtime, file, FILE_POOL), buffer);
}

void free_chain(Runtime *runtime, Address file, Field chain)
{
    for (size_t n = 0; n < CORE_SIZE && get(runtime, file, chain); n++) {
        Address buffer = remove_first_buffer(runtime, file, chain);
        if (buffer)
            free_buffer(runtime, file, buffer);
    }
}

bool hand_over_buffer(Runtime *runtime, Address from, Address to, Address buffer)
{
    charge(runtime, from, buffer, -1);
    bool has_room = may_take_buffer(runtime, to);
    if (has_room)
        charge_to_group_first(runtime, to, buffer);
    else
        charge(runtime, from, buffer, 1);
    return has_room;
}

bool reserve_buffers(Runtime *runtime, Address pool, Address group)
{
    Address wanted = get(runtime, group, GROUP_BUFFERS), spare = get(runtime, pool, POOL_SPARE);
    if (wanted > spare)
        return fault(runtime,
                     "ATTACH ERROR: a group wants %u buffers, and the pool has %u to spare", wanted,
                     spare);
    set(runtime, pool, POOL_SPARE, spare - wanted);
    return true;
}

void attach_file(Runtime *runtime, Address file, Address pool, Address group)
{
    set(runtime, pool, POOL_IS_IN_USE, true);
    set(runtime, file, FILE_POOL, pool);
    set(runtime, file, FILE_GROUP, group);
    set(runtime, file, FILE_IS_RESERVE, group != 0);
}

void iocs_define(Runtime *runtime)
{
    Word sizes = call_word(runtime, 2);
    define_pool(runtime, word_address(call_word(runtime, 1)), word_address(sizes),
                word_decrement(sizes));
    return_to(runtime, runtime->location + 3);
}

void iocs_join(Runtime *runtime)
{
    Address pool = word_address(call_word(runtime, 1)),
            other = word_decrement(call_word(runtime, 1));
    return_to(runtime, runtime->location + 2);
    if (!is_usable_pool(runtime, pool) || !is_usable_pool(runtime, other))
        return;
    if (other == pool || get(runtime, other, POOL_IS_IN_USE)) {
        fault_on_pool(runtime, other, "is in use, and cannot be joined to another");
    } else if (get(runtime, other, POOL_BUFFER_SIZE) != get(runtime, pool, POOL_BUFFER_SIZE)) {
        fault_on_pool(runtime, other, "has buffers of another size than the one it is to join");
    } else {
        append_to_chain(runtime, pool, POOL_FIRST_FREE, get(runtime, other, POOL_FIRST_FREE));
        add(runtime, pool, POOL_SPARE, (int)get(runtime, other, POOL_SPARE));
        set(runtime, other, POOL_IS_JOINED, true);
    }
}

/* A file that no group's word precedes is immediate: it is opened now, and needs a spare buffer. */
static void attach_listed_file(Runtime *runtime, Word entry, Address pool, Address group)
{
    Address file = file_at(runtime, word_address(entry));
    if (!file)
        return;
    if (get(runtime, file, FILE_IS_UNLOADED) || get(runtime, file, FILE_IS_OPEN)) {
        fault_on_file(runtime, file, "NOT AVAILABLE FOR INITIALIZATION", "it %s",
                      get(runtime, file, FILE_IS_OPEN) ? "is open in another pool"
                                                       : "has been closed for good");
        return;
    }
    attach_file(runtime, file, pool, group);
    if (word_decrement(entry))
        set(runtime, file, FILE_LABEL_ROUTINE, word_decrement(entry));
    if (!group)
        open_file(runtime, file, OPEN_REWINDING);
}

void iocs_attach(Runtime *runtime)
{
    Address pool = word_address(call_word(runtime, 1)), group = 0;
    Address at = word_address(call_word(runtime, 2)), left = word_decrement(call_word(runtime, 2));
    unsigned immediate_needs = 0;
    bool has_total_block = false;
    return_to(runtime, runtime->location + 3);
    if (!is_usable_pool(runtime, pool))
        return;
    for (; left > 0 && at < CORE_SIZE && runtime->status == RUNNING; at++) {
        Word entry = machine_fetch(runtime->machine, at);
        if (word_prefix(entry) >= INTERNAL_GROUP_PREFIX) {
            reserve_buffers(runtime, pool, group = at);
            continue;
        }
        bool is_total_block = get(runtime, word_address(entry), FILE_USAGE) == USAGE_TOTAL_BLOCK;
        immediate_needs += !group && !(is_total_block && has_total_block);
        has_total_block |= is_total_block;
        attach_listed_file(runtime, entry, pool, group);
        left--;
    }
    if (immediate_needs > get(runtime, pool, POOL_SPARE))
        fault(runtime,
              "ATTACH ERROR: the immediate files need %u buffers, and the pool has %u to spare",
              immediate_needs, get(runtime, pool, POOL_SPARE));
}
