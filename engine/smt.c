#include "engine/smt.h"

#include "base/loader.h"

#include <sonames.h>

#define STARTERS(X) X(mk_config) X(del_config) X(mk_context)

Z3_context smt_open(const char *const *names, void *functions, Diagnostics *diagnostics) {
    static const char *const OWN[] = {STARTERS(SMT_NAME) NULL};
    struct {
        STARTERS(SMT_MEMBER)
    } api;
    g_autofree char *reason = NULL;
    Z3_context context = NULL;
    if (!loader_load(SONAME_Z3, OWN, &api, &reason) || !loader_load(SONAME_Z3, names, functions, &reason)) {
        diagnose_error(diagnostics, NOWHERE, "cannot load Z3 (%s); install the package libz3-4", reason);
        return NULL;
    }
#pragma omp critical(z3_start)
    {
        Z3_config config = api.mk_config();
        context = api.mk_context(config);
        api.del_config(config);
    }
    return context;
}
