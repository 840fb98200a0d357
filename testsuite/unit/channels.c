/* The channels and the devices, driven by small programs. Commands lie at 0200, and data at 0300.
 */
#include "common/bcd.h"

#include "testsuite/unit/program.h"

#include <string.h>

enum { COMMANDS = 0200, DATA = 0300, A1 = 01201, A1_BINARY = 01221, ON_A = 01000 };

#define C(command, address, count) word_make(command, count, 0, address)

typedef struct {
    Arena arena;
    Machine *machine;
    Tape *tape; /* on A1 */
    Attendant attendant;
    Cards hopper;
    uint16_t punched[CARD_COLUMNS];
    char printed[1024], complaint[256];
} Room;

static void complain(void *context, const char *message)
{
    Room *room = context;
    snprintf(room->complaint, sizeof room->complaint, "%s", message);
}

static const Card *read_card(void *context)
{
    Room *room = context;
    return room->hopper.count ? (room->hopper.count--, room->hopper.items++) : NULL;
}

static bool punch_card(void *context, const uint16_t punches[CARD_COLUMNS])
{
    Room *room = context;
    memcpy(room->punched, punches, sizeof room->punched);
    return true;
}

static bool print_line(void *context, const uint8_t *codes, size_t length)
{
    char *text = strchr(((Room *)context)->printed, '\0');
    while (length > 1 && codes[length - 1] == BCD_BLANK)
        length--;
    for (size_t i = 0; i < length; i++)
        *text++ = bcd_to_char(codes[i]);
    *text = '\n';
    return true;
}

/* The tape has three binary records, of the words 1-3, 4-6 and 7-9, and a mark. */
static void open_room(Room *room)
{
    room->machine = machine_create(&room->arena, MODEL_7094);
    room->attendant = (Attendant){room, complain, read_card, punch_card, .print_line = print_line};
    room->machine->io.attendant = &room->attendant;
    assert_true(drives_mount(&room->machine->drives, DRIVE('A', 1), NULL, TAPE_FORMAT_P7B));
    room->tape = room->machine->drives.drive[DRIVE('A', 1)].tape;
    for (uint8_t word = 1; word < 10; word += 3) {
        uint8_t characters[18] = {[5] = word, [11] = word + 1, [17] = word + 2};
        assert_true(tape_write(room->tape, (TapeRecord){characters, 18, .is_binary = true}));
    }
    assert_true(tape_write_mark(room->tape));
    tape_rewind(room->tape);
}

#define ROOM_TEST(name)                                                                            \
    static void name##_in(Room *room, Machine *machine);                                           \
    TEST(name)                                                                                     \
    {                                                                                              \
        Room room = {0};                                                                           \
        open_room(&room);                                                                          \
        name##_in(&room, room.machine);                                                            \
        drives_unmount_all(&room.machine->drives, &(Diagnostics){.arena = &room.arena});           \
        arena_free(&room.arena);                                                                   \
    }                                                                                              \
    static void name##_in(Room *room __attribute__((unused)), Machine *machine)

#define TRANSFER(machine, select, ...)                                                             \
    do {                                                                                           \
        PUT(machine, COMMANDS, __VA_ARGS__);                                                       \
        assert_halts_at(RUN(machine, select, I(RCHA, COMMANDS), I(TCOA, 0102), I(HPR, 0)), 0103);  \
    } while (0)

#define assert_data(machine, ...)                                                                  \
    assert_memory_equal(&(machine)->core[DATA], ((Word[]){__VA_ARGS__}),                           \
                        sizeof((Word[]){__VA_ARGS__}))

ROOM_TEST(counts_go_across_records)
{
    TRANSFER(machine, I(RDS, A1_BINARY), C(IOCP, DATA, 2), C(IOCD, DATA + 3, 3));
    assert_data(machine, 1, 2, 0, 3, 4, 5, 0);
    assert_int_equal(tape_record_count(room->tape), 2);
}

ROOM_TEST(record_commands_end_with_the_record)
{
    TRANSFER(machine, I(RDS, A1_BINARY), C(IORP, DATA, 1), C(IOSP, DATA + 1, 9),
             C(IOSP, DATA + 4, 1), C(IORT, DATA + 5, 9));
    assert_data(machine, 1, 4, 5, 6, 7, 8, 9, 0);
    assert_halts_at(RUN(machine, I(SCHA, DATA), I(HPR, 0)), 0101);
    assert_data(machine, C(IORT, DATA + 7, COMMANDS + 4));
}

ROOM_TEST(commands_transfer_skip_and_are_indirect)
{
    PUT(machine, 0250, C(IOCP, DATA, 4) | word_make(0, 0, COMMAND_NO_STORE_TAG, 0),
        C(IOCD, 0252, 1) | word_make(0, 0, COMMAND_INDIRECT_TAG, 0), DATA + 1);
    TRANSFER(machine, I(RDS, A1_BINARY), C(TCH, 0250, 0));
    assert_data(machine, 0, 5, 0);
}

ROOM_TEST(load_channel_waits_for_its_turn)
{
    PUT(machine, COMMANDS, C(IOCT, DATA, 1), C(IOST, DATA + 2, 9), C(IOCD, DATA + 5, 1));
    assert_halts_at(RUN(machine, I(RDS, A1_BINARY), I(RCHA, COMMANDS), I(LCHA, COMMANDS + 1),
                        I(LCHA, COMMANDS + 2), I(IOT, 0), I(HTR, 0), I(LCHA, COMMANDS), I(IOT, 0),
                        I(HPR, 0)),
                    0110);
    assert_data(machine, 1, 0, 2, 3, 0, 4);
}

ROOM_TEST(writing_makes_records_in_either_mode)
{
    TapeRecord record;
    PUT(machine, DATA, bcd_from_name("A0 1-Z"), 2, 3);
    TRANSFER(machine, I(WRS, A1), C(IORP, DATA, 1), C(IOCP, DATA, 1), C(IOCD, DATA + 1, 2));
    tape_rewind(room->tape);
    assert_int_equal(tape_read(room->tape, &record), TAPE_RECORD);
    assert_false(record.is_binary);
    assert_memory_equal(record.characters, ((uint8_t[]){061, 012, 020, 01, 040, 031}), 6);
    assert_int_equal(tape_read(room->tape, &record), TAPE_RECORD);
    assert_int_equal(record.length, 18);
    assert_int_equal(tape_read(room->tape, &record), TAPE_END);
}

ROOM_TEST(the_indicators_tell_of_marks_parity_and_the_load_point)
{
    TRANSFER(machine, I(RDS, A1), C(IOCD, DATA, 99));
    assert_halts_at(RUN(machine, I(TRCA, 0102), 0, I(TEFA, 0104), 0, I(TRCA, 0), I(TEFA, 0),
                        I(BSF, A1), I(TCOA, 0107), I(BTT, ON_A), 0, I(BSF, A1), I(TCOA, 0113),
                        I(BTT, ON_A), I(HPR, 0)),
                    0115);
}

ROOM_TEST(a_reel_has_an_end)
{
    PUT(machine, COMMANDS, C(IOCD, 0, 077777));
    PUT(machine, START, I(SDN, A1), I(WRS, A1_BINARY), I(RCHA, COMMANDS), I(TCOA, 0103),
        I(ETT, ON_A), I(HPR, 0), I(TRA, 0101));
    machine->instruction_counter = START;
    machine->deadline = 10L * CYCLE_LIMIT;
    assert_halts_at(machine_run(machine), 0105);
    assert_int_equal(tape_record_count(room->tape), 30);
}

ROOM_TEST(a_trap_ends_an_idle_loop)
{
    PUT(machine, 013, I(TTR, 0400));
    PUT(machine, COMMANDS, C(IORT, DATA, 9), 1);
    assert_halts_at(
        RUN(machine, I(ENB, COMMANDS + 1), I(RDS, A1_BINARY), I(RCHA, COMMANDS), I(TRA, 0103)),
        0400);
    assert_int_equal(machine->core[012], word_make(0, 1, 0, 0103));
    assert_in_range(machine->cycles, 16000, 18000);
}

ROOM_TEST(a_trap_waits_until_one_instruction_after_it_is_enabled)
{
    TRANSFER(machine, I(RDS, A1_BINARY), C(IOCD, DATA, 99), 1);
    PUT(machine, 013, I(STL, DATA));
    assert_halts_at(RUN(machine, I(ENB, COMMANDS + 1), I(NOP, 0), I(NOP, 0), I(HPR, 0)), 0103);
    assert_int_equal(machine->core[012], word_make(0, 4, 0, 0102));
    assert_data(machine, 0102);
}

ROOM_TEST(channels_work_at_the_same_time)
{
    assert_true(drives_mount(&machine->drives, DRIVE('H', 10), NULL, TAPE_FORMAT_SIMH));
    PUT(machine, COMMANDS, C(IOCD, DATA, 1));
    assert_halts_at(RUN(machine, I(WRS, 010232), I(RCHH, COMMANDS), I(RDS, A1_BINARY),
                        I(RCHA, COMMANDS), I(TCNH, 0), I(TCNA, 0), I(HPR, 0)),
                    0106);
    assert_int_equal(tape_record_count(machine->drives.drive[DRIVE('H', 10)].tape), 1);
    assert_in_range(machine->cycles, 16000, 18000);
}

ROOM_TEST(the_timer_counts_and_traps)
{
    machine_install_timer(machine);
    PUT(machine, 5, MAGNITUDE_MASK - 59, 0, I(TTR, 0400));
    PUT(machine, COMMANDS, 0400000);
    assert_halts_at(RUN(machine, I(ENB, COMMANDS), I(TRA, 0101)), 0400);
    assert_in_range(machine->cycles, 499000, 501000);
}

ROOM_TEST(cards_are_read_and_punched_by_rows)
{
    static const Card card = {CARD_TEXT, .length = 2, .text = "9A"};
    room->hopper = (Cards){&card, 1};
    TRANSFER(machine, I(RDS, ON_A + SELECT_READER), C(IOCD, DATA, 48));
    assert_true(machine->io.channels[0].end_of_file);
    assert_data(machine, SIGN_BIT, 0);
    assert_int_equal(machine->core[DATA + 22], SIGN_BIT >> 1);
    TRANSFER(machine, I(WRS, ON_A + SELECT_PUNCH), C(IOCD, DATA, 24));
    assert_memory_equal(room->punched, ((uint16_t[]){1, 04400, 0}), 6);
}

ROOM_TEST(the_printer_has_a_carriage_and_a_right_side)
{
    Word select = I(WRS, ON_A + SELECT_PRINTER), load = I(RCHA, COMMANDS);
    PUT(machine, COMMANDS, C(IOCD, DATA, 24));
    PUT(machine, DATA, SIGN_BIT);
    assert_halts_at(RUN(machine, select, I(SPR, ON_A + 1), load, select, I(SPR, ON_A + 3), load,
                        select, I(SPR, ON_A + 9), load, I(HPR, 0)),
                    0111);
    assert_string_equal(room->printed, arena_printf(&room->arena, "19\n \n 9%72s\n", "9"));
}

ROOM_TEST(the_printer_echoes_its_digits)
{
    Word line[46] = {[0] = 1, [2] = 6, [12] = 2};
    put_words(machine, DATA, line, COUNT_OF(line));
    TRANSFER(machine, I(RDS, ON_A + SELECT_PRINTER), C(IOCD, DATA, 46));
    assert_string_equal(room->printed + 34, "8=9\n");
    assert_int_equal(machine->core[DATA + 22], 2);
    assert_int_equal(machine->core[DATA + 26], 1);
    assert_int_equal(machine->core[DATA + 30], 4);
    assert_int_equal(machine->core[DATA + 40], 0);
}

ROOM_TEST(a_704_program_is_trapped)
{
    assert_halts_at(RUN(machine, I(ESTM, 0), I(ESNT, 0102), I(RDS, 0221)), 040001);
    assert_int_equal(machine->core[040000], 0103);
    assert_halts_at(RUN(machine, I(ECTM, 0), I(CPY, 0)), 040002);
}

ROOM_TEST(start_tries_a_refused_select_again)
{
    Stop stop = RUN(machine, I(NOP, 0), I(WEF, 02203), I(HPR, 0));
    assert_int_equal(stop.reason, STOP_DEVICE);
    assert_int_equal(stop.location, 0101);
    assert_string_equal(room->complaint, "tape B3: it is selected, but no reel is mounted");
    assert_true(drives_mount(&machine->drives, DRIVE('B', 3), NULL, TAPE_FORMAT_P7B));
    assert_halts_at(machine_run(machine), 0102);
    assert_int_equal(tape_record_count(machine->drives.drive[DRIVE('B', 3)].tape), 1);
}

ROOM_TEST(endless_commands_do_not_hang_the_host)
{
    PUT(machine, COMMANDS, C(TCH, COMMANDS, 0));
    assert_int_equal(RUN(machine, I(RDS, A1), I(RCHA, COMMANDS)).reason, STOP_DEVICE);
    assert_non_null(strstr(room->complaint, "move no data"));
    machine_press_reset(machine);
    PUT(machine, COMMANDS, C(IOCP, 0, 077777), C(TCH, COMMANDS, 0));
    assert_int_equal(RUN(machine, I(WRS, A1), I(RCHA, COMMANDS)).reason, STOP_DEVICE);
    assert_non_null(strstr(room->complaint, "has no end"));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(counts_go_across_records),
        cmocka_unit_test(record_commands_end_with_the_record),
        cmocka_unit_test(commands_transfer_skip_and_are_indirect),
        cmocka_unit_test(load_channel_waits_for_its_turn),
        cmocka_unit_test(writing_makes_records_in_either_mode),
        cmocka_unit_test(the_indicators_tell_of_marks_parity_and_the_load_point),
        cmocka_unit_test(a_reel_has_an_end),
        cmocka_unit_test(a_trap_ends_an_idle_loop),
        cmocka_unit_test(a_trap_waits_until_one_instruction_after_it_is_enabled),
        cmocka_unit_test(channels_work_at_the_same_time),
        cmocka_unit_test(the_timer_counts_and_traps),
        cmocka_unit_test(cards_are_read_and_punched_by_rows),
        cmocka_unit_test(the_printer_has_a_carriage_and_a_right_side),
        cmocka_unit_test(the_printer_echoes_its_digits),
        cmocka_unit_test(a_704_program_is_trapped),
        cmocka_unit_test(start_tries_a_refused_select_again),
        cmocka_unit_test(endless_commands_do_not_hang_the_host),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
