#include "datasets/formats/input.h"

#include <string.h>

// Of two for one file, that which gives more of its path counts.
const TableDeclaration *input_declaration(const Input *input, const char *part) {
    const TableDeclaration *own = NULL;
    const TableDeclaration *whole = NULL;
    for (guint i = 0; i < input->declarations->len; i++) {
        const TableDeclaration *table = input->declarations->pdata[i];
        const TableDeclaration **best = table->part ? &own : &whole;
        if ((!table->part || !g_strcmp0(table->part, part)) &&
            (!*best || strlen(table->file.text) > strlen((*best)->file.text)))
            *best = table;
    }
    return own ? own : whole;
}

bool input_wants(const Input *input, const char *part) {
    const TableDeclaration *table = input_declaration(input, part);
    g_ptr_array_add(input->parts, (void *)part);
    return !table || !table->ignored;
}
