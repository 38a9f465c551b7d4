// Moore's refinement: blocks of states are split by their outputs and their successors' blocks until no block
// splits. The blocks that can be reached are then numbered breadth first.
#include "engine/suites/mealy.h"

#include <string.h>

typedef struct Partition {
    const Mealy *machine;
    uint32_t *block; // of each state
} Partition;

static int compare_states(const void *left, const void *right, void *data) {
    const Partition *partition = data;
    const Mealy *machine = partition->machine;
    const uint32_t *block = partition->block;
    const uint32_t a = *(const uint32_t *)left, b = *(const uint32_t *)right;
    if (block[a] != block[b])
        return block[a] < block[b] ? -1 : 1;
    for (uint32_t input = 0; input < machine->inputs; input++) {
        const size_t i = mealy_at(machine, a, input), j = mealy_at(machine, b, input);
        if (machine->output[i] != machine->output[j])
            return machine->output[i] < machine->output[j] ? -1 : 1;
        if (block[machine->next[i]] != block[machine->next[j]])
            return block[machine->next[i]] < block[machine->next[j]] ? -1 : 1;
    }
    return 0;
}

static const uint32_t *find_blocks(Arena *arena, const Mealy *machine) {
    Partition partition = {machine, ARENA_ARRAY(arena, uint32_t, machine->states)};
    uint32_t *order = ARENA_ARRAY(arena, uint32_t, machine->states);
    uint32_t *finer = ARENA_ARRAY(arena, uint32_t, machine->states);
    for (uint32_t state = 0; state < machine->states; state++)
        order[state] = state;
    for (uint32_t before = 0, blocks = 1; blocks != before;) {
        before = blocks;
        qsort_r(order, machine->states, sizeof *order, compare_states, &partition);
        blocks = 0;
        for (uint32_t i = 0; i < machine->states; i++) {
            blocks += !i || compare_states(&order[i - 1], &order[i], &partition) != 0;
            finer[order[i]] = blocks - 1;
        }
        memcpy(partition.block, finer, machine->states * sizeof *finer);
    }
    return partition.block;
}

// Copies the rows of the states in `kept`, of an array that has `size` bytes a state.
static void *select_rows(Arena *arena, const void *rows, size_t size, const uint32_t *kept, uint32_t count) {
    char *result = arena_zero(arena, size * count);
    for (uint32_t i = 0; size && i < count; i++)
        memcpy(result + i * size, (const char *)rows + kept[i] * size, size);
    return result;
}

const Mealy *mealy_minimal(Arena *arena, const Mealy *machine) {
    g_autoptr(Arena) scratch = arena_new();
    const uint32_t *block = find_blocks(scratch, machine);
    uint32_t *kept = ARENA_ARRAY(scratch, uint32_t, machine->states);
    uint32_t *number = ARENA_ARRAY(scratch, uint32_t, machine->states); // of each block, counting from 1
    uint32_t count = number[block[0]] = 1;
    for (uint32_t i = 0; i < count; i++)
        for (uint32_t input = 0; input < machine->inputs; input++) {
            const uint32_t target = machine->next[mealy_at(machine, kept[i], input)];
            if (!number[block[target]]) {
                kept[count] = target;
                number[block[target]] = ++count;
            }
        }

    Mealy *minimal = arena_copy(arena, machine, sizeof *machine);
    minimal->states = count;
    minimal->next = select_rows(arena, machine->next, machine->inputs * sizeof(uint32_t), kept, count);
    minimal->output = select_rows(arena, machine->output, machine->inputs * sizeof(uint32_t), kept, count);
    if (machine->state_names)
        minimal->state_names = select_rows(arena, machine->state_names, sizeof(char *), kept, count);
    if (machine->places)
        minimal->places = select_rows(arena, machine->places, machine->inputs * sizeof(Place), kept, count);
    for (size_t at = 0; at < mealy_at(minimal, count, 0); at++)
        minimal->next[at] = number[block[minimal->next[at]]] - 1;
    return minimal;
}
