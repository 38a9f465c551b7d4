#include "datasets/formats/constants.h"

#include "datasets/formats/constant_column.h"
#include "datasets/formats/machine.h"

typedef struct Loader {
    Literals literals;
    GPtrArray *constants; // in the order of their declarations
    GHashTable *used;     // conjuncts that define or type something
} Loader;

// `S = {a, b}` for a deferred set S, as machines from Event-B enumerate it.
static Domain *enumerated_by(const Dataset *dataset, const Machine *machine, const Node *conjunct) {
    if (conjunct->op != OP_EQUAL || conjunct->operands[0]->op != OP_NAME ||
        conjunct->operands[1]->op != OP_SET)
        return NULL;
    for (uint32_t i = 0; i < conjunct->operands[1]->count; i++)
        if (conjunct->operands[1]->operands[i]->op != OP_NAME)
            return NULL;
    for (guint i = 0; i < machine->sets->len; i++) {
        const MachineSet *set = &g_array_index(machine->sets, MachineSet, i);
        if (!set->elements && g_str_equal(set->name.text, conjunct->operands[0]->name))
            return g_hash_table_lookup(dataset->domain_names, set->name.text);
    }
    return NULL;
}

static void add_sets(Dataset *dataset, const Machine *machine, Diagnostics *diagnostics) {
    for (guint i = 0; i < machine->sets->len; i++) {
        const MachineSet *set = &g_array_index(machine->sets, MachineSet, i);
        const bool is_new = !g_hash_table_contains(dataset->domain_names, set->name.text);
        Domain *domain = dataset_domain(dataset, set->name.text);
        if (domain == dataset->boolean) {
            diagnose_error(diagnostics, set->name.place, "BOOL is built in; give this set another name");
            continue;
        }
        domain->open = !set->elements && (is_new || domain->open);
        for (guint j = 0; set->elements && j < set->elements->len; j++) {
            const Token *element = &g_array_index(set->elements, Token, j);
            dataset_add_element(dataset, domain, element->text, element->place, diagnostics);
        }
    }
    for (guint i = 0; i < machine->conjuncts->len; i++) {
        const Node *conjunct = machine->conjuncts->pdata[i];
        Domain *domain = enumerated_by(dataset, machine, conjunct);
        for (uint32_t j = 0; domain && j < conjunct->operands[1]->count; j++) {
            const Node *element = conjunct->operands[1]->operands[j];
            domain->open = false;
            dataset_add_element(dataset, domain, element->name, element->place, diagnostics);
        }
    }
}

static bool has_equation(const GPtrArray *machines, const char *name) {
    for (guint m = 0; m < machines->len; m++) {
        const GPtrArray *conjuncts = ((const Machine *)machines->pdata[m])->conjuncts;
        for (guint i = 0; i < conjuncts->len; i++) {
            const Node *conjunct = conjuncts->pdata[i];
            for (uint32_t side = 0; conjunct->op == OP_EQUAL && side < 2; side++)
                if (conjunct->operands[side]->op == OP_NAME &&
                    g_str_equal(conjunct->operands[side]->name, name))
                    return true;
        }
    }
    return false;
}

// `c : S`, for a deferred set S and a constant without a value, makes c an element that differs from the
// others.
static void add_named_elements(Dataset *dataset, const GPtrArray *machines, const Machine *machine,
                               Diagnostics *diagnostics) {
    for (guint i = 0; i < machine->conjuncts->len; i++) {
        const Node *conjunct = machine->conjuncts->pdata[i];
        const char *name =
            conjunct->op == OP_IN && conjunct->operands[1]->op == OP_NAME ? declared_name(conjunct) : NULL;
        Domain *domain =
            name ? g_hash_table_lookup(dataset->domain_names, conjunct->operands[1]->name) : NULL;
        if (domain && domain->open && !has_equation(machines, name))
            dataset_add_element(dataset, domain, name, conjunct->place, diagnostics);
    }
}

bool constants_add_sets(Dataset *dataset, const GPtrArray *machines, Diagnostics *diagnostics) {
    const unsigned errors = diagnostics_errors(diagnostics);
    for (guint i = 0; i < machines->len; i++)
        add_sets(dataset, machines->pdata[i], diagnostics);
    for (guint i = 0; i < machines->len; i++)
        add_named_elements(dataset, machines, machines->pdata[i], diagnostics);
    return diagnostics_errors(diagnostics) == errors;
}

static void declare_constants(Loader *loader, const Machine *machine) {
    const Literals *literals = &loader->literals;
    for (guint i = 0; i < machine->constants->len; i++) {
        const Token *name = &g_array_index(machine->constants, Token, i);
        const Constant *twin = g_hash_table_lookup(literals->constants, name->text);
        if (twin) {
            diagnose_error(literals->diagnostics, name->place, "the constant '%s' is declared twice",
                           name->text);
            diagnose_note(literals->diagnostics, twin->place, "it is also declared here");
        } else if (g_hash_table_contains(literals->dataset->domain_names, name->text)) {
            diagnose_error(literals->diagnostics, name->place, "'%s' is both a set and a constant",
                           name->text);
        } else if (!g_hash_table_contains(literals->dataset->element_names, name->text)) {
            Constant *constant = ARENA_NEW(literals->dataset->arena, Constant);
            *constant = (Constant){.name = name->text, .place = name->place, .subject = machine->subject};
            g_hash_table_insert(literals->constants, (void *)constant->name, constant);
            g_ptr_array_add(loader->constants, constant);
        }
    }
}

// Takes equations as definitions: with `only_data`, those that give a literal, on either side.
static void find_values(Loader *loader, const Machine *machine, bool only_data) {
    for (guint i = 0; i < machine->conjuncts->len; i++) {
        Node *conjunct = machine->conjuncts->pdata[i];
        for (int side = 0;
             conjunct->op == OP_EQUAL && side < 2 && !g_hash_table_contains(loader->used, conjunct); side++) {
            const Node *name = conjunct->operands[side];
            const Node *value = conjunct->operands[1 - side];
            Constant *constant =
                name->op == OP_NAME ? g_hash_table_lookup(loader->literals.constants, name->name) : NULL;
            if (!constant || constant->value || (only_data && !literal_is(&loader->literals, value)))
                continue;
            constant->value = value;
            constant->subject = machine->subject;
            g_hash_table_add(loader->used, conjunct);
        }
    }
}

static bool names_subject(const Loader *loader, const Node *node) {
    const Constant *constant =
        node->op == OP_NAME ? g_hash_table_lookup(loader->literals.constants, node->name) : NULL;
    for (uint32_t i = 0; i < node->count; i++)
        if (names_subject(loader, node->operands[i]))
            return true;
    return constant && constant->subject;
}

// f(a) = x & f(b) = y & …, for a constant that no equation gives whole.
static void gather_points(const Loader *loader, const GPtrArray *machines, Constant *constant) {
    Arena *arena = loader->literals.dataset->arena;
    GPtrArray *pairs = arena_list(arena);
    for (guint m = 0; m < machines->len; m++) {
        const GPtrArray *conjuncts = ((const Machine *)machines->pdata[m])->conjuncts;
        for (guint i = 0; i < conjuncts->len; i++) {
            Node *conjunct = conjuncts->pdata[i];
            const Node *left = conjunct->op == OP_EQUAL ? conjunct->operands[0] : conjunct;
            if (left == conjunct || left->op != OP_APPLY || left->operands[0]->op != OP_NAME ||
                !g_str_equal(left->operands[0]->name, constant->name))
                continue;
            Node *pair = node_binary(arena, OP_PAIR, left->operands[1], conjunct->operands[1]);
            if (literal_is(&loader->literals, pair) && g_hash_table_add(loader->used, conjunct))
                g_ptr_array_add(pairs, pair);
        }
    }
    Node *set = node_new(arena, OP_SET, constant->place, pairs->len);
    set->operands = (Node **)pairs->pdata;
    constant->value = pairs->len ? set : NULL;
}

static void define(const Loader *loader, const Constant *constant) {
    if (constant->subject && !names_subject(loader, constant->value))
        diagnose_warning(loader->literals.diagnostics, constant->place,
                         "'%s' is computed by a formula, so it has no mutants; spell it out to have it rated",
                         constant->name);
    Dataset *dataset = loader->literals.dataset;
    Definition *definition = ARENA_NEW(dataset->arena, Definition);
    *definition = (Definition){.name = constant->name, .place = constant->place, .body = constant->value};
    g_hash_table_insert(dataset->definitions, (void *)definition->name, definition);
}

static GPtrArray *typing_conjuncts(const Loader *loader, const GPtrArray *machines,
                                   const Constant *constant) {
    GPtrArray *found = arena_list(loader->literals.dataset->arena);
    for (guint m = 0; m < machines->len; m++) {
        const Machine *machine = machines->pdata[m];
        for (guint i = 0; i < machine->conjuncts->len; i++)
            if (!g_strcmp0(declared_name(machine->conjuncts->pdata[i]), constant->name))
                g_ptr_array_add(found, machine->conjuncts->pdata[i]);
    }
    return found;
}

static void add_constants(Loader *loader, const GPtrArray *machines) {
    const Literals *literals = &loader->literals;
    g_autoptr(GPtrArray) drafts = g_ptr_array_new();
    for (guint i = 0; i < loader->constants->len; i++) {
        Constant *constant = loader->constants->pdata[i];
        ColumnDraft *draft = NULL;
        if (!constant->value)
            gather_points(loader, machines, constant);
        if (!constant->value)
            diagnose_error(literals->diagnostics, constant->place,
                           "'%s' has no value; add '%s = …' to PROPERTIES", constant->name, constant->name);
        else if (!literal_is(literals, constant->value))
            define(loader, constant);
        else
            draft = constant_column(literals, constant, typing_conjuncts(loader, machines, constant),
                                    loader->used);
        g_ptr_array_add(drafts, draft);
    }
    for (guint i = 0; i < drafts->len; i++) {
        const Constant *constant = loader->constants->pdata[i];
        ColumnDraft *draft = drafts->pdata[i];
        if (!draft)
            continue;
        draft->column.subject = constant->subject && !constant->inlined;
        column_build(literals->dataset, draft, literals->diagnostics);
    }
}

static bool types_an_element(const Dataset *dataset, const Node *conjunct) {
    const char *name = conjunct->op == OP_IN ? declared_name(conjunct) : NULL;
    const Element *element = name ? g_hash_table_lookup(dataset->element_names, name) : NULL;
    return element && conjunct->operands[1]->op == OP_NAME &&
           g_str_equal(conjunct->operands[1]->name, element->domain->name);
}

static void add_properties(const Loader *loader, const Machine *machine, const GPtrArray *formulas,
                           const char *noun) {
    Dataset *dataset = loader->literals.dataset;
    unsigned number = 0;
    for (guint i = 0; i < formulas->len; i++) {
        const Node *formula = formulas->pdata[i];
        if (g_hash_table_contains(loader->used, formula) || enumerated_by(dataset, machine, formula) ||
            types_an_element(dataset, formula))
            continue;
        Property *property = ARENA_NEW(dataset->arena, Property);
        const char *typed = declared_name(formula);
        *property = (Property){machine_label(machine, formula), formula,
                               typed && g_hash_table_contains(dataset->definitions, typed)};
        number++;
        if (!property->name)
            property->name = arena_printf(dataset->arena, "%s_%s_%u", machine->name, noun, number);
        g_ptr_array_add(dataset->properties, property);
    }
}

// Each machine has used its own already. Rules see the first of each name that is not a constant's.
static void export_definitions(const Loader *loader, const Machine *machine) {
    GHashTable *exported = loader->literals.dataset->definitions;
    GHashTableIter each;
    g_hash_table_iter_init(&each, machine->definitions);
    for (void *name, *definition; g_hash_table_iter_next(&each, &name, &definition);)
        if (!g_hash_table_contains(exported, name) &&
            !g_hash_table_contains(loader->literals.constants, name))
            g_hash_table_insert(exported, name, definition);
}

bool constants_add_columns(Dataset *dataset, const GPtrArray *machines, Diagnostics *diagnostics) {
    const unsigned errors = diagnostics_errors(diagnostics);
    g_autoptr(GHashTable) used = g_hash_table_new(NULL, NULL);
    Loader loader = {
        {dataset, arena_name_table(dataset->arena), diagnostics, NULL}, arena_list(dataset->arena), used};
    for (guint i = 0; i < machines->len; i++)
        declare_constants(&loader, machines->pdata[i]);
    // Twice for data: a literal may hold a scalar that a later equation gives.
    for (int pass = 0; pass < 3; pass++)
        for (guint i = 0; i < machines->len; i++)
            find_values(&loader, machines->pdata[i], pass < 2);
    add_constants(&loader, machines);
    for (guint i = 0; i < machines->len; i++) {
        const Machine *machine = machines->pdata[i];
        add_properties(&loader, machine, machine->conjuncts, "property");
        add_properties(&loader, machine, machine->assertions, "assertion");
        export_definitions(&loader, machine);
    }
    return diagnostics_errors(diagnostics) == errors;
}
