# The command line itself.

test_version() {
    x7090 --version | grep -Eq '^x7090 [0-9]+\.[0-9]+\.[0-9]+$'
}

test_every_command_has_help_with_an_example() {
    commands=$(x7090 --help | sed -n 's/^  \([a-z]*\)  .*/\1/p')
    [ -n "$commands" ]
    for command in $commands; do
        expect_status 0 x7090 "$command" --help
        expect_line out "Example: x7090 $command"
    done
}

test_wrong_calls_give_status_2() {
    write_hello hello.f
    while IFS='|' read -r call message; do
        # shellcheck disable=SC2086
        expect_status 2 x7090 $call
        expect_line err "$message"
        [ ! -s out ]
    done <<'END_OF_CALLS'
|a command is needed
walk hello.f|there is no command 'walk'
run|'run' needs FILE...
run --colour hello.f|there is no option '--colour'
run -z hello.f|there is no option '-z'
run hello.f --model|'--model' needs a value
run --model=360 hello.f|not '360'
run --max-cycles=-1 hello.f|--max-cycles takes N
run --tape=a5 hello.f|--tape takes UNIT=FILE
run -o deck hello.f|'run' does not take --output
compile hello.f|'compile' needs -o FILE
END_OF_CALLS
}

test_a_missing_file_is_a_fault_in_the_input() {
    expect_status 1 x7090 run absent.f
    expect_line err "cannot read 'absent.f': No such file"
}

test_control_characters_do_not_reach_the_terminal() {
    printf '      X=\033[2J\n      END\n' > $'\033[1m.f'
    expect_status 1 x7090 run $'\033[1m.f'
    expect_line err 'error:'
    [ "$(tr -dc '\033' < err)" = '' ]
}
