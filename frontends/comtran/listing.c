/* The listing of the source (J 02.02): each card with its serial number and the number of the
 * statement that it starts, then the messages by statement, then the files. */
#include "frontends/comtran/program.h"

#include <stdlib.h>
#include <string.h>

enum { SERIAL_WIDTH = 6, BODY_WIDTH = 66, NAME_WIDTH = 16, PAGE_LINES = 54, NO_STATEMENT = 9999 };

typedef struct {
    FILE *out;
    const char *title;
    int line_count;
} Page;

static void print_line(Page *page, const char *line)
{
    if (page->line_count++ % PAGE_LINES == 0)
        fprintf(page->out, "%s%-18sCOMMERCIAL TRANSLATOR%*sPAGE %3d\n\n",
                page->line_count > 1 ? "\f" : "", page->title, BODY_WIDTH - 29, "",
                page->line_count / PAGE_LINES + 1);
    int length = trimmed_length(line, (int)strlen(line));
    fprintf(page->out, "%.*s\n", length, line);
}

/* An entry that has no name is shown with one that the compiler has generated. */
static void print_cards(Program *program, Page *page)
{
    Arena *arena = program->arena;
    int generated = 0;
    EACH (listed, program->listed) {
        const char *text = arena_printf(arena, "%-*s", CARD_COLUMNS, listed->card->text);
        const char *body = text + SERIAL_WIDTH;
        if (listed->is_unnamed)
            body = arena_printf(arena, "%-*s%s", NAME_WIDTH,
                                arena_printf(arena, "GN)%03d", ++generated), body + NAME_WIDTH);
        const char *number = listed->number ? arena_printf(arena, "%d,00", listed->number) : "";
        print_line(page, arena_printf(arena, "%.*s %8s   %.*s", SERIAL_WIDTH, text, number,
                                      BODY_WIDTH, body));
    }
}

static int statement_at(const Program *program, const Card *card)
{
    int number = NO_STATEMENT;
    EACH (listed, program->listed) {
        number = listed->number ? listed->number : number;
        if (listed->card == card)
            return number;
    }
    return NO_STATEMENT;
}

/* A warning has IBM's severity 1, which lets the program run. */
static void print_messages(Program *program, Page *page, size_t first)
{
    for (size_t i = first; i < program->diagnostics->list.count; i++) {
        const Diagnostic *diagnostic = &program->diagnostics->list.items[i];
        if (i == first) {
            print_line(page, "");
            print_line(page, "         NUMBER   CODE  MESSAGE");
        }
        int number = statement_at(program, diagnostic->position.card);
        print_line(page, arena_printf(program->arena, "%12d,%s      1  %s", number,
                                      number == NO_STATEMENT ? "99" : "00", diagnostic->message));
    }
}

static void print_files(Program *program, Page *page)
{
    for (size_t i = 0; i < program->files.count; i++) {
        const File *file = program->files.items[i];
        if (i == 0) {
            print_line(page, "");
            print_line(page, "           FILE   NAME                            UNIT");
        }
        print_line(page, arena_printf(program->arena, "%15zu   %-31s %s", i + 1, file->named.text,
                                      file->records.units));
    }
}

const char *ct_listing(Program *program, size_t first)
{
    char *text;
    size_t size;
    Page page = {open_memstream(&text, &size), .title = program->unit->name};
    if (!page.out)
        abort();
    print_cards(program, &page);
    print_messages(program, &page, first);
    print_files(program, &page);
    fclose(page.out);
    const char *listing = arena_string(program->arena, text, size);
    free(text);
    return listing;
}
