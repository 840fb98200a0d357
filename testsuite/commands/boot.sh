# The bare machine, and the operator's part in run --ibsys. Programs are given as octal words.

byte() {
    printf "\\$(printf %03o "$1")"
}

# record WORD...: a binary record in P7B.
record() {
    local word shift character ones mark=128
    for word; do
        for shift in 30 24 18 12 6 0; do
            character=$((8#$word >> shift & 63))
            ones=$((character ^ character >> 3))
            byte $((mark | character | (~(ones ^ ones >> 1 ^ ones >> 2) & 1) << 6))
            mark=0
        done
    done
}

# program WORD...: a tape that loads these words from location 3 on, and starts there.
program() {
    record "$(printf %06o000003 $#)" 006000000001 002000000003 "$@"
}

# Copies the reader's first card to the printer and the punch.
write_card_copier() {
    program 076200001321 054000000014 076600001361 054000000014 076600001341 054000000014 \
        006000000011 042000000000 002000000003 000030000100 > "$1"
}

# Copies BCD records from A3 to A4 as far as a tape mark, and stops as FORTRAN II does.
write_tape_copier() {
    program 076200001203 054000000014 006000000005 003000000012 076600001204 054000000014 \
        002000000003 042000000000 002000000012 300016000100 > "$1"
}

test_cards_are_read_printed_and_punched() {
    write_card_copier copy.p7b
    echo 'Hello, (7090)' > cards
    expect_status 0 x7090 boot a1 --tape=a1=copy.p7b --reader=cards --punch=punched
    [ "$(cat out)" = 'HELLO, (7090)' ]
    cmp out punched
    expect_line err 'the machine has halted at 00012, on HPR'
}

test_start_is_pressed_and_the_reader_runs_out() {
    write_card_copier copy.p7b
    printf '%s\n' ONE TWO > cards
    expect_status 0 x7090 boot a1 --tape=a1=copy.p7b --reader=cards --start=9 --online=printed
    [ "$(head -2 printed | tr '\n' ' ')" = 'ONE TWO ' ]
    expect_line err 'the card reader is selected, but has no more cards'
    expect_line err '00013>00003'
}

test_a_fault_after_the_last_card_is_still_a_fault() {
    program 076200001321 006000000004 077000001202 > read.p7b
    expect_status 3 x7090 boot a1 --tape=a1=read.p7b
    expect_line err 'tape A2'
}

# The program punches a card that holds a halt, and the operator loads that card.
test_a_punched_card_can_be_loaded() {
    program 076600001341 054000000006 042000000000 000003000007 0 000000001234 0 > punch.p7b
    expect_status 0 x7090 boot a1 --tape=a1=punch.p7b --punch=card.cbn
    expect_status 0 x7090 boot reader --reader=card.cbn --model=709
    expect_line err 'halted at 00001, on HTR 1234'
    printf '%s\n' 'reader punch' 'load reader' > script
    expect_status 0 x7090 boot a1 --tape=a1=punch.p7b --console=script
    expect_line err 'halted at 00001, on HTR 1234'
}

test_keys_and_switches_are_set_by_flag_and_by_command() {
    program 076000000004 076000000162 000000000003 042000000000 > keys.p7b
    printf '%s\n' show 'keys 17' 'switches 2' start show 'store 100 050000100005' 'show 100' > script
    expect_status 0 x7090 boot a1 --tape=a1=keys.p7b --keys=400000000001 --switches=1,6 \
        --console=- < script
    expect_line err 'MQ 400000000001'
    expect_line err 'switches 1....6'
    expect_line err 'halted at 00006'
    expect_line err 'MQ 000000000017'
    expect_line err '00100 050000100005  CLA 5,1'
    echo 'keys 9' > script
    expect_status 1 x7090 boot a1 --tape=a1=keys.p7b --console=script
    expect_line err "script:1"
}

test_an_empty_drive_is_named_and_can_be_mounted() {
    write_tape_copier copy.p7b
    echo CARD > cards
    expect_status 3 x7090 boot a1 --tape=a1=copy.p7b --text=a3=cards
    expect_line err 'tape A4: it is selected, but no reel is mounted; the machine is at 00007, on WTDA 4'
    printf '%s\n' 'mount a4 new.tap' start > script
    expect_status 0 x7090 boot a1 --tape=a1=copy.p7b --text=a3=cards --console=script
    [ "$(wc -c < new.tap)" = 92 ]
}

test_a_read_only_tape_is_not_written() {
    program 077000001201 > mark.p7b
    cp mark.p7b before
    expect_status 3 x7090 boot a1 --read-only=a1=mark.p7b
    expect_line err 'read-only'
    cmp mark.p7b before
    expect_status 1 x7090 boot a1 --read-only=a1=missing
}

test_a_damaged_image_is_reported() {
    write_tape_copier copy.p7b
    printf '\6\0\0\0ABCDEF\6\0\0\0\6\0\0\0ABCDEF\7\0\0\0' > bad.tap
    expect_status 3 x7090 boot a1 --tape=a1=copy.p7b --tape=a3=bad.tap --tape=a4=new
    expect_line err 'tape A3 (bad.tap): the image is damaged at record 2, byte 14'
}

test_an_illegal_instruction_is_reported() {
    program 044300000000 007700000000 > bad.p7b
    expect_status 3 x7090 boot a1 --tape=a1=bad.p7b --model=7090
    expect_line err 'the 7090 has no such instruction: it has stopped at 00003, on DLD 0'
    expect_status 3 x7090 boot a1 --tape=a1=bad.p7b
    expect_line err 'the word 007700000000 at 00004 is no instruction'
}

test_a_stopped_run_leaves_whole_records() {
    program 076600001222 054000000006 002000000003 000005000000 > write.p7b
    expect_status 3 x7090 boot a1 --tape=a1=write.p7b --tape=a2=new.tap --max-cycles=1000000 --stats
    expect_line err 'still running after 1000000 cycles'
    [ $(($(wc -c < new.tap) % 38)) = 0 ]
    mv err first
    expect_status 3 x7090 boot a1 --tape=a1=write.p7b --tape=a2=new.tap --max-cycles=1000000 --stats
    cmp err first
}

test_an_interrupted_run_saves_its_tapes() {
    program 077000001202 002000000004 > loop.p7b
    expect_status 124 timeout 1 "$X7090" boot a1 --tape=a1=loop.p7b --tape=a2=new.p7b
    expect_line err 'interrupted at 00004'
    [ "$(wc -c < new.p7b)" = 1 ]
}

test_wrong_calls() {
    write_card_copier copy.p7b
    expect_status 2 x7090 boot a1
    expect_status 2 x7090 boot z9
    expect_status 2 x7090 boot reader
    expect_status 2 x7090 boot a1 --tape=a1=copy.p7b --keys=8
    expect_status 2 x7090 boot a1 --tape=a1=copy.p7b --switches=7
}

# A stand-in for IBSYS, which only lists its input.
write_system() {
    mkdir system
    write_tape_copier system/ASYS1.BIN
    : > system/ASYS8.BIN
}

test_ibsys_is_given_control_cards() {
    write_system
    printf '      %s\n' 'CALL S' END 'SUBROUTINE S' 'READ (N,1) X' 'E N D' > two.f
    expect_status 1 x7090 run --ibsys=system two.f --listing=listing --carriage=raw <<< 12.5
    expect_line err 'IBSYS has not run the program'
    [ "$(cut -d' ' -f1 listing | grep . | tr '\n' ' ')" = \
        '$DATE $JOB $EXECUTE $IBJOB $FILE $IBFTC $IBFTC $DATA 12.5 ' ]
}

test_ibsys_shows_only_what_the_program_prints() {
    write_system
    printf '%s\n' '$EXECUTE       FORTRAN' ' LISTING' '0       EXECUTION' ' RESULT' \
        '1     4 LINES OUTPUT.' ' MORE' > job
    expect_status 0 x7090 run --ibsys=system job
    [ "$(cat out)" = RESULT ]
    expect_status 1 x7090 run --ibsys=nowhere job
    expect_line err "cannot mount 'nowhere/ASYS1.BIN'"
}

# The program reads a record, backspaces twice, and halts at 14 if both indicators are on.
test_gaps_and_bad_records_of_other_emulators() {
    program 076200001202 054000000015 076400001202 076400001202 006000000007 076000001000 \
        002200000014 042000000000 042000000000 042000000000 000001000100 > read.p7b
    printf '\376\377\377\377\2\0\0\200AA\2\0\0\200' > gap.tap
    expect_status 0 x7090 boot a1 --tape=a1=read.p7b --tape=a2=gap.tap
    expect_line err 'halted at 00014'
}
