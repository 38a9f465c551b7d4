// The proof by identical object code.
//
// Only the mutant's functions are compiled, which is quicker and assumes nothing of their callers. A test may
// include the file and reach whatever is static, so the addresses of all that is static escape.
#include "engine/scoring/scratch/warden.h"
#include "engine/scoring/source/model.h"

#include <string.h>
#include <unistd.h>

enum { COMPILE_SECONDS = 300 };

// These keep the optimiser from making two texts equal by assuming that neither has undefined behaviour.
static const char *const CAREFUL[] = {"-O2",
                                      "-fwrapv",
                                      "-fno-strict-aliasing",
                                      "-fno-delete-null-pointer-checks",
                                      "-ftrivial-auto-var-init=pattern",
                                      "-fno-finite-loops",
                                      "-fsanitize=bounds,object-size,shift,integer-divide-by-zero",
                                      "-fsanitize-undefined-trap-on-error",
                                      "-fPIC"};

static const char DIFFERS[] = "its object code differs";

// What the threads that prove share.
struct Proofs {
    GMutex lock;
    GHashTable *originals; // the digests of unmutated objects, by that of the text and the recipe
    GPtrArray *idle;       // wardens
};

typedef struct Proof {
    Arena *arena;
    const Code *code;
    Warden *warden;
    uint32_t file;
    Choices choices;
    const Recipe *recipe;
} Proof;

static void proofs_free(void *data) {
    Proofs *proofs = data;
    g_hash_table_unref(proofs->originals);
    g_ptr_array_unref(proofs->idle);
    g_mutex_clear(&proofs->lock);
    g_free(proofs);
}

Proofs *proofs_new(Arena *arena) {
    Proofs *proofs = g_new0(Proofs, 1);
    g_mutex_init(&proofs->lock);
    proofs->originals = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free);
    proofs->idle = g_ptr_array_new_with_free_func((GDestroyNotify)warden_free);
    return arena_adopt(arena, proofs, proofs_free);
}

static const char *with_escapes(const Proof *proof, const char *text) {
    const CodeFile *file = code_file(proof->code, proof->file);
    g_autoptr(GString) out = g_string_new(NULL);
    g_autoptr(GString) calls = g_string_new(NULL);
    g_autofree char *path = g_strescape(file->source->path, NULL);
    g_string_printf(out, "#line 1 \"%s\"\n%s\n\n", path, text);
    for (guint i = 0; i < file->statics->len; i++)
        g_string_append_printf(calls, "wheeltap_escape((void *)&%s);\n",
                               (const char *)file->statics->pdata[i]);
    for (uint32_t i = 0; i < proof->choices.count; i++) {
        const CodeSite *site = code_site(proof->code, proof->choices.items[i].site);
        if (site->unit->inlined)
            g_string_append_printf(out, "extern __typeof__(%s) %s;\n", site->unit->name, site->unit->name);
        g_string_append_printf(calls, "wheeltap_escape((void *)&%s);\n", site->unit->name);
    }
    return arena_printf(proof->arena, "%svoid wheeltap_keep(void (*wheeltap_escape)(void *)) {\n%s}\n",
                        out->str, calls->str);
}

// What the compiler makes with -c or -S, followed by a zero byte. NULL if it fails.
static const char *translate(const Proof *proof, const char *text, const char *stage, size_t *size) {
    Arena *arena = proof->arena;
    const CodeFile *file = code_file(proof->code, proof->file);
    const char *input = arena_printf(arena, "%s/unit.c", warden_folder(proof->warden));
    const char *output = arena_printf(arena, "%s/unit.o", warden_folder(proof->warden));
    g_autofree char *beside = g_path_get_dirname(file->source->path);
    g_autoptr(GPtrArray) words = g_ptr_array_new();
    const char *const fixed[] = {
        proof->recipe->compiler, "-w", "-pipe", stage, input, "-o", output, "-iquote", beside};
    for (size_t i = 0; i < G_N_ELEMENTS(fixed); i++)
        g_ptr_array_add(words, (void *)fixed[i]);
    for (const char *const *flag = proof->recipe->flags; *flag; flag++)
        g_ptr_array_add(words, (void *)*flag);
    for (size_t i = 0; i < G_N_ELEMENTS(CAREFUL); i++)
        g_ptr_array_add(words, (void *)CAREFUL[i]);
    // Debugging data would name the scratch folder, and intermediate code is not object code.
    g_ptr_array_add(words, "-g0");
    g_ptr_array_add(words, "-fno-lto");
    g_ptr_array_add(words, NULL);
    unlink(input); // GLib does not truncate a file that it writes in place
    unlink(output);
    g_autofree char *here = g_get_current_dir();
    char *object = NULL;
    if (!g_file_set_contents_full(input, text, -1, G_FILE_SET_CONTENTS_NONE, 0600, NULL))
        return NULL;
    const Finish finish = warden_run(proof->warden, here, (const char *const *)words->pdata,
                                     (Limits){.seconds = COMPILE_SECONDS});
    if (!finish_is_success(&finish) || !g_file_get_contents(output, &object, size, NULL))
        return NULL;
    return arena_adopt(arena, object, g_free);
}

// The digest of the object file, or NULL if there is none.
static const char *compile(const Proof *proof, const char *text) {
    size_t size = 0;
    const char *object = translate(proof, text, "-c", &size);
    return object ? arena_adopt(proof->arena,
                                g_compute_checksum_for_data(G_CHECKSUM_SHA256, (const guchar *)object, size),
                                g_free)
                  : NULL;
}

// The original's digest, or "" if it does not compile.
static const char *original_object(const Proof *proof, const char *text) {
    Proofs *proofs = proof->code->proofs;
    g_autofree char *key = g_compute_checksum_for_string(
        G_CHECKSUM_SHA256, arena_printf(proof->arena, "%p %s", (const void *)proof->recipe, text), -1);
    g_mutex_lock(&proofs->lock);
    const char *known = g_hash_table_lookup(proofs->originals, key);
    const char *digest = known ? arena_string(proof->arena, known) : NULL;
    g_mutex_unlock(&proofs->lock);
    if (digest)
        return digest;
    digest = compile(proof, text);
    g_mutex_lock(&proofs->lock);
    g_hash_table_insert(proofs->originals, g_steal_pointer(&key), g_strdup(digest ? digest : ""));
    g_mutex_unlock(&proofs->lock);
    return digest ? digest : "";
}

static const char *text_with(const Proof *proof, const Choices *made, bool isolated) {
    return with_escapes(
        proof, isolated ? code_isolated(proof->arena, proof->code, proof->file, &proof->choices, made)
                        : code_patched(proof->arena, proof->code, proof->file, made));
}

// A branch of #if that libclang takes and this compiler does not would make any mutant in it look equivalent.
static bool compiler_sees(const Proof *proof) {
    const CodeFile *file = code_file(proof->code, proof->file);
    for (uint32_t i = 0; i < proof->choices.count; i++) {
        const Choice choice = proof->choices.items[i];
        if (!code_site(proof->code, choice.site)->conditional)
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
            return DIFFERS;
        return compiler_sees(proof) ? NULL : "the compiler of the proof leaves this code out";
    }
    return arena_printf(proof->arena, "%s cannot compile the file on its own, so no proof was tried",
                        proof->recipe->compiler);
}

static Warden *borrow_warden(Proofs *proofs) {
    g_autoptr(Diagnostics) ignored = diagnostics_new();
    g_mutex_lock(&proofs->lock);
    Warden *warden = proofs->idle->len ? g_ptr_array_steal_index_fast(proofs->idle, 0) : warden_new(ignored);
    g_mutex_unlock(&proofs->lock);
    return warden;
}

// Paths are left out, as they differ from one machine and one run to the next.
static const char *proof_text(Arena *arena, const CodeFile *file) {
    g_autoptr(GString) text = g_string_new("identical object code from");
    for (guint i = 0; i < file->recipes->len; i++) {
        g_string_append_printf(text, "%s %s", i ? ", and from" : "", file_recipe(file, i)->compiler);
        for (const char *const *flag = file_recipe(file, i)->flags; *flag; flag++)
            if (!strchr(*flag, '/'))
                g_string_append_printf(text, " %s", *flag);
    }
    g_string_append(text, ", with");
    for (size_t i = 0; i < G_N_ELEMENTS(CAREFUL); i++)
        g_string_append_printf(text, " %s", CAREFUL[i]);
    return arena_string(arena, text->str);
}

// A file that is built in several ways needs a proof for each.
static Inquest prove(Arena *arena, Proof proof) {
    const CodeFile *file = code_file(proof.code, proof.file);
    for (guint i = 0; i < file->recipes->len; i++) {
        proof.recipe = file_recipe(file, i);
        const char *remark = objection(&proof);
        if (remark)
            return (Inquest){.remark = arena_string(arena, remark)};
    }
    return (Inquest){.proof = proof_text(arena, file)};
}

// A copy's instructions, without comments and the numbers in local names. NULL if it has none.
static const char *instructions(Arena *arena, const char *assembly, uint32_t number) {
    const char *start = strstr(assembly, arena_printf(arena, "\n" COPY_NAME "%u:", number));
    const char *end = start ? strstr(start, arena_printf(arena, ".size\t" COPY_NAME "%u,", number)) : NULL;
    if (!end)
        return NULL;
    g_autoptr(GRegex) noise = g_regex_new(
        "(?:\\.L[A-Za-z_]*|" COPY_NAME "|\\w\\.)\\K[0-9][0-9_]*|\\s*(?:# |//).*", G_REGEX_RAW, 0, NULL);
    char *text =
        g_regex_replace_literal(noise, arena_text(arena, start, (size_t)(end - start)), -1, 0, "", 0, NULL);
    return text ? arena_adopt(arena, text, g_free) : NULL;
}

static bool is_siftable(const Proof *proof, const Choices *choices) {
    return choices->count == 1 && choices->items->file == proof->file &&
           site_is_copyable(code_site(proof->code, choices->items->site));
}

// Most survivors differ, and one run of the compiler on copies of their functions shows that. It proves
// nothing.
static void sift(Proof proof, const Choices *choices, size_t count, Inquest *inquests) {
    const Code *code = proof.code;
    Word *wanted = ARENA_ARRAY(proof.arena, Word, bits_words(code_variants(code)));
    size_t size = 0;
    for (size_t i = 0; i < count; i++)
        if (is_siftable(&proof, &choices[i]))
            bits_add(wanted, choice_number(choices[i].items[0]));
    if (!bits_any(wanted, bits_words(code_variants(code))))
        return;
    proof.recipe = file_recipe(code_file(code, proof.file), 0);
    const char *assembly = translate(
        &proof, with_escapes(&proof, code_only_copies(proof.arena, code, proof.file, wanted)), "-S", &size);
    for (size_t i = 0; assembly && i < count; i++) {
        if (!is_siftable(&proof, &choices[i]))
            continue;
        const Choice choice = choices[i].items[0];
        const char *own = instructions(proof.arena, assembly, choice_number(choice));
        const char *original =
            instructions(proof.arena, assembly, unit_copy_number(code, code_site(code, choice.site)->unit));
        if (own && original && strcmp(own, original) != 0)
            inquests[i].remark = DIFFERS;
    }
}

void code_prove(Arena *arena, const void *own, const Mutant *mutants, size_t count, Inquest *inquests) {
    const Code *code = own;
    g_autoptr(Arena) scratch = arena_new();
    Warden *warden = borrow_warden(code->proofs);
    Choices *choices = ARENA_ARRAY(scratch, Choices, count);
    for (size_t i = 0; i < count; i++) {
        choices[i] = code_choices(code, &mutants[i]);
        inquests[i] =
            (Inquest){.remark = warden ? NULL : "the compiler cannot be started, so no proof was tried"};
    }
    if (!warden)
        return;
    for (uint32_t file = 0; file < code_files(code); file++)
        sift((Proof){.arena = scratch, .code = code, .warden = warden, .file = file}, choices, count,
             inquests);
    for (size_t i = 0; i < count; i++)
        if (!inquests[i].remark)
            inquests[i] =
                prove(arena, (Proof){scratch, code, warden, choices[i].items->file, choices[i], NULL});
    g_mutex_lock(&code->proofs->lock);
    g_ptr_array_add(code->proofs->idle, warden);
    g_mutex_unlock(&code->proofs->lock);
}
