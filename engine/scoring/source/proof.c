// The proof by identical object code.
//
// Only the mutant's functions are compiled, which is quicker and assumes nothing of their callers. A test may
// include the file and reach whatever is static, so the addresses of all that is static escape.
#include "engine/scoring/source/model.h"

#include <string.h>
#include <unistd.h>

enum { COMPILE_SECONDS = 300 };

// These keep the optimiser from making two texts equal by assuming that neither has undefined behaviour.
static const char *const CAREFUL[] = {"-O2", "-fwrapv", "-fno-strict-aliasing", "-fno-delete-null-pointer-checks",
                                      "-ftrivial-auto-var-init=pattern", "-fPIC"};

typedef struct Proof {
    Arena *arena;
    const Code *code;
    Warden *warden;
    uint32_t file;
    Choices choices;
} Proof;

static void objects_clear(void *data) {
    Objects *objects = data;
    g_hash_table_unref(objects->by_units);
    g_mutex_clear(&objects->lock);
    g_free(objects);
}

Objects *objects_new(Arena *arena) {
    Objects *objects = g_new0(Objects, 1);
    g_mutex_init(&objects->lock);
    objects->by_units = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free);
    return arena_adopt(arena, objects, objects_clear);
}

static const char *with_escapes(const Proof *proof, const char *text) {
    const CodeFile *file = code_file(proof->code, proof->file);
    g_autoptr(GString) out = g_string_new(NULL);
    g_autoptr(GString) calls = g_string_new(NULL);
    g_autofree char *path = g_strescape(file->source->path, NULL);
    g_string_printf(out, "#line 1 \"%s\"\n%s\n\n", path, text);
    for (guint i = 0; i < file->statics->len; i++)
        g_string_append_printf(calls, "wheeltap_escape((void *)&%s);\n", (const char *)file->statics->pdata[i]);
    for (uint32_t i = 0; i < proof->choices.count; i++) {
        const CodeSite *site = code_site(proof->code, proof->choices.items[i].site);
        if (site->file != proof->file)
            continue;
        if (site->unit->inlined)
            g_string_append_printf(out, "extern __typeof__(%s) %s;\n", site->unit->name, site->unit->name);
        g_string_append_printf(calls, "wheeltap_escape((void *)&%s);\n", site->unit->name);
    }
    return arena_printf(proof->arena, "%svoid wheeltap_keep(void (*wheeltap_escape)(void *)) {\n%s}\n", out->str, calls->str);
}

// The digest of the object file, or NULL if there is none.
static const char *compile(const Proof *proof, const char *text) {
    Arena *arena = proof->arena;
    const CodeFile *file = code_file(proof->code, proof->file);
    const char *input = arena_printf(arena, "%s/unit.c", warden_folder(proof->warden));
    const char *output = arena_printf(arena, "%s/unit.o", warden_folder(proof->warden));
    g_autofree char *beside = g_path_get_dirname(file->source->path);
    g_autoptr(GPtrArray) words = g_ptr_array_new();
    const char *const fixed[] = {file->compiler, "-w", "-c", input, "-o", output, "-iquote", beside};
    for (size_t i = 0; i < G_N_ELEMENTS(fixed); i++)
        g_ptr_array_add(words, (void *)fixed[i]);
    for (const char *const *flag = file->flags; *flag; flag++)
        g_ptr_array_add(words, (void *)*flag);
    for (size_t i = 0; i < G_N_ELEMENTS(CAREFUL); i++)
        g_ptr_array_add(words, (void *)CAREFUL[i]);
    // Debugging data would name the scratch folder, and intermediate code is not object code.
    g_ptr_array_add(words, "-g0");
    g_ptr_array_add(words, "-fno-lto");
    g_ptr_array_add(words, NULL);
    unlink(output);
    g_autofree char *here = g_get_current_dir();
    g_autofree char *object = NULL;
    size_t size = 0;
    if (!g_file_set_contents_full(input, text, -1, G_FILE_SET_CONTENTS_NONE, 0600, NULL))
        return NULL;
    const Ending ending = warden_run(proof->warden, here, (const char *const *)words->pdata, (Limits){.seconds = COMPILE_SECONDS});
    if (!ending_is_success(&ending) || !g_file_get_contents(output, &object, &size, NULL))
        return NULL;
    return arena_adopt(arena, g_compute_checksum_for_data(G_CHECKSUM_SHA256, (const guchar *)object, size), g_free);
}

// The original's digest, or "" if it does not compile.
static const char *original_object(const Proof *proof, const char *text) {
    Objects *objects = proof->code->objects;
    g_autofree char *key = g_compute_checksum_for_string(G_CHECKSUM_SHA256, text, -1);
    g_mutex_lock(&objects->lock);
    const char *known = g_hash_table_lookup(objects->by_units, key);
    const char *digest = known ? arena_string(proof->arena, known) : NULL;
    g_mutex_unlock(&objects->lock);
    if (digest)
        return digest;
    digest = compile(proof, text);
    g_mutex_lock(&objects->lock);
    g_hash_table_insert(objects->by_units, g_steal_pointer(&key), g_strdup(digest ? digest : ""));
    g_mutex_unlock(&objects->lock);
    return digest ? digest : "";
}

static const char *text_with(const Proof *proof, const Choices *made, bool isolated) {
    return with_escapes(proof, isolated ? code_isolated(proof->arena, proof->code, proof->file, &proof->choices, made)
                                        : code_patched(proof->arena, proof->code, proof->file, made));
}

// A branch of #if that libclang takes and this compiler does not would make any mutant in it look equivalent.
static bool compiler_sees(const Proof *proof) {
    const CodeFile *file = code_file(proof->code, proof->file);
    for (uint32_t i = 0; i < proof->choices.count; i++) {
        const Choice choice = proof->choices.items[i];
        if (choice.file != proof->file || !code_site(proof->code, choice.site)->conditional)
            continue;
        const char *text = file->source->text;
        const uint32_t at = choice_variant(proof->code, choice)->span.start;
        if (compile(proof, arena_printf(proof->arena, "%.*s @ %s", (int)at, text, text + at)))
            return false;
    }
    return true;
}

// NULL if the objects are identical.
static const char *objection(const Proof *proof) {
    for (int isolated = 1; isolated >= 0; isolated--) {
        const char *original = original_object(proof, text_with(proof, &(Choices){0}, isolated));
        if (!*original)
            continue;
        if (g_strcmp0(original, compile(proof, text_with(proof, &proof->choices, isolated))) != 0)
            return "its object code differs";
        return compiler_sees(proof) ? NULL : "the compiler of the proof leaves this code out";
    }
    return arena_printf(proof->arena, "%s cannot compile the file on its own, so no proof was tried",
                        code_file(proof->code, proof->file)->compiler);
}

Inquest code_inquire(Arena *arena, const Code *code, const Mutant *mutant, Warden *warden) {
    g_autoptr(Arena) scratch = arena_new();
    Proof proof = {scratch, code, warden, 0, code_choices(code, mutant)};
    for (uint32_t i = 0; i < proof.choices.count; i++) {
        if (i && proof.choices.items[i].file == proof.file)
            continue;
        proof.file = proof.choices.items[i].file;
        const char *remark = objection(&proof);
        if (remark)
            return (Inquest){.remark = arena_string(arena, remark)};
    }
    const CodeFile *file = code_file(code, proof.file);
    g_autoptr(GString) text = g_string_new(NULL);
    g_string_printf(text, "identical object code from %s", file->compiler);
    for (const char *const *flag = file->flags; *flag; flag++)
        g_string_append_printf(text, " %s", *flag);
    for (size_t i = 0; i < G_N_ELEMENTS(CAREFUL); i++)
        g_string_append_printf(text, " %s", CAREFUL[i]);
    return (Inquest){.proof = arena_string(arena, text->str)};
}
