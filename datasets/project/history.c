#include "datasets/project/history.h"

#include "base/text.h"
#include "datasets/histories/statement.h"

#include <string.h>

// signature: [type {"*" type} "->"] type
static void read_signature(const ProjectReader *reader, Named text, SignalDeclaration *signal) {
    g_auto(GStrv) sides = g_regex_split_simple("--?>|→", text.text, 0, 0);
    const guint count = g_strv_length(sides);
    g_auto(GStrv) arguments = g_regex_split_simple("\\*|×", count == 2 ? sides[0] : "", 0, 0);
    const char *value = count ? sides[count - 1] : "";
    signal->value = (Named){text_tidy(reader->arena, value, strlen(value)), text.place};
    for (char **each = arguments; *each; each++) {
        const Named argument = {text_tidy(reader->arena, *each, strlen(*each)), text.place};
        g_array_append_val(signal->arguments, argument);
    }
    if (count > 2 || strchr(value, '*'))
        diagnose_error(reader->diagnostics, text.place,
                       "expected a type such as BOOL, Section -> Speed or Route * Section -> BOOL");
}

static void declare_signal(const ProjectReader *reader, const Tree *node, Flow flow) {
    SignalDeclaration *signal = ARENA_NEW(reader->arena, SignalDeclaration);
    *signal = (SignalDeclaration){.name = setting_text(reader, node->key),
                                  .flow = flow,
                                  .arguments = arena_vector(reader->arena, sizeof(Named))};
    if (node->tag == TREE_MAP)
        setting_allow(reader, node, "type decimals");
    read_signature(reader, setting_text(reader, tree_entry(node, "type") ? tree_entry(node, "type") : node),
                   signal);
    signal->decimals = setting_decimals(reader, node);
    if (signal_declared(reader->project, signal->name.text))
        diagnose_error(reader->diagnostics, signal->name.place, "'%s' is declared twice", signal->name.text);
    g_ptr_array_add(reader->project->signals, signal);
}

void declare_history(const ProjectReader *reader, const Tree *node) {
    static const char *const FLOWS[FLOW_COUNT] = {"inputs", "outputs", "internal", "fixed"};
    setting_allow(reader, node, "inputs outputs internal fixed");
    for (Flow flow = 0; flow < FLOW_COUNT; flow++) {
        const Tree *group = tree_entry(node, FLOWS[flow]);
        const GPtrArray *entries = group ? setting_entries(reader, group) : NULL;
        for (guint i = 0; entries && i < entries->len; i++)
            declare_signal(reader, entries->pdata[i], flow);
    }
}
