// Compile-and-cache over libgccjit. The library is loaded only when something has to be compiled; code that
// was compiled before comes from a cache that only the user can write. One thread at a time may call this.
#pragma once

#include <glib.h>
#include <libgccjit.h>
#include <stdbool.h>

// clang-format off
#define JIT_FUNCTIONS(X) \
    X(context_acquire) X(context_release) X(context_set_int_option) X(context_add_command_line_option) \
    X(context_set_bool_allow_unreachable_blocks) X(context_set_bool_print_errors_to_stderr) \
    X(context_compile_to_file) X(context_get_first_error) X(context_get_type) \
    X(context_get_builtin_function) X(context_new_function) X(context_new_param) \
    X(context_new_function_ptr_type) X(context_new_call) X(context_new_call_through_ptr) \
    X(context_new_rvalue_from_long) X(context_new_binary_op) X(context_new_unary_op) \
    X(context_new_comparison) X(context_new_cast) X(context_new_array_access) X(type_get_pointer) \
    X(param_as_rvalue) X(lvalue_as_rvalue) X(lvalue_get_address) X(rvalue_dereference) \
    X(rvalue_get_type) X(function_new_block) X(function_new_local) X(function_get_param) \
    X(block_add_assignment) X(block_add_eval) X(block_end_with_conditional) X(block_end_with_jump) \
    X(context_new_array_type)  X(block_end_with_return) X(block_end_with_void_return)
// clang-format on

// libgccjit's functions, without their "gcc_jit_" prefix.
typedef struct JitApi {
#define JIT_MEMBER(name) __typeof__(gcc_jit_##name) *(name);
    JIT_FUNCTIONS(JIT_MEMBER)
#undef JIT_MEMBER
} JitApi;

typedef void JitBuild(const JitApi *api, gcc_jit_context *context, const void *input);
typedef void JitFunction(void);
// Thorough code takes longer to compile, and uses the vector instructions of this processor.
typedef enum JitEffort { JIT_QUICK, JIT_THOROUGH } JitEffort;
typedef struct JitModule JitModule;

// `description` must decide the code that `build` makes, as it keys the cache with the version and the
// processor. On failure returns NULL and sets `reason`, for the caller to g_free.
JitModule *jit_load(const char *description, JitEffort effort, JitBuild *build, const void *input,
                    char **reason);
JitModule *jit_recall(const char *description);                       // from the cache alone, or NULL
JitFunction *jit_function(const JitModule *module, const char *name); // valid until the module is freed
bool jit_was_cached(const JitModule *module);
void jit_free(JitModule *module);
