// Chooses the reader, and checks that what it collected is deterministic and completely specified.
#include "engine/suites/mealy/draft.h"

#include "base/text.h"

#include <string.h>

enum { MOST_GAPS_NAMED = 10 };

static Alphabet alphabet_new(Arena *arena) {
    return (Alphabet){arena_list(arena), arena_name_table(arena)};
}

uint32_t alphabet_add(Alphabet *alphabet, const char *name) {
    void *number;
    if (g_hash_table_lookup_extended(alphabet->numbers, name, NULL, &number))
        return GPOINTER_TO_UINT(number);
    g_hash_table_insert(alphabet->numbers, (void *)name, GUINT_TO_POINTER(alphabet->names->len));
    g_ptr_array_add(alphabet->names, (void *)name);
    return alphabet->names->len - 1;
}

const char *draft_trim(const MealyDraft *draft, const char *text, size_t length) {
    const char *end = text + length;
    while (text < end && text_is_blank(g_utf8_get_char(text)))
        text = g_utf8_next_char(text);
    while (text < end && text_is_blank(g_utf8_get_char(g_utf8_prev_char(end))))
        end = g_utf8_prev_char(end);
    return arena_text(draft->arena, text, (size_t)(end - text));
}

static bool enter_transitions(const MealyDraft *draft, Mealy *machine, Place *places) {
    bool deterministic = true;
    for (guint i = 0; i < draft->transitions->len; i++) {
        const DraftTransition *transition = &g_array_index(draft->transitions, DraftTransition, i);
        const size_t at = mealy_at(machine, transition->state, transition->input);
        if (!places[at].source) {
            machine->next[at] = transition->next;
            machine->output[at] = transition->output;
            places[at] = transition->place;
        } else if (machine->next[at] != transition->next || machine->output[at] != transition->output) {
            deterministic = diagnose_error(draft->diagnostics, transition->place,
                                           "state '%s' has two different transitions for input '%s'",
                                           machine->state_names[transition->state],
                                           machine->input_names[transition->input]);
            diagnose_note(draft->diagnostics, places[at], "the other one is here");
        }
    }
    return deterministic;
}

// The first transition that leaves the state, or else one that enters it.
static Place place_of_state(const MealyDraft *draft, uint32_t state) {
    Place place = {draft->source, 0, 0};
    for (guint i = 0; i < draft->transitions->len; i++) {
        const DraftTransition *transition = &g_array_index(draft->transitions, DraftTransition, i);
        if (transition->state == state)
            return transition->place;
        if (transition->next == state)
            place = transition->place;
    }
    return place;
}

static bool check_complete(const MealyDraft *draft, const Mealy *machine) {
    size_t gaps = 0;
    for (uint32_t state = 0; state < machine->states; state++)
        for (uint32_t input = 0; input < machine->inputs; input++)
            if (!machine->places[mealy_at(machine, state, input)].source && gaps++ < MOST_GAPS_NAMED)
                diagnose_error(draft->diagnostics, place_of_state(draft, state),
                               "state '%s' has no transition for input '%s'", machine->state_names[state],
                               machine->input_names[input]);
    if (gaps > MOST_GAPS_NAMED)
        diagnose_note(draft->diagnostics, NOWHERE, "%zu transitions are missing in all", gaps);
    return !gaps;
}

static const Mealy *finish(const MealyDraft *draft) {
    const size_t size = (size_t)draft->states.names->len * draft->inputs.names->len;
    if (!size) {
        diagnose_error(draft->diagnostics, (Place){draft->source, 0, 0}, "the machine has no transitions");
        return NULL;
    }
    Place *places = ARENA_ARRAY(draft->arena, Place, size);
    Mealy *machine = ARENA_NEW(draft->arena, Mealy);
    *machine = (Mealy){.states = draft->states.names->len,
                       .inputs = draft->inputs.names->len,
                       .outputs = draft->outputs.names->len,
                       .next = ARENA_ARRAY(draft->arena, uint32_t, size),
                       .output = ARENA_ARRAY(draft->arena, uint32_t, size),
                       .state_names = (const char **)draft->states.names->pdata,
                       .input_names = (const char **)draft->inputs.names->pdata,
                       .output_names = (const char **)draft->outputs.names->pdata,
                       .source = draft->source,
                       .places = places};
    const bool deterministic = enter_transitions(draft, machine, places);
    return check_complete(draft, machine) && deterministic ? machine : NULL;
}

static bool has_extension(const char *path, const char *extension) {
    const char *dot = strrchr(path, '.');
    return dot && !g_ascii_strcasecmp(dot, extension);
}

bool mealy_is_named(const char *path) {
    return has_extension(path, ".dot") || has_extension(path, ".gv") || has_extension(path, ".csv");
}

const Mealy *mealy_read(Arena *arena, FileName file, Diagnostics *diagnostics) {
    const Source *source = source_read(arena, file, diagnostics);
    if (!source)
        return NULL;
    MealyDraft draft = {.arena = arena,
                        .source = source,
                        .diagnostics = diagnostics,
                        .states = alphabet_new(arena),
                        .inputs = alphabet_new(arena),
                        .outputs = alphabet_new(arena),
                        .transitions = arena_vector(arena, sizeof(DraftTransition))};
    const bool read = has_extension(file.path, ".csv") ? draft_read_csv(&draft) : draft_read_dot(&draft);
    return read ? finish(&draft) : NULL;
}
