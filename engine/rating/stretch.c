#include "engine/rating/stretch.h"

#include "base/hash.h"
#include "base/random.h"
#include "gp/families.h"
#include "gp/faults.h"

enum { TRIES_PER_DRAW = 20 };

typedef struct Filling {
    Arena *arena;
    GArray *edits;
} Filling;

static bool add_edit(const Mutant *mutant, Damage damage G_GNUC_UNUSED, void *data) {
    const Filling *filling = data;
    Edit edit = *mutant->edits;
    edit.cell.items = arena_copy(filling->arena, edit.cell.items, edit.cell.count * sizeof(uint32_t));
    g_array_append_val(filling->edits, edit);
    return true;
}

// Every family and value is as likely as any other, and so is every fault. False if faults are too rare for
// that.
static bool draw(Arena *arena, Docket *docket, uint64_t seed) {
    const Stretch *stretch = &docket->stretch;
    const Column *column = stretch->column;
    g_autoptr(GArray) families = g_array_new(false, false, 2 * sizeof(uint32_t));
    for (uint32_t key = stretch->from; key < stretch->to; key++)
        for (uint32_t i = 0; i < families_count(column, key, stretch->damage); i++)
            g_array_append_vals(families, (uint32_t[]){key, i}, 1);
    Random random = random_stream(seed, hash_text(hash_text(stretch->damage, "draw"), column->name));
    uint32_t tries = 0;
    for (; docket->edits->len < stretch->draws && tries < TRIES_PER_DRAW * stretch->draws; tries++) {
        const uint32_t *family =
            (const uint32_t *)(void *)families->data + 2 * (size_t)random_below(&random, families->len);
        const Pick pick = {column, family[0], stretch->damage, family[1]};
        Edit edit;
        if (family_pick(pick, random_below(&random, column->values.count), docket->room, &edit))
            add_edit(&(Mutant){&edit, 1}, stretch->damage, &(Filling){arena, docket->edits});
    }
    docket->population =
        (uint64_t)((double)families->len * column->values.count * docket->edits->len / tries);
    return docket->edits->len == stretch->draws;
}

Docket docket_new(Arena *arena, Stretch stretch, uint64_t seed) {
    const Column *column = stretch.column;
    Docket docket = {stretch, arena_vector(arena, sizeof(Family)), arena_vector(arena, sizeof(Edit)),
                     .room = ARENA_ARRAY(arena, uint32_t, 2 * ((size_t)column->longest + 1))};
    if (stretch.draws && !draw(arena, &docket, seed)) {
        g_array_set_size(docket.edits, 0);
        docket.stretch.draws = 0;
    }
    for (uint32_t key = stretch.from; !docket.stretch.draws && key < stretch.to; key++) {
        if (!damage_has_families(stretch.damage))
            faults_each(column, key, stretch.damage, docket.room, add_edit, &(Filling){arena, docket.edits});
        for (uint32_t i = 0;
             damage_has_families(stretch.damage) && i < families_count(column, key, stretch.damage); i++) {
            const Family family = family_of(arena, (Pick){column, key, stretch.damage, i});
            g_array_append_val(docket.families, family);
        }
    }
    const uint32_t each = bits_words(column->values.count);
    docket.words = docket.families->len ? docket.families->len * each : bits_words(docket.edits->len);
    docket.faults = ARENA_ARRAY(arena, Word, docket.words);
    bits_fill(docket.faults, docket.edits->len);
    for (size_t i = 0; i < docket.families->len; i++)
        bits_copy(docket.faults + i * each, g_array_index(docket.families, Family, i).values, each);
    return docket;
}

Edit docket_fault(const Docket *docket, uint32_t place) {
    const uint32_t each = bits_words(docket->stretch.column->values.count) * WORD_BITS;
    return docket->families->len ? family_member(&g_array_index(docket->families, Family, place / each),
                                                 place % each, docket->room)
                                 : g_array_index(docket->edits, Edit, place);
}

void docket_judge(const Docket *docket, const Trial *trial, uint32_t check, Word *detected) {
    const Sweeper *sweeper = trial->panel->sweeper;
    const uint32_t each = bits_words(docket->stretch.column->values.count);
    bits_clear(detected, docket->words);
    for (size_t i = 0; i < docket->families->len; i++)
        sweeper->sweep(trial->seat, check, &g_array_index(docket->families, Family, i), detected + i * each);
    for (guint i = 0; i < docket->edits->len; i++)
        if (sweeper->detects(trial->seat, check, &(Mutant){&g_array_index(docket->edits, Edit, i), 1}))
            bits_add(detected, i);
}

// Most words have all of their faults detected, or none. A run of either is one byte, with its length in the
// low bits; any other word follows a byte of 0.
enum { RUN_OF_ALL = 0x80, LONGEST_RUN = 0x7f };

json_t *docket_pack(const Docket *docket, const Word *detected) {
    g_autoptr(GByteArray) bytes = g_byte_array_new();
    for (uint32_t w = 0; w < docket->words;) {
        const Word mask = detected[w] ? ~(Word)0 : 0;
        uint8_t run = 0;
        for (; run < LONGEST_RUN && w < docket->words && detected[w] == (docket->faults[w] & mask); w++)
            run++;
        g_byte_array_append(bytes, &(uint8_t){run && mask ? run | RUN_OF_ALL : run}, 1);
        if (!run)
            g_byte_array_append(bytes, (const uint8_t *)&(Word){GUINT64_TO_LE(detected[w++])}, sizeof(Word));
    }
    g_autofree char *text = g_base64_encode(bytes->data, bytes->len);
    return json_string_nocheck(text);
}

bool docket_unpack(const Docket *docket, const json_t *packed, Word *detected) {
    size_t size = 0, at = 0;
    g_autofree uint8_t *bytes =
        json_is_string(packed) ? g_base64_decode(json_string_value(packed), &size) : NULL;
    uint32_t w = 0;
    while (at < size && w < docket->words) {
        const uint8_t head = bytes[at++];
        for (int run = head & LONGEST_RUN; run && w < docket->words; run--, w++)
            detected[w] = head & RUN_OF_ALL ? docket->faults[w] : 0;
        if (!head && size - at >= sizeof(Word)) {
            memcpy(&detected[w], bytes + at, sizeof(Word));
            detected[w] = GUINT64_FROM_LE(detected[w]) & docket->faults[w];
            w++;
            at += sizeof(Word);
        }
    }
    return at == size && w == docket->words;
}
