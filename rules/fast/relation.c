#include "rules/fast/relation.h"

static Word *row_buffer(const Relation *relation, const Frame *frame) {
    return frame->scratch + relation->at;
}

static Word *image_buffer(const Relation *relation, const Frame *frame) {
    return frame->scratch + relation->at + relation->words;
}

static Word *spare_buffer(const Relation *relation, const Frame *frame) {
    return frame->scratch + relation->at + 2 * (size_t)relation->words;
}

static Word *cleared(Word *bits, uint32_t words) {
    bits_clear(bits, words);
    return bits;
}

static const Word *masked(Word *out, const Word *bits, const Word *mask, Word flip, uint32_t words) {
    for (uint32_t w = 0; w < words; w++)
        out[w] = bits[w] & (mask[w] ^ flip);
    return out;
}

static const Word *united(Word *out, const Word *left, const Word *right, uint32_t words) {
    for (uint32_t w = 0; w < words; w++)
        out[w] = left[w] | right[w];
    return out;
}

void relation_prepare_sets(const Relation *relation, Frame *frame) {
    if (relation->set)
        frame->notes[relation->note].bits = run_bits(relation->set, frame);
    if (relation->pairs) {
        const Value pairs = run_value(relation->pairs, frame);
        frame->notes[relation->note].value = frame_failed(frame) ? EMPTY_SET : pairs;
    }
    relation_prepare(relation->a, frame);
    relation_prepare(relation->b, frame);
}

static const Word *image_by_rows(const Relation *relation, Frame *frame, const Word *keys) {
    Word *image = cleared(image_buffer(relation, frame), relation->words);
    BITS_EACH(key, keys, relation->key_words) {
        bits_unite(image, relation_row(relation, frame, key), relation->words);
    }
    return image;
}

static const Word *matrix_row_run(const Relation *relation, Frame *frame, uint32_t key) {
    const Word *row = matrix_row(relation->matrix, key, row_buffer(relation, frame));
    if (like_follows(&frame->like, relation->matrix->key_domain))
        like_key(&frame->like, relation->matrix, key);
    like_set(&frame->like, relation->matrix->value_domain, row);
    return row;
}

static const Word *matrix_image(const Relation *relation, Frame *frame, const Word *keys) {
    Word *image = cleared(image_buffer(relation, frame), relation->words);
    matrix_add_rows(relation->matrix, keys, image);
    like_keys(&frame->like, relation->matrix, keys);
    like_set(&frame->like, relation->matrix->value_domain, image);
    return image;
}

static const Word *cells_row(const Relation *relation, Frame *frame, uint32_t key) {
    const Mutant *mutant = frame->evaluation.mutant;
    for (uint32_t i = 0; i < mutant->count; i++)
        if (mutant->edits[i].key == key && mutant->edits[i].column == relation->column)
            return frame->edited[i];
    if (frame->recorder)
        recorder_add(frame->recorder, relation->column, target_of_key(key));
    return matrix_row_run(relation, frame, key);
}

// Reading most of a column is recorded as reading all of it, which keeps the record small.
static bool records_whole(const Relation *relation, const Frame *frame, const Word *keys) {
    if (!frame->recorder || bits_count(keys, relation->key_words) <= MAX(relation->matrix->keys / 2, 1))
        return false;
    recorder_add(frame->recorder, relation->column, TARGET_WHOLE);
    return true;
}

static const Word *cells_image(const Relation *relation, Frame *frame, const Word *keys) {
    if (frame->recorder && !records_whole(relation, frame, keys)) {
        BITS_EACH(key, keys, relation->key_words) {
            recorder_add(frame->recorder, relation->column, target_of_key(key));
        }
    }
    const Mutant *mutant = frame->evaluation.mutant;
    Word *unedited = spare_buffer(relation, frame);
    bits_copy(unedited, keys, relation->key_words);
    for (uint32_t i = 0; i < mutant->count; i++)
        if (mutant->edits[i].column == relation->column)
            bits_drop(unedited, mutant->edits[i].key);
    Word *image = (Word *)matrix_image(relation, frame, unedited);
    for (uint32_t i = 0; i < mutant->count; i++)
        if (mutant->edits[i].column == relation->column && bits_has(keys, mutant->edits[i].key))
            bits_unite(image, frame->edited[i], relation->words);
    return image;
}

// A column backwards: the keys whose cells hold some of the values.
static const Word *holders_image(const Relation *relation, Frame *frame, const Word *values) {
    if (frame->recorder && !records_whole(relation, frame, values)) {
        BITS_EACH(value, values, relation->key_words) {
            recorder_add(frame->recorder, relation->column, target_of_value(relation->column, value));
        }
    }
    Word *keys = (Word *)matrix_image(relation, frame, values);
    const Mutant *mutant = frame->evaluation.mutant;
    for (const Edit *edit = mutant->edits; edit < mutant->edits + mutant->count; edit++) {
        if (edit->column != relation->column)
            continue;
        bits_drop(keys, edit->key);
        for (uint32_t i = 0; i < edit->cell.count; i++)
            if (bits_has(values, edit->cell.items[i]))
                bits_add(keys, edit->key);
    }
    return keys;
}

static const Word *row_by_image(const Relation *relation, Frame *frame, uint32_t key) {
    Word *single = cleared(spare_buffer(relation, frame), relation->key_words);
    bits_add(single, key);
    Word *row = row_buffer(relation, frame);
    bits_copy(row, relation_image(relation, frame, single), relation->words);
    return row;
}

static const Word *union_row(const Relation *relation, Frame *frame, uint32_t key) {
    const Word *left = relation_row(relation->a, frame, key);
    return united(row_buffer(relation, frame), left, relation_row(relation->b, frame, key), relation->words);
}

static const Word *union_image(const Relation *relation, Frame *frame, const Word *keys) {
    const Word *left = relation_image(relation->a, frame, keys);
    return united(image_buffer(relation, frame), left, relation_image(relation->b, frame, keys),
                  relation->words);
}

static const Word *intersection_row(const Relation *relation, Frame *frame, uint32_t key) {
    const Word *left = relation_row(relation->a, frame, key);
    return masked(row_buffer(relation, frame), left, relation_row(relation->b, frame, key), relation->flip,
                  relation->words);
}

static const Word *override_row(const Relation *relation, Frame *frame, uint32_t key) {
    const Word *row = relation_row(relation->b, frame, key);
    return bits_any(row, relation->words) ? row : relation_row(relation->a, frame, key);
}

static const Word *some_keys_row(const Relation *relation, Frame *frame, uint32_t key) {
    if (bits_has(frame->notes[relation->note].bits, key) == (relation->flip != 0))
        return cleared(row_buffer(relation, frame), relation->words);
    return relation_row(relation->a, frame, key);
}

static const Word *some_keys_image(const Relation *relation, Frame *frame, const Word *keys) {
    return relation_image(relation->a, frame,
                          masked(spare_buffer(relation, frame), keys, frame->notes[relation->note].bits,
                                 relation->flip, relation->key_words));
}

static const Word *some_values_row(const Relation *relation, Frame *frame, uint32_t key) {
    return masked(row_buffer(relation, frame), relation_row(relation->a, frame, key),
                  frame->notes[relation->note].bits, relation->flip, relation->words);
}

static const Word *some_values_image(const Relation *relation, Frame *frame, const Word *keys) {
    return masked(image_buffer(relation, frame), relation_image(relation->a, frame, keys),
                  frame->notes[relation->note].bits, relation->flip, relation->words);
}

static const Word *composition_row(const Relation *relation, Frame *frame, uint32_t key) {
    return relation_image(relation->b, frame, relation_row(relation->a, frame, key));
}

static const Word *composition_image(const Relation *relation, Frame *frame, const Word *keys) {
    return relation_image(relation->b, frame, relation_image(relation->a, frame, keys));
}

static const Word *closure_image(const Relation *relation, Frame *frame, const Word *keys) {
    Word *reached = cleared(image_buffer(relation, frame), relation->words);
    Word *fresh = row_buffer(relation, frame);
    for (const Word *from = keys; bits_any(from, relation->words); from = fresh) {
        masked(fresh, relation_image(relation->a, frame, from), reached, ~(Word)0, relation->words);
        bits_unite(reached, fresh, relation->words);
    }
    if (relation->reflexive)
        bits_unite(reached, keys, relation->words);
    return reached;
}

static const Word *identity_image(const Relation *relation G_GNUC_UNUSED, Frame *frame G_GNUC_UNUSED,
                                  const Word *keys) {
    return keys;
}

// Every key has the same row.
static const Word *uniform_row(const Relation *relation, Frame *frame, uint32_t key G_GNUC_UNUSED) {
    return frame->notes[relation->note].bits;
}

static const Word *computed_row(const Relation *relation, Frame *frame, uint32_t key) {
    frame->evaluation.variables[relation->slot] = value_number(key);
    return run_bits(relation->rows, frame);
}

static const Word *pairs_row(const Relation *relation, Frame *frame, uint32_t key) {
    Word *row = cleared(row_buffer(relation, frame), relation->words);
    const Value pairs = value_pairs_from(frame->notes[relation->note].value, value_number(key));
    for (uint32_t i = 0; i < pairs.count; i++)
        bits_add(row, (uint32_t)value_second(pairs.items[i]).number);
    return row;
}

// The sizes of a relation's two types, in the direction that it is asked in.
typedef struct Sides {
    uint32_t keys;
    uint32_t values;
} Sides;

static RelationKind kind_of(const Relation *relation) {
    static RowRun *const ROWS[] = {[RELATION_MATRIX] = matrix_row_run,
                                   [RELATION_CELLS] = cells_row,
                                   [RELATION_UNION] = union_row,
                                   [RELATION_INTERSECTION] = intersection_row,
                                   [RELATION_SOME_KEYS] = some_keys_row,
                                   [RELATION_SOME_VALUES] = some_values_row,
                                   [RELATION_COMPOSITION] = composition_row};
    for (RelationKind kind = RELATION_MATRIX; kind < G_N_ELEMENTS(ROWS); kind++)
        if (relation->row == ROWS[kind] && (!relation->matrix || relation->matrix->rows))
            return kind;
    return relation->image == closure_image ? RELATION_CLOSURE : RELATION_OTHER;
}

static const Relation *finish(Lowering *lowering, Sides sides, Relation relation) {
    relation.kind = kind_of(&relation);
    relation.key_words = bits_words(sides.keys);
    relation.words = bits_words(sides.values);
    relation.at = lowering_reserve(lowering, 2 * relation.words + relation.key_words);
    relation.note = lowering->notes++;
    relation.needs_preparing = relation.set || relation.pairs ||
                               (relation.a && relation.a->needs_preparing) ||
                               (relation.b && relation.b->needs_preparing);
    relation.prepares_other = (relation.needs_preparing && !relation.kind) ||
                              (relation.a && relation.a->prepares_other) ||
                              (relation.b && relation.b->prepares_other);
    return arena_copy(lowering->arena, &relation, sizeof relation);
}

static const Relation *of_column(Lowering *lowering, const Column *column, bool backwards) {
    Relation relation = {matrix_row_run, matrix_image, .matrix = lowering_matrix(lowering, column, backwards),
                         .column = column};
    if (column->subject) {
        relation.row = backwards ? row_by_image : cells_row;
        relation.image = backwards ? holders_image : cells_image;
    }
    return finish(lowering, (Sides){relation.matrix->keys, relation.matrix->values}, relation);
}

const Relation *lower_cells(Lowering *lowering, const Column *column) {
    return of_column(lowering, column, false);
}

static const Relation *restricted(Lowering *lowering, Sides sides, const Relation *inner, const Node *set,
                                  bool on_keys, bool dropped) {
    return finish(lowering, sides,
                  (Relation){on_keys ? some_keys_row : some_values_row,
                             on_keys ? some_keys_image : some_values_image, inner,
                             .set = lower_bits(lowering, set), .flip = dropped ? ~(Word)0 : 0});
}

static bool has_form(const Node *node) {
    switch (node->op) {
    case OP_COLUMN: return indexed_column(node);
    case OP_COMPOSE: return is_matrix(node->operands[0]->type);
    case OP_COMPREHENSION:
        return node->binder->count == 2 && node->operands[1]->op == OP_PAIR && plan_can_test(node) &&
               !node_has(node, FACT_PARTIAL);
    case OP_INVERSE:
    case OP_UNION:
    case OP_INTERSECTION:
    case OP_DIFFERENCE:
    case OP_PRODUCT:
    case OP_IDENTITY:
    case OP_KEEP_KEYS:
    case OP_DROP_KEYS:
    case OP_KEEP_VALUES:
    case OP_DROP_VALUES:
    case OP_OVERRIDE:
    case OP_CLOSURE1:
    case OP_CLOSURE: return true;
    default: return false;
    }
}

bool relation_is_direct(const Node *node) {
    if (!has_form(node))
        return !node_has(node, FACT_OPEN);
    for (uint32_t i = 0; node->op != OP_COMPREHENSION && i < node->count; i++)
        if (is_matrix(node->operands[i]->type) && !relation_is_direct(node->operands[i]))
            return false;
    return true;
}

static const Relation *of_two(Lowering *lowering, const Node *node, Sides sides, bool backwards) {
    Formula *formula = lowering->formula;
    const Node *left = node->operands[0];
    const Node *right = node->operands[1];
    if (node->op == OP_OVERRIDE && backwards) {
        const Node *rest =
            derive(formula, OP_DROP_KEYS, node->type, derive_side(formula, OP_DOM, right), left);
        return lower_relation(lowering, derive(formula, OP_UNION, node->type, rest, right), true);
    }
    const bool swapped = node->op == OP_COMPOSE && backwards;
    Relation relation = {intersection_row, image_by_rows,
                         lower_relation(lowering, swapped ? right : left, backwards),
                         lower_relation(lowering, swapped ? left : right, backwards),
                         .flip = node->op == OP_DIFFERENCE ? ~(Word)0 : 0};
    if (node->op == OP_OVERRIDE)
        relation.row = override_row;
    if (node->op == OP_UNION || node->op == OP_COMPOSE) {
        relation.row = node->op == OP_UNION ? union_row : composition_row;
        relation.image = node->op == OP_UNION ? union_image : composition_image;
    }
    return finish(lowering, sides, relation);
}

// The row of x in {x, y | P} is {y | P}.
static const Relation *of_comprehension(Lowering *lowering, const Node *node, Sides sides, bool backwards) {
    const Node *member = node->operands[1]->operands[!backwards];
    const Node *row = derive_comprehension(lowering->formula,
                                           arena_copy(lowering->arena, &member->variable, sizeof(Variable *)),
                                           1, node->operands[0], member);
    const bool outer = lowering->repeated;
    lowering->repeated = true;
    const Term *rows = lower_bits(lowering, row);
    lowering->repeated = outer;
    return finish(lowering, sides,
                  (Relation){computed_row, image_by_rows, .rows = rows,
                             .slot = node->operands[1]->operands[backwards]->variable->slot});
}

static const Relation *of_form(Lowering *lowering, const Node *node, Sides sides, bool backwards) {
    Node *const *operands = node->operands;
    switch (node->op) {
    case OP_COLUMN: return of_column(lowering, node->column, backwards);
    case OP_INVERSE: return lower_relation(lowering, operands[0], !backwards);
    case OP_COMPREHENSION: return of_comprehension(lowering, node, sides, backwards);
    case OP_KEEP_KEYS:
    case OP_DROP_KEYS:
        return restricted(lowering, sides, lower_relation(lowering, operands[1], backwards), operands[0],
                          !backwards, node->op == OP_DROP_KEYS);
    case OP_KEEP_VALUES:
    case OP_DROP_VALUES:
        return restricted(lowering, sides, lower_relation(lowering, operands[0], backwards), operands[1],
                          backwards, node->op == OP_DROP_VALUES);
    case OP_IDENTITY:
        return restricted(lowering, sides,
                          finish(lowering, sides, (Relation){.row = row_by_image, .image = identity_image}),
                          operands[0], true, false);
    case OP_PRODUCT:
        return restricted(
            lowering, sides,
            finish(lowering, sides,
                   (Relation){uniform_row, image_by_rows, .set = lower_bits(lowering, operands[!backwards])}),
            operands[backwards], true, false);
    case OP_CLOSURE1:
    case OP_CLOSURE:
        return finish(lowering, sides,
                      (Relation){row_by_image, closure_image,
                                 lower_relation(lowering, operands[0], backwards),
                                 .reflexive = node->op == OP_CLOSURE});
    default: return of_two(lowering, node, sides, backwards);
    }
}

const Relation *lower_relation(Lowering *lowering, const Node *node, bool backwards) {
    const Type *pair = node->type->first;
    const Sides forwards = {type_size(pair->first), type_size(pair->second)};
    const Sides sides = backwards ? (Sides){forwards.values, forwards.keys} : forwards;
    Value value = {0};
    Fault fault = {0};
    if (node_is_constant(node) && !indexed_column(node) && !node_has(node, FACT_LAZY) &&
        lowering_fold(lowering, node, &value, &fault)) {
        const Matrix *matrix = matrix_of_value(lowering->arena, value, pair);
        return finish(lowering, sides,
                      (Relation){matrix_row_run, matrix_image,
                                 .matrix = backwards ? matrix_transposed(lowering->arena, matrix) : matrix});
    }
    if (has_form(node))
        return of_form(lowering, node, sides, backwards);
    return finish(lowering, sides,
                  (Relation){pairs_row, image_by_rows,
                             .pairs = lower_value(
                                 lowering, backwards ? derive_inverse(lowering->formula, node) : node)});
}
