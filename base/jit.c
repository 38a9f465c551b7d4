// A cache entry is a shared object followed by the SHA-256 of its name and its bytes, which the loader
// ignores. An entry whose digest does not match is compiled again.
#include "base/jit.h"

#include "base/cache.h"
#include "base/loader.h"

#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <glib/gstdio.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

enum { DIGEST_LENGTH = 64 };

struct JitModule {
    void *handle;
    bool cached;
};

static bool load_api(JitApi *api, char **reason) {
#define JIT_NAME(name) "gcc_jit_" #name,
    static const char *const NAMES[] = {JIT_FUNCTIONS(JIT_NAME) NULL};
#undef JIT_NAME
    return loader_load("libgccjit.so.0", NAMES, api, reason);
}

// libgccjit has no -march=native, so the extensions that matter to word operations are named one by one.
static GStrv processor_options(void) {
    g_autoptr(GStrvBuilder) options = g_strv_builder_new();
#if defined(__x86_64__)
    if (__builtin_cpu_supports("popcnt"))
        g_strv_builder_add(options, "-mpopcnt");
    if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi") && __builtin_cpu_supports("bmi2"))
        g_strv_builder_add_many(options, "-mavx2", "-mbmi", "-mbmi2", NULL);
    if (__builtin_cpu_supports("avx512vl"))
        g_strv_builder_add_many(options, "-mavx512vl", "-mprefer-vector-width=256", NULL);
#endif
    return g_strv_builder_end(options);
}

static char *entry_name(const char *description) {
    g_auto(GStrv) options = processor_options();
    g_autofree char *processor = g_strjoinv(" ", options);
    g_autofree char *build = cache_build_stamp();
    g_autofree char *key = g_strdup_printf("%s %s\n%s", build, processor, description);
    g_autofree char *digest = g_compute_checksum_for_string(G_CHECKSUM_SHA256, key, -1);
    return g_strconcat(digest, ".so", NULL);
}

static char *entry_digest(const char *name, const char *bytes, size_t size) {
    return g_compute_hmac_for_data(G_CHECKSUM_SHA256, (const guchar *)name, strlen(name),
                                   (const guchar *)bytes, size);
}

static void *open_entry(const char *path, const char *name) {
    g_autofree char *bytes = NULL;
    size_t size = 0;
    if (!cache_is_private(path) || !g_file_get_contents(path, &bytes, &size, NULL) || size < DIGEST_LENGTH)
        return NULL;
    g_autofree char *digest = entry_digest(name, bytes, size - DIGEST_LENGTH);
    return memcmp(digest, bytes + size - DIGEST_LENGTH, DIGEST_LENGTH) ? NULL
                                                                       : dlopen(path, RTLD_NOW | RTLD_LOCAL);
}

static bool write_entry(const char *path, const char *name, const char *object) {
    g_autofree char *bytes = NULL;
    size_t size = 0;
    if (!g_file_get_contents(object, &bytes, &size, NULL))
        return false;
    g_autofree char *digest = entry_digest(name, bytes, size);
    g_autoptr(GString) entry = g_string_append(g_string_new_len(bytes, (gssize)size), digest);
    (void)g_unlink(path); // or the old entry's permissions would be kept
    return g_file_set_contents_full(path, entry->str, (gssize)entry->len, G_FILE_SET_CONTENTS_CONSISTENT,
                                    0600, NULL);
}

typedef struct Order {
    JitEffort effort;
    JitBuild *build;
    const void *input;
} Order;

static bool compile(const char *object, Order order, char **reason) {
    JitApi api;
    if (!load_api(&api, reason))
        return false;
    gcc_jit_context *context = api.context_acquire();
    api.context_set_int_option(context, GCC_JIT_INT_OPTION_OPTIMIZATION_LEVEL,
                               order.effort == JIT_QUICK ? 1 : 2);
    g_auto(GStrv) options = processor_options();
    for (char **option = options; order.effort == JIT_THOROUGH && *option; option++)
        api.context_add_command_line_option(context, *option);
    api.context_add_command_line_option(context, "-fno-strict-aliasing");
    api.context_add_command_line_option(context, "-fvect-cost-model=cheap");
    api.context_set_bool_allow_unreachable_blocks(context, 1);
    api.context_set_bool_print_errors_to_stderr(context, 0);
    order.build(&api, context, order.input);
    api.context_compile_to_file(context, GCC_JIT_OUTPUT_KIND_DYNAMIC_LIBRARY, object);
    *reason = g_strdup(api.context_get_first_error(context));
    api.context_release(context);
    return !*reason;
}

static bool tools_present(char **reason) {
    static const char *const TOOLS[] = {"as", "ld"};
    for (size_t i = 0; i < G_N_ELEMENTS(TOOLS); i++) {
        g_autofree char *found = g_find_program_in_path(TOOLS[i]);
        if (!found) {
            *reason = g_strdup_printf("'%s' is not on the PATH", TOOLS[i]);
            return false;
        }
    }
    return true;
}

// libgccjit ends its process on a full disk or a missing tool, and never gives its memory back, so it gets a
// process of its own. Whatever that prints is the reason for a failure.
static bool compile_apart(const char *object, Order order, char **reason) {
    int ends[2];
    const pid_t child = pipe2(ends, O_CLOEXEC) ? -1 : fork();
    if (child < 0) {
        *reason = g_strdup(g_strerror(errno));
        return false;
    }
    if (!child) {
        (void)dup2(ends[1], STDOUT_FILENO);
        (void)dup2(ends[1], STDERR_FILENO);
        const bool compiled = compile(object, order, reason);
        (void)fputs(compiled ? "" : *reason, stderr);
        _exit(!compiled);
    }
    close(ends[1]);
    g_autoptr(GString) said = g_string_new(NULL);
    char bytes[BUFSIZ];
    for (ssize_t size; (size = read(ends[0], bytes, sizeof bytes)) > 0;)
        g_string_append_len(said, bytes, size);
    close(ends[0]);
    int status = -1;
    (void)waitpid(child, &status, 0);
    if (status)
        *reason =
            said->len ? g_strndup(said->str, strcspn(said->str, "\n")) : g_strdup("the compiler was stopped");
    return !status;
}

static void *build_and_open(const char *entry, const char *name, Order order, char **reason) {
    if (!tools_present(reason))
        return NULL;
    g_autofree char *scratch = g_dir_make_tmp("wheeltap-XXXXXX", NULL);
    if (!scratch) {
        *reason = g_strdup("no temporary folder can be made");
        return NULL;
    }
    g_autofree char *object = g_build_filename(scratch, name, NULL);
    void *handle = NULL;
    if (compile_apart(object, order, reason)) {
        if (entry && write_entry(entry, name, object))
            handle = open_entry(entry, name);
        if (!handle)
            handle = dlopen(object, RTLD_NOW | RTLD_LOCAL);
        if (!handle)
            *reason = g_strdup(dlerror());
    }
    (void)g_unlink(object);
    (void)g_rmdir(scratch);
    return handle;
}

JitModule *jit_recall(const char *description) {
    g_autofree char *name = entry_name(description);
    g_autofree char *entry = cache_path(name);
    const JitModule module = {entry ? open_entry(entry, name) : NULL, true};
    return module.handle ? g_memdup2(&module, sizeof module) : NULL;
}

JitModule *jit_load(const char *description, JitEffort effort, JitBuild *build, const void *input,
                    char **reason) {
    JitModule *recalled = jit_recall(description);
    if (recalled)
        return recalled;
    g_autofree char *name = entry_name(description);
    g_autofree char *entry = cache_path(name);
    const JitModule module = {build_and_open(entry, name, (Order){effort, build, input}, reason), false};
    cache_trim();
    return module.handle ? g_memdup2(&module, sizeof module) : NULL;
}

JitFunction *jit_function(const JitModule *module, const char *name) {
    return loader_function(module->handle, name);
}

bool jit_was_cached(const JitModule *module) {
    return module->cached;
}

void jit_free(JitModule *module) {
    if (module)
        dlclose(module->handle);
    g_free(module);
}
