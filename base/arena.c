#include "base/arena.h"

#include <stdint.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

enum { BLOCK_SIZE = 64 * 1024 };

struct ArenaBlock {
    ArenaBlock *previous;
    size_t size;
    char bytes[];
};

struct ArenaGuest {
    ArenaGuest *previous;
    void *object;
    GDestroyNotify destroy;
};

Arena *arena_new(void) {
    Arena *arena = g_new0(Arena, 1);
    (void)arena_grow(arena, 0);
    return arena;
}

static void free_blocks(ArenaBlock *block) {
    while (block) {
        ArenaBlock *previous = block->previous;
        g_free(block);
        block = previous;
    }
}

void arena_free(Arena *arena) {
    if (!arena)
        return;
    for (const ArenaGuest *guest = arena->guests; guest; guest = guest->previous)
        guest->destroy(guest->object);
    free_blocks(arena->block);
    free_blocks(arena->spare);
    g_free(arena);
}

// An arena that has filled one block will fill the next, and one call costs less than a fault for each page.
static void populate(const ArenaBlock *block) {
    const uintptr_t page = (uintptr_t)getpagesize(), start = ((uintptr_t)block + page - 1) & ~(page - 1);
    (void)madvise((void *)start, (uintptr_t)(block->bytes + block->size) - start, MADV_POPULATE_WRITE);
}

static ArenaBlock *obtain_block(Arena *arena, size_t size) {
    ArenaBlock *block = arena->spare;
    if (block) {
        arena->spare = block->previous;
        if (block->size >= size)
            return block;
        g_free(block);
    }
    const size_t capacity = MAX(size, (size_t)BLOCK_SIZE);
    block = g_malloc(sizeof *block + capacity);
    block->size = capacity;
    if (arena->block && capacity == BLOCK_SIZE)
        populate(block);
    return block;
}

void *arena_grow(Arena *arena, size_t size) {
    ArenaBlock *block = obtain_block(arena, size);
    block->previous = arena->block;
    arena->block = block;
    arena->next = block->bytes + size;
    arena->end = block->bytes + block->size;
    return block->bytes;
}

void arena_unwind(Arena *arena, const ArenaBlock *block) {
    while (arena->block != block) {
        ArenaBlock *top = arena->block;
        arena->block = top->previous;
        top->previous = arena->spare;
        arena->spare = top;
    }
    arena->end = arena->block->bytes + arena->block->size;
}

void *arena_zero(Arena *arena, size_t size) {
    return memset(arena_take(arena, size), 0, size);
}

void *arena_copy(Arena *arena, const void *from, size_t size) {
    void *copy = arena_take(arena, size);
    return size ? memcpy(copy, from, size) : copy;
}

char *arena_text(Arena *arena, const char *text, size_t length) {
    char *copy = arena_take(arena, length + 1);
    memcpy(copy, text, length);
    copy[length] = '\0';
    return copy;
}

char *arena_string(Arena *arena, const char *text) {
    return arena_text(arena, text, strlen(text));
}

char *arena_printf(Arena *arena, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *text = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    return arena_string(arena, text);
}

void *arena_adopt(Arena *arena, void *object, GDestroyNotify destroy) {
    ArenaGuest *guest = ARENA_NEW(arena, ArenaGuest);
    *guest = (ArenaGuest){arena->guests, object, destroy};
    arena->guests = guest;
    return object;
}

GPtrArray *arena_list(Arena *arena) {
    return arena_adopt(arena, g_ptr_array_new(), (GDestroyNotify)g_ptr_array_unref);
}

GArray *arena_vector(Arena *arena, size_t item_size) {
    return arena_adopt(arena, g_array_new(FALSE, TRUE, (guint)item_size), (GDestroyNotify)g_array_unref);
}

GHashTable *arena_name_table(Arena *arena) {
    return arena_adopt(arena, g_hash_table_new(g_str_hash, g_str_equal), (GDestroyNotify)g_hash_table_unref);
}
