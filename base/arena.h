// Memory owned by a phase. Whatever an arena hands out or adopts lives until the arena is released past it
// or freed. An arena belongs to one thread at a time. Running out of memory ends the process, as in GLib.
#pragma once

#include <glib.h>
#include <stddef.h>

typedef struct ArenaBlock ArenaBlock;
typedef struct ArenaGuest ArenaGuest;

typedef struct Arena {
    char *next;
    char *end;
    ArenaBlock *block;
    ArenaBlock *spare; // released blocks, kept so that a hot loop stops allocating once it is warm
    ArenaGuest *guests;
} Arena;

typedef struct ArenaMark {
    ArenaBlock *block;
    char *next;
} ArenaMark;

Arena *arena_new(void);
void arena_free(Arena *arena);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Arena, arena_free)

void *arena_grow(Arena *arena, size_t size) G_GNUC_MALLOC __attribute__((returns_nonnull));

// Uninitialised memory, aligned to eight bytes.
static inline void *arena_take(Arena *arena, size_t size) {
    size = (size + 7) & ~(size_t)7;
    if ((size_t)(arena->end - arena->next) < size)
        return arena_grow(arena, size);
    void *memory = arena->next;
    arena->next += size;
    return memory;
}

void *arena_zero(Arena *arena, size_t size) __attribute__((returns_nonnull));
void *arena_copy(Arena *arena, const void *from, size_t size) __attribute__((returns_nonnull));
char *arena_text(Arena *arena, const char *text, size_t length);
char *arena_string(Arena *arena, const char *text);
char *arena_printf(Arena *arena, const char *format, ...) G_GNUC_PRINTF(2, 3);

#define ARENA_NEW(arena, type) ((type *)arena_zero((arena), sizeof(type)))
#define ARENA_ARRAY(arena, type, count) ((type *)arena_zero((arena), sizeof(type) * (size_t)(count)))

// Calls `destroy(object)` when the arena is freed. Not for arenas that are released to a mark.
void *arena_adopt(Arena *arena, void *object, GDestroyNotify destroy);
GPtrArray *arena_list(Arena *arena);
GArray *arena_vector(Arena *arena, size_t item_size);
GHashTable *arena_name_table(Arena *arena); // string keys, which it does not own

static inline ArenaMark arena_mark(const Arena *arena) {
    return (ArenaMark){arena->block, arena->next};
}

void arena_unwind(Arena *arena, const ArenaBlock *block);

// Takes back everything handed out since the mark.
static inline void arena_release(Arena *arena, ArenaMark mark) {
    if (arena->block != mark.block)
        arena_unwind(arena, mark.block);
    arena->next = mark.next;
}
