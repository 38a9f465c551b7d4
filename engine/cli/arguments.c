#include "engine/cli/arguments.h"

#include "base/text.h"
#include "engine/describe.h"
#include "reports/document.h"

#include <omp.h>
#include <string.h>

typedef struct Reading {
    Arena *arena;
    const Command *command;
    Request *request;
    Diagnostics *diagnostics;
} Reading;

const Command *command_find(Arena *arena, const char *name, Diagnostics *diagnostics) {
    Nearest nearest = {.wanted = name};
    for (const Command *command = COMMANDS; command->name; command++) {
        if (!strcmp(command->name, name))
            return command;
        nearest_offer(&nearest, command->name);
    }
    const char *hint = nearest_hint(&nearest, arena);
    diagnose_error(diagnostics, NOWHERE, "there is no command '%s'%s", name,
                   *hint ? hint : "; see wheeltap --help");
    return NULL;
}

static bool set_choice(const Reading *reading, const Option *option, const char *value, uint64_t *field) {
    g_auto(GStrv) choices = g_strsplit(option->value, "|", -1);
    for (*field = 0; choices[*field]; ++*field)
        if (!strcmp(choices[*field], value))
            return true;
    return diagnose_error(reading->diagnostics, NOWHERE, "--%s takes one of %s, not '%s'", option->name,
                          option->value, value);
}

static bool set_option(const Reading *reading, const Option *option, const char *value) {
    void *field = (char *)reading->request + option->field;
    switch (option->type) {
    case OPTION_FLAG: *(bool *)field = true; return true;
    case OPTION_TEXT: *(const char **)field = arena_string(reading->arena, value); return true;
    case OPTION_LIST: g_ptr_array_add(*(GPtrArray **)field, arena_string(reading->arena, value)); return true;
    case OPTION_CHOICE: return set_choice(reading, option, value, field);
    case OPTION_NUMBER: break;
    }
    return g_ascii_string_to_unsigned(value, 10, option->least, option->most, field, NULL) ||
           diagnose_error(reading->diagnostics, NOWHERE,
                          "--%s takes a whole number from %" G_GUINT64_FORMAT " to %" G_GUINT64_FORMAT
                          ", not '%s'",
                          option->name, option->least, option->most, value);
}

static bool applies(const Reading *reading, const Option *option) {
    return option->groups & reading->command->groups;
}

static gboolean take_option(const char *name, const char *value, void *data, GError **error G_GNUC_UNUSED) {
    for (const Option *option = OPTIONS; option->name; option++)
        if (applies(data, option) && !strcmp(option->name, name + strlen("--")))
            set_option(data, option, value);
    return TRUE;
}

static void report_unknown(const Reading *reading, const char *word) {
    const char *name = word + strspn(word, "-");
    Nearest nearest = {.wanted = arena_printf(reading->arena, "--%.*s", (int)strcspn(name, "="), name)};
    for (const Option *option = OPTIONS; option->name; option++)
        if (applies(reading, option))
            nearest_offer(&nearest, arena_printf(reading->arena, "--%s", option->name));
    const char *hint = nearest_hint(&nearest, reading->arena);
    diagnose_error(reading->diagnostics, NOWHERE, "%s has no option '%s'%s", reading->command->name, word,
                   *hint ? hint
                         : arena_printf(reading->arena, "; see wheeltap %s --help", reading->command->name));
}

// A formula may start with a minus sign, so only what looks like an option is taken for a misspelt one.
static void take_operands(const Reading *reading, char *const *words) {
    Request *request = reading->request;
    const Command *command = reading->command;
    bool plain = false;
    for (; *words; words++) {
        const char *word = arena_string(reading->arena, *words);
        const bool operand_due = command->operand && !request->operand;
        if (!plain && !strcmp(word, "--"))
            plain = true;
        else if (!plain && word[0] == '-' && (!operand_due || (word[1] == '-' && g_ascii_isalpha(word[2]))))
            report_unknown(reading, word);
        else if (operand_due && strstr(command->operand, "..."))
            g_ptr_array_add(request->files, (char *)word);
        else if (operand_due)
            request->operand = word;
        else if (!request->project && (command->groups & GROUP_INPUT))
            request->project = word;
        else
            diagnose_error(reading->diagnostics, NOWHERE,
                           "'%s' is one argument too many; see wheeltap %s --help", word, command->name);
    }
    if (command->operand && *command->operand != '[' && !request->operand && !request->files->len)
        diagnose_error(reading->diagnostics, NOWHERE, "%s needs a %s, as in: %s", command->name,
                       command->operand, command->example);
}

static GOptionContext *context_for(Reading *reading) {
    GOptionContext *context = g_option_context_new(NULL);
    GOptionGroup *group = g_option_group_new("options", "", "", reading, NULL);
    for (const Option *option = OPTIONS; option->name; option++) {
        // File names and formulas are taken as they come, whatever the locale says that they are.
        const GOptionEntry entries[] = {
            {option->name, 0, option->type == OPTION_FLAG ? G_OPTION_FLAG_NO_ARG : G_OPTION_FLAG_FILENAME,
             G_OPTION_ARG_CALLBACK, G_GNUC_EXTENSION(void *) take_option, NULL, NULL},
            G_OPTION_ENTRY_NULL};
        if (applies(reading, option))
            g_option_group_add_entries(group, entries);
    }
    g_option_context_set_main_group(context, group);
    g_option_context_set_help_enabled(context, FALSE);
    g_option_context_set_ignore_unknown_options(context, TRUE);
    return context;
}

static void read_shard(const Reading *reading) {
    enum { MOST_SHARDS = 1000000 };
    Request *request = reading->request;
    g_auto(GStrv) parts = g_strsplit(request->shard, "/", -1);
    if (g_strv_length(parts) != 2 ||
        !g_ascii_string_to_unsigned(parts[1], 10, 1, MOST_SHARDS, &request->shards, NULL) ||
        !g_ascii_string_to_unsigned(parts[0], 10, 1, request->shards, &request->shard_number, NULL))
        diagnose_error(reading->diagnostics, NOWHERE,
                       "--shard takes I/N with I from 1 to N, such as 2/5, not '%s'", request->shard);
    else if (request->watch)
        diagnose_error(reading->diagnostics, NOWHERE,
                       "a shard cannot be watched; leave out --shard or --watch");
}

const Request *arguments_read(Arena *arena, const Command *command, char *const *words,
                              Diagnostics *diagnostics) {
    Reading reading = {arena, command, ARENA_NEW(arena, Request), diagnostics};
    reading.request->jobs = (uint64_t)omp_get_num_procs();
    reading.request->budget = NOT_GIVEN;
    reading.request->seeds = NOT_GIVEN;
    reading.request->files = arena_list(arena);
    for (const Option *option = OPTIONS; option->name; option++) {
        if (option->type == OPTION_LIST)
            *(GPtrArray **)(void *)((char *)reading.request + option->field) = arena_list(arena);
        if (option->initial && applies(&reading, option))
            set_option(&reading, option, option->initial);
    }
    g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
    g_strv_builder_add(builder, "wheeltap");
    g_strv_builder_addv(builder, (const char **)words);
    g_auto(GStrv) rest = g_strv_builder_end(builder);
    g_autoptr(GOptionContext) context = context_for(&reading);
    g_autoptr(GError) error = NULL;
    if (g_option_context_parse_strv(context, &rest, &error))
        take_operands(&reading, rest + 1);
    else
        diagnose_error(diagnostics, NOWHERE, "%s; see wheeltap %s --help", error->message, command->name);
    if (reading.request->shard)
        read_shard(&reading);
    return diagnostics_errors(diagnostics) ? NULL : reading.request;
}

static void add_setting(Arena *arena, const Option *option, const void *field, json_t *words) {
    const char *value = option->type == OPTION_TEXT ? *(const char *const *)field : NULL;
    if (option->type == OPTION_NUMBER && *(const uint64_t *)field != NOT_GIVEN)
        value = arena_printf(arena, "%" G_GUINT64_FORMAT, *(const uint64_t *)field);
    if (option->type == OPTION_CHOICE)
        value = ((char **)arena_adopt(arena, g_strsplit(option->value, "|", -1),
                                      (GDestroyNotify)g_strfreev))[*(const uint64_t *)field];
    if (value || (option->type == OPTION_FLAG && *(const bool *)field))
        json_array_append_new(words, json_text(arena_printf(arena, "--%s%s%s", option->name, value ? "=" : "",
                                                            value ? value : "")));
    const GPtrArray *list = option->type == OPTION_LIST ? *(GPtrArray *const *)field : NULL;
    for (guint i = 0; list && i < list->len; i++)
        json_array_append_new(
            words, json_text(arena_printf(arena, "--%s=%s", option->name, (const char *)list->pdata[i])));
}

json_t *arguments_deciding(Arena *arena, const Command *command, const Request *request) {
    json_t *words = json_array();
    for (const Option *option = OPTIONS; option->name; option++)
        if ((option->groups & command->groups) && !(option->groups & INCIDENTAL))
            add_setting(arena, option, (const char *)request + option->field, words);
    if (request->operand)
        json_array_extend(words, arena_json(arena, json_pack("[s, o]", "--", json_text(request->operand))));
    return words;
}
