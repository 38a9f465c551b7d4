#include "datasets/formats/records/path.h"

#include <string.h>

typedef enum Move { MOVE_NAMED, MOVE_ANY, MOVE_DEEP, MOVE_STAY, MOVE_KEY } Move;

typedef struct Condition {
    const Path *path;
    const char *text;
    const struct Condition *next;
} Condition;

struct Path {
    Move move;
    const char *name;
    const Condition *conditions;
    const Path *next;
};

static const char *read_word(Arena *arena, const char **at, const char *stops) {
    g_autoptr(GString) word = g_string_new(NULL);
    for (; **at && !strchr(stops, **at); (*at)++) {
        *at += **at == '\\' && (*at)[1];
        g_string_append_c(word, **at);
    }
    return arena_string(arena, word->str);
}

// XPath's habit of quoting the text does no harm.
static const char *read_text(Arena *arena, const char **at) {
    const char quote[] = {**at, '\0'};
    if (*quote != '\'' && *quote != '"')
        return read_word(arena, at, "]");
    (*at)++;
    const char *text = read_word(arena, at, quote);
    *at += **at != '\0';
    return text;
}

static Path *read_path(Arena *arena, const char **at, unsigned depth) {
    static const char *const MOVES[] = {
        [MOVE_ANY] = "*", [MOVE_DEEP] = "**", [MOVE_STAY] = ".", [MOVE_KEY] = "$key"};
    Path *step = ARENA_NEW(arena, Path);
    const bool plain = **at == '\\';
    *at += **at == '@';
    step->name = read_word(arena, at, "/[]=");
    for (Move move = MOVE_ANY; move <= MOVE_KEY && !plain; move++)
        step->move = strcmp(step->name, MOVES[move]) ? step->move : move;
    if (!*step->name || depth > 2 * DEEPEST_TREE)
        return NULL;
    while (**at == '[') {
        (*at)++;
        Condition condition = {read_path(arena, at, depth + 1), NULL, step->conditions};
        if (!condition.path || **at != '=')
            return NULL;
        (*at)++;
        condition.text = read_text(arena, at);
        if (**at != ']')
            return NULL;
        (*at)++;
        step->conditions = arena_copy(arena, &condition, sizeof condition);
    }
    if (**at != '/')
        return step;
    (*at)++;
    step->next = read_path(arena, at, depth + 1);
    return step->next ? step : NULL;
}

const Path *path_parse(Arena *arena, const char *text) {
    text = g_str_has_prefix(text, "//") ? arena_printf(arena, "**%s", text + 1) : text + (*text == '/');
    const Path *path = read_path(arena, &text, 0);
    return *text ? NULL : path;
}

const char *path_quote(Arena *arena, const char *name) {
    g_autoptr(GString) text = g_string_new(*name && strchr("*.$@'\"", *name) ? "\\" : "");
    for (; *name; name++)
        g_string_append_printf(text, "%s%c", strchr("/[]=\\", *name) ? "\\" : "", *name);
    return arena_string(arena, text->str);
}

static bool meets(const Condition *condition, const Tree *node) {
    g_autoptr(GPtrArray) found = g_ptr_array_new();
    path_follow(condition->path, node, found);
    for (guint i = 0; i < found->len; i++) {
        g_autofree char *text = g_strdup(((const Tree *)found->pdata[i])->text);
        if (!strcmp(g_strstrip(text), condition->text))
            return true;
    }
    return false;
}

static void take_step(const Path *step, const Tree *from, GPtrArray *found);

// The step has led to this node. The name of a list would be lost with it, so `$key` sees lists whole.
static void arrive(const Path *step, const Tree *node, GPtrArray *found) {
    if (node->tag == TREE_LIST && !(step->next && step->next->move == MOVE_KEY)) {
        for (guint i = 0; i < tree_count(node); i++)
            arrive(step, tree_item(node, i), found);
        return;
    }
    for (const Condition *condition = step->conditions; condition; condition = condition->next)
        if (!meets(condition, node))
            return;
    if (step->next)
        take_step(step->next, node, found);
    else if (!node->is_null)
        g_ptr_array_add(found, (void *)node);
}

static void take_step(const Path *step, const Tree *from, GPtrArray *found) {
    if (step->move == MOVE_KEY && from->key)
        arrive(step, from->key, found);
    if (step->move == MOVE_STAY || (step->move == MOVE_DEEP && from->tag != TREE_LIST))
        arrive(step, from, found);
    for (guint i = 0; step->move <= MOVE_DEEP && i < tree_count(from); i++) {
        const Tree *item = tree_item(from, i);
        if (step->move == MOVE_DEEP || from->tag == TREE_LIST)
            take_step(step, item, found);
        else if (step->move == MOVE_ANY || tree_is_named(item, step->name))
            arrive(step, item, found);
    }
}

void path_follow(const Path *path, const Tree *from, GPtrArray *found) {
    take_step(path, from, found);
}
