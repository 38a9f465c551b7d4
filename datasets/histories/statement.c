#include "datasets/histories/statement.h"

#include "datasets/tables/number.h"

bool instant_read(Named text, int64_t *instant, Diagnostics *diagnostics) {
    return (number_read(text.text, 0, instant) && *instant >= -FARTHEST_INSTANT &&
            *instant <= FARTHEST_INSTANT) ||
           diagnose_error(diagnostics, text.place,
                          "'%s' is no instant; count whole steps of time, up to 2,000,000,000", text.text);
}

const SignalDeclaration *signal_declared(const Project *project, const char *name) {
    for (guint i = 0; i < project->signals->len; i++)
        if (g_str_equal(((const SignalDeclaration *)project->signals->pdata[i])->name.text, name))
            return project->signals->pdata[i];
    return NULL;
}
