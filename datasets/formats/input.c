#include "datasets/formats/input.h"

const TableDeclaration *input_declaration(const Input *input, const char *part) {
    const TableDeclaration *whole = NULL;
    for (guint i = 0; i < input->declarations->len; i++) {
        const TableDeclaration *table = input->declarations->pdata[i];
        if (part && !g_strcmp0(table->part, part))
            return table;
        whole = whole || table->part ? whole : table;
    }
    return whole;
}

bool input_wants(const Input *input, const char *part) {
    const TableDeclaration *table = input_declaration(input, part);
    g_ptr_array_add(input->parts, (void *)part);
    return !table || !table->ignored;
}
