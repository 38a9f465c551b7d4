#include "rules/rule.h"

#include "rules/modules.h"
#include "rules/pack.h"

// A define that hid a column would leave that column unchecked, without a word.
static void check_defines(const Dataset *dataset, const RuleBook *book, Diagnostics *diagnostics) {
    GHashTableIter each;
    g_hash_table_iter_init(&each, book->defines);
    for (void *key, *value; g_hash_table_iter_next(&each, &key, &value);) {
        const char *name = module_local_name(key);
        const Definition *inherited = g_hash_table_lookup(dataset->definitions, name);
        if ((inherited && !inherited->textual) || g_hash_table_contains(dataset->column_names, name) ||
            g_hash_table_contains(dataset->domain_names, name))
            diagnose_error(diagnostics, ((const Definition *)value)->place,
                           "'%s' is a column, a constant or a type already; give the define another name",
                           name);
    }
}

static void prepare_sections(Rule *rule, Names names, Diagnostics *diagnostics) {
    Arena *arena = names.dataset->arena;
    const RuleText *text = rule->text;
    rule->report = ARENA_ARRAY(arena, const Node *, text->report->len);
    for (guint i = 0; i < text->report->len; i++) {
        const Node *written = g_array_index(text->report, Phrase, i).formula;
        rule->report[i] = written ? formula_prepare_within(rule->formula, names, written, diagnostics) : NULL;
    }
    rule->contracted = ARENA_ARRAY(arena, const Column *, text->contracts->len);
    for (guint i = 0; i < text->contracts->len; i++) {
        const Contract *contract = &g_array_index(text->contracts, Contract, i);
        const Column *column = word_column(names, contract->column);
        if (text->of_pack)
            rule->contracted[i] = column && column->subject ? column : NULL;
        else
            rule->contracted[i] =
                column ? column
                       : dataset_find_column(names.dataset, contract->column, contract->place, diagnostics);
    }
}

static void add_rule(GPtrArray *rules, const RuleText *text, Names names, Diagnostics *diagnostics) {
    Arena *arena = names.dataset->arena;
    Formula *formula = formula_prepare(arena, names, text->formula, diagnostics);
    if (!formula)
        return;
    if (formula->root->type->tag != TYPE_PREDICATE) {
        diagnose_error(diagnostics, formula->root->place,
                       "a rule must be a predicate, but this is a value of type %s",
                       type_text(arena, formula->root->type));
        return;
    }
    Rule *rule = ARENA_NEW(arena, Rule);
    *rule = (Rule){.text = text,
                   .formula = formula,
                   .reads = ARENA_ARRAY(arena, Word, bits_words(names.dataset->columns->len))};
    if (formula->doubtful)
        rule->strict = formula_prepare_as(arena, names, text->formula, STANCE_STRICT, diagnostics);
    node_columns(formula->root, rule->reads);
    prepare_sections(rule, names, diagnostics);
    g_ptr_array_add(rules, rule);
}

GPtrArray *rules_prepare(const Dataset *dataset, const RuleBook *book, Diagnostics *diagnostics) {
    Arena *arena = dataset->arena;
    const unsigned errors = diagnostics_errors(diagnostics);
    GPtrArray *rules = arena_list(arena);
    GHashTable *property_names = arena_name_table(arena);
    check_defines(dataset, book, diagnostics);
    const Names names = rule_book_names(book, dataset);
    for (guint i = 0; i < book->rules->len; i++)
        if (!rule_unbound_words(book, dataset, book->rules->pdata[i])->len)
            add_rule(rules, book->rules->pdata[i], names, diagnostics);
    for (guint i = 0; i < dataset->properties->len; i++) {
        const Property *property = dataset->properties->pdata[i];
        const char *name = property->name;
        for (unsigned n = 2;
             g_hash_table_contains(book->rule_names, name) || !g_hash_table_add(property_names, (void *)name);
             n++)
            name = arena_printf(arena, "%s_%u", property->name, n);
        RuleText *text = ARENA_NEW(arena, RuleText);
        *text = (RuleText){.name = name,
                           .place = property->formula->place,
                           .formula = property->formula,
                           .contracts = arena_vector(arena, sizeof(Contract)),
                           .report = arena_vector(arena, sizeof(Phrase))};
        g_autoptr(Diagnostics) own = diagnostics_new();
        add_rule(rules, text, (Names){dataset, NULL}, property->typing ? own : diagnostics);
        if (diagnostics_errors(own))
            diagnose_warning(diagnostics, text->place,
                             "this conjunct cannot be evaluated, so it is not run as a rule");
    }
    return diagnostics_errors(diagnostics) == errors ? rules : NULL;
}

bool rule_reads_any(const Rule *rule, const Mutant *mutant) {
    for (uint32_t i = 0; i < mutant->count; i++)
        if (rule_reads(rule, mutant->edits[i].column))
            return true;
    return false;
}
