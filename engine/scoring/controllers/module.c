#include "engine/scoring/controllers/module.h"

#include <dlfcn.h>
#include <link.h>

// What the C library has that keeps nothing between calls, reads nothing but its arguments, and shows nothing
// to the world but the end of the process; and what the linker brings into every object.
static const char STATELESS[] =
    "^(?:(?:__)?(?:mem(?:cpy|move|set|cmp|chr)|st[rp]n?(?:cpy|cat)|v?sn?printf)(?:_chk)?|bcmp"
    "|str(?:n?cmp|n?len|r?chr|str|c?spn|pbrk)|l{0,2}abs|l{0,2}div|bsearch"
    "|(?:fabs|floor|ceil|l{0,2}round|trunc|fmin|fmax|fmod|sqrt|hypot|pow|exp|log|log10|a?sin|a?cos|a?tan|"
    "atan2)[fl]?"
    "|abort|__assert_fail|__stack_chk_(?:fail|guard)|__cxa_finalize|__gmon_start__|_ITM_(?:de)?"
    "registerTMCloneTable"
    ")$";

static void find_data(Module *module, const ElfW(Ehdr) * file) {
    const ElfW(Phdr) *segments = (const void *)((const char *)file + file->e_phoff);
    size_t fixed = 0; // where the part ends that is made read-only after loading
    for (const ElfW(Phdr) *segment = segments; segment < segments + file->e_phnum; segment++)
        if (segment->p_type == PT_GNU_RELRO)
            fixed = segment->p_vaddr + segment->p_memsz;
    for (const ElfW(Phdr) *segment = segments; segment < segments + file->e_phnum; segment++) {
        const size_t start = MAX(segment->p_vaddr, fixed), end = segment->p_vaddr + segment->p_memsz;
        if (segment->p_type == PT_TLS)
            module->hidden = "it has thread-local variables";
        if (segment->p_type != PT_LOAD || !(segment->p_flags & PF_W) || end <= start)
            continue;
        if (module->size)
            module->hidden = "its data lies in several segments";
        module->data = start;
        module->size = end - start;
    }
}

static const char *find_import(Arena *arena, const ElfW(Ehdr) * file) {
    const char *bytes = (const char *)file;
    const ElfW(Shdr) *sections = (const void *)(bytes + file->e_shoff), *table = sections;
    while (table < sections + file->e_shnum && table->sh_type != SHT_DYNSYM)
        table++;
    if (table == sections + file->e_shnum)
        return "its symbols cannot be read";
    g_autoptr(GRegex) stateless = g_regex_new(STATELESS, G_REGEX_RAW, 0, NULL);
    const ElfW(Sym) *symbols = (const void *)(bytes + table->sh_offset);
    for (size_t i = 0; i < table->sh_size / sizeof *symbols; i++) {
        const char *name = bytes + sections[table->sh_link].sh_offset + symbols[i].st_name;
        if (symbols[i].st_shndx == SHN_UNDEF && *name && !g_regex_match(stateless, name, 0, NULL))
            return arena_printf(arena, "it uses %s, which may keep state or have effects of its own", name);
    }
    return NULL;
}

static void unload(void *data) {
    const Image *image = data;
    g_free((void *)image->pristine);
    if (image->handle)
        dlclose(image->handle);
}

const Module *module_inspect(Arena *arena, const char *path) {
    Module *module = arena_copy(arena, &(Module){.path = path}, sizeof *module);
    module->preloaded = arena_adopt(arena, ARENA_NEW(arena, Image), unload);
    g_autofree char *bytes = NULL;
    size_t size = 0;
    const ElfW(Ehdr) *file = g_file_get_contents(path, &bytes, &size, NULL) ? (void *)bytes : NULL;
    if (!file || size < sizeof *file || memcmp(bytes, ELFMAG, SELFMAG) != 0 ||
        file->e_ehsize != sizeof *file) {
        module->hidden = "its object file cannot be read";
        return module;
    }
    module->hidden = find_import(arena, file);
    find_data(module, file);
    return module;
}

bool image_load(Image *image, const Module *module) {
    *image = *module->preloaded;
    if (image->handle)
        return true;
    struct link_map *map = NULL;
    void *handle = dlopen(module->path, RTLD_NOW | RTLD_LOCAL);
    if (!handle || dlinfo(handle, RTLD_DI_LINKMAP, &map))
        return false;
    uint8_t *data = (uint8_t *)(map->l_addr + module->data);
    *image = (Image){handle, data, module->size, g_memdup2(data, module->size)};
    return true;
}

void module_preload(const Module *module) {
    if (!module->hidden)
        (void)image_load(module->preloaded, module);
}

// A plain text has none of these variables.
static void set_variable(const Image *image, const char *name, const void *value, size_t size) {
    void *variable = dlsym(image->handle, name);
    if (variable)
        memcpy(variable, value, size);
}

void image_renew(Arena *arena, const Image *image, uint32_t sites, const Choices *choices,
                 Switchboard *board) {
    const unsigned long *steps = &board->steps;
    board->choices = arena_zero(arena, (size_t)sites + 1);
    board->probes = arena_zero(arena, (size_t)sites + 1);
    board->steps = 0;
    for (uint32_t i = 0; i < choices->count; i++)
        board->choices[choices->items[i].site] = choices->items[i].variant;
    memcpy(image->data, image->pristine, image->size);
    set_variable(image, "wheeltap_choices", &board->choices, sizeof board->choices);
    set_variable(image, "wheeltap_probes", &board->probes, sizeof board->probes);
    set_variable(image, "wheeltap_steps", &steps, sizeof steps);
    set_variable(image, "wheeltap_limit", &board->limit, sizeof board->limit);
    set_variable(image, "wheeltap_stop", &board->stop, sizeof board->stop);
    set_variable(image, "wheeltap_listener", &board->listener, sizeof board->listener);
}
