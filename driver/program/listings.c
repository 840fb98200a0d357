/* The loader's listings: the storage map, and the LOGIC and FILES that an $IBJOB card asks for. */
#include "driver/program/program.h"

static const char *name_of_block(const FileSetup *setup, Address block)
{
    EACH (file, setup->files)
        if (file->block == block)
            return file->name;
    return "";
}

static void print_storage_map(const Program *program, FILE *out)
{
    const Image *image = program->image;
    const FileSetup *setup = &program->setup;
    Address unused = image->end;
    image_print_map_heading(out);
    image_print_range(out, "system", 0, setup->is_full_iocs ? FULL_IOCS_END : PROGRAM_ORIGIN);
    image_print_range(out, "file blocks", setup->origin,
                      setup->origin + setup->block_count * FILE_BLOCK_SIZE);
    EACH (file, setup->files)
        fprintf(out, "  %-12s %05o\n", file->name, file->block);
    image_print_decks(image, out);
    EACH (pool, setup->pools) {
        Address end = pool->address + pool_length(pool->buffer_size, pool->buffer_count);
        image_print_range(out, "buffer pool", unused, end);
        fprintf(out, "  %u buffers of %u words, for", pool->buffer_count, pool->buffer_size);
        EACH (group, pool->groups)
            EACH (block, group->file_blocks)
                fprintf(out, " %s", name_of_block(setup, *block));
        fputc('\n', out);
        unused = end;
    }
    image_print_range(out, "unused", unused, image->common_origin);
    image_print_range(out, "blank common", image->common_origin,
                      image->common_origin + image->common_length);
    fprintf(out, "%-14s %05o\n", "start", image->start);
}

static const char *unit_text(const FileDescription *file, DriveNumber drive,
                             char name[DRIVE_NAME_SIZE])
{
    static const char *const card_equipment[] = {"RDA", "PRA", "PUA"};
    if (drive == NO_DRIVE)
        return file->is_internal ? "INT" : "NONE";
    return drive >= DRIVE_COUNT ? card_equipment[drive - DRIVE_COUNT] : drive_name(drive, name);
}

static void print_file_list(const Program *program, FILE *out)
{
    static const char *const usages[] = {"input", "output", "output", "checkpoint"};
    fprintf(out, "%-18s %-4s %-4s %-10s %-6s %5s\n", "file", "unit", "next", "usage", "mode",
            "block");
    EACH (each, program->files) {
        const FileDescription *file = &each->description;
        char first[DRIVE_NAME_SIZE], second[DRIVE_NAME_SIZE];
        fprintf(out, "%-18s %-4s %-4s %-10s %-6s %5u%s\n", file->name,
                unit_text(file, file->primary, first),
                file->secondary == file->primary ? "" : unit_text(file, file->secondary, second),
                usages[file->usage],
                file->is_mixed    ? "mixed"
                : file->is_binary ? "binary"
                                  : "BCD",
                each->block_size, file->label ? " labelled" : "");
    }
}

void print_listings(const Program *program, FILE *out)
{
    print_storage_map(program, out);
    if (program->step->logic != NO_LOGIC) {
        fputc('\n', out);
        image_print_logic(program->image, program->step->logic == FULL_LOGIC, out);
    }
    if (program->step->lists_files) {
        fputc('\n', out);
        print_file_list(program, out);
    }
}
