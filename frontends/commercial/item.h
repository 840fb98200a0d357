/* Records and the items in them. The front end builds the tree, lays each record out, and gives it
 * storage. An item with its subscripts is then a field. */
#pragma once

#include "frontends/commercial/names.h"
#include "frontends/commercial/number.h"

/* Either of the last two starts a new word. What fills words always does, and so does a group
 * whose first member does. */
typedef enum { ALIGN_PACKED, ALIGN_LEFT, ALIGN_RIGHT } Alignment;

typedef struct DataItem DataItem;
typedef VECTOR(DataItem *) DataItems;

struct DataItem {
    Named named;
    DataItem *parent;
    DataItems members;
    Picture picture; /* a group's is text, and gets its size from the layout */
    Alignment alignment;
    int occurs; /* 0 if it is no table */
    /* Says how often it occurs at present. What follows the table moves with its end. The count
     * must be numeric, and must itself have a fixed place. */
    const DataItem *count;
    const DataItem *redefined; /* an earlier member of its group, whose storage it shares */

    /* From the layout, in characters, with every count at its greatest. */
    int start;  /* of its storage, in the object */
    int offset; /* of its first character, which is later if it is aligned on the right */
    int stride; /* of one occurrence */
    bool varies;
    IrObject *object;
};

void item_add_member(Arena *arena, DataItem *group, DataItem *member);
/* Lays a record out from character `start` of its object, and gives the character after it, which
 * is beyond SIZE_LIMIT if the record is too big. */
int item_lay_out(DataItem *item, int start);
/* Of all its occurrences. */
int item_extent(const DataItem *item);
/* An object for records, full of blanks. */
IrObject *item_storage(Builder *builder, const char *name, int characters);
void item_place(DataItem *item, IrObject *object);
/* Makes a placed record's numbers start as zero. */
void item_clear(Builder *builder, const DataItem *item);
/* Sets what each occurrence starts as, like a move from a constant. */
void item_preset(const DataItem *item, DataField constant);

/* The tables that it is or is in, from the outside in. */
DataItems item_tables(Arena *arena, const DataItem *item);
/* Whether it lies where it lies whatever any subscript or count is. */
bool item_has_fixed_place(const DataItem *item);
/* Takes an IR_INTEGER, counting from 1, for each of its tables. They are not checked. */
DataField item_field(Builder *builder, const DataItem *item, IrExpression *const *subscripts);

typedef struct {
    const DataItem *from, *to;
} ItemPair;

typedef VECTOR(ItemPair) ItemPairs;

/* The items whose names agree all the way down from two groups, where at least one of the two is
 * elementary. Tables and unnamed items are left out. */
ItemPairs items_corresponding(Arena *arena, const DataItem *from, const DataItem *to,
                              bool takes_redefinitions);
