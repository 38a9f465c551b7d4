#include "gp/transformers.h"

uint32_t draft_find(const Draft *draft, uint32_t value) {
    uint32_t position = 0;
    while (position < draft->count && draft->items[position] != value)
        position++;
    return position;
}

bool transform_add(Draft *draft, uint32_t value) {
    if (draft_find(draft, value) < draft->count)
        return false;
    uint32_t position = draft->count++;
    for (; !draft->ordered && position && draft->items[position - 1] > value; position--)
        draft->items[position] = draft->items[position - 1];
    draft->items[position] = value;
    return true;
}

bool transform_remove(Draft *draft, uint32_t position) {
    if (position >= draft->count)
        return false;
    for (draft->count--; position < draft->count; position++)
        draft->items[position] = draft->items[position + 1];
    return true;
}

bool transform_replace(Draft *draft, uint32_t position, uint32_t value) {
    if (position >= draft->count || draft->items[position] == value)
        return false;
    if (draft->ordered) {
        draft->items[position] = value;
    } else {
        transform_remove(draft, position);
        transform_add(draft, value);
    }
    return true;
}

bool transform_swap(Draft *draft, uint32_t first, uint32_t second) {
    if (!draft->ordered || MAX(first, second) >= draft->count || draft->items[first] == draft->items[second])
        return false;
    const uint32_t value = draft->items[first];
    draft->items[first] = draft->items[second];
    draft->items[second] = value;
    return true;
}

bool transform_exclude(Draft *draft) {
    const bool changed = draft->count > 0;
    draft->count = 0;
    return changed;
}
