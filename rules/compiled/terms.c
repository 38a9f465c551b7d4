// Code for terms, step for step as their functions in `rules/fast/` run them.
#include "rules/compiled/coder.h"

static Expression *integer(const Coder *coder, int64_t number) {
    return emit_constant(&coder->emitter, coder->emitter.integer, number);
}

static Expression *truth(const Coder *coder, Expression *condition) {
    const Emitter *emitter = &coder->emitter;
    return emit_now(emitter, emit_cast(emitter, emit_as_number(emitter, condition), emitter->integer));
}

static Expression *called(const Coder *coder, TermAt self, gcc_jit_type *result) {
    return emit_now(&coder->emitter, emit_call_field(&coder->emitter, self.at, offsetof(Term, run), result,
                                                     (Expression *[]){self.at, coder->frame, NULL}));
}

static Expression *applied(const Coder *coder, TermAt self, Expression *first, Expression *second) {
    return emit_now(&coder->emitter,
                    emit_call_field(&coder->emitter, self.at, offsetof(Term, apply), coder->emitter.integer,
                                    (Expression *[]){self.at, coder->frame, first, second, NULL}));
}

static Location *variable(const Coder *coder, const Term *term, size_t offset) {
    return emit_field(&coder->emitter, LOAD(coder, coder->frame, Frame, evaluation.variables, bytes),
                      term->slot * sizeof(Value) + offset, coder->emitter.integer);
}

// The tag and the count of a number are both 0, and fill the first word of a value.
static void bind(const Coder *coder, const Term *term, Expression *number) {
    G_STATIC_ASSERT(VALUE_NUMBER == 0 && offsetof(Value, number) == sizeof(int64_t));
    emit_write(&coder->emitter, variable(coder, term, 0), integer(coder, 0));
    emit_write(&coder->emitter, variable(coder, term, offsetof(Value, number)), number);
}

// The operand's value where the condition holds, and otherwise the other.
static Expression *only_if(Coder *coder, Expression *condition, TermAt operand, Expression *otherwise) {
    Emitter *emitter = &coder->emitter;
    Location *result = emit_variable(emitter, otherwise);
    const Scope scope = emit_if(emitter, condition);
    emit_write(emitter, result, code_number(coder, operand));
    emit_end(emitter, scope);
    return emit_read(emitter, result);
}

static Expression *sound(const Coder *coder) {
    return code_zero(coder, truth(coder, code_failed(coder)));
}

static void take(Coder *coder, TermAt self, Expression *value, Location *all, Scope loop) {
    Emitter *emitter = &coder->emitter;
    Expression *arena = emit_now(emitter, LOAD(coder, coder->frame, Frame, evaluation.arena, bytes));
    Expression *block = emit_now(emitter, LOAD(coder, arena, Arena, block, bytes));
    Expression *next = emit_now(emitter, LOAD(coder, arena, Arena, next, bytes));
    bind(coder, self.term, value);
    Expression *holds = code_number(coder, OPERAND(coder, self, b));
    const Scope moved = emit_if(emitter, COMPARE(coder, LOAD(coder, arena, Arena, block, bytes), NE, block));
    emit_discard(emitter, emit_call_field(emitter, coder->frame, offsetof(Frame, unwind), emitter->nothing,
                                          (Expression *[]){arena, block, NULL}));
    emit_end(emitter, moved);
    emit_write(emitter, emit_field(emitter, arena, offsetof(Arena, next), emitter->bytes), next);
    const Scope broken =
        emit_if(emitter, BINARY(coder, LOGICAL_OR, code_zero(coder, holds), code_failed(coder)));
    emit_write(emitter, all, integer(coder, 0));
    emit_leave_if(emitter, self.term->flag ? code_failed(coder) : code_zero(coder, integer(coder, 0)), loop);
    emit_end(emitter, broken);
}

static Expression *each_element(Coder *coder, TermAt self) {
    Emitter *emitter = &coder->emitter;
    Expression *set = code_bits(coder, OPERAND(coder, self, a));
    Location *all = emit_variable(emitter, truth(coder, sound(coder)));
    const Scope going = emit_if(emitter, code_nonzero(coder, emit_read(emitter, all)));
    const Members each = code_members(coder, (Combination){.left = set, .words = self.term->words});
    take(coder, self, each.member, all, each.words);
    code_members_end(coder, each);
    emit_end(emitter, going);
    return emit_read(emitter, all);
}

static Expression *each_integer(Coder *coder, TermAt self) {
    Emitter *emitter = &coder->emitter;
    Expression *low = code_number(coder, OPERAND(coder, self, a));
    Expression *count = applied(coder, self, low, code_number(coder, OPERAND(coder, self, c)));
    Location *all = emit_variable(emitter, truth(coder, sound(coder)));
    const Scope loop = emit_for(emitter, emit_number(emitter, 0), emit_cast(emitter, count, emitter->number));
    take(coder, self,
         BINARY(coder, PLUS, low, emit_cast(emitter, emit_read(emitter, loop.counter), emitter->integer)),
         all, loop);
    emit_end(emitter, loop);
    return emit_read(emitter, all);
}

static Expression *gathering(const Coder *coder, TermAt self) {
    const Emitter *emitter = &coder->emitter;
    return emit_now(emitter,
                    emit_address(emitter, emit_item(emitter, LOAD(coder, coder->frame, Frame, scratch, words),
                                                    LOAD(coder, self.at, Term, at, number))));
}

static void add_unless_failed(Coder *coder, Expression *set, Expression *element) {
    const Scope scope = emit_if(&coder->emitter, sound(coder));
    code_add(coder, set, element);
    emit_end(&coder->emitter, scope);
}

static Expression *of_sets(Coder *coder, TermAt self) {
    const Term *term = self.term;
    Expression *left = code_bits(coder, OPERAND(coder, self, a));
    if (term->kind == TERM_CARD)
        return code_count(coder, left, term->words);
    if (term->kind == TERM_GATHER_BITS) {
        Expression *sum = gathering(coder, self);
        code_combine(coder, sum, (Combination){GCC_JIT_BINARY_OP_BITWISE_OR, sum, left, 0, term->words});
        return integer(coder, 1);
    }
    const Combination how = {
        term->kind == TERM_SAME ? GCC_JIT_BINARY_OP_BITWISE_XOR : GCC_JIT_BINARY_OP_BITWISE_AND, left,
        term->b ? code_bits(coder, OPERAND(coder, self, b)) : NULL, term->flag, term->words};
    return truth(coder, code_zero(coder, code_any(coder, how)));
}

static Expression *caught(Coder *coder, TermAt self, Expression *holds) {
    Emitter *emitter = &coder->emitter;
    Location *result = emit_variable(emitter, integer(coder, 1));
    const Scope broken =
        emit_if(emitter, BINARY(coder, LOGICAL_OR, code_zero(coder, holds), code_failed(coder)));
    emit_write(emitter, result, applied(coder, self, integer(coder, 0), integer(coder, 0)));
    emit_end(emitter, broken);
    return emit_read(emitter, result);
}

// For the terms whose first operand is a number.
static Expression *of_number(Coder *coder, TermAt self, Expression *first) {
    const Term *term = self.term;
    const TermAt second = OPERAND(coder, self, b);
    switch (term->kind) {
    case TERM_NOT: return truth(coder, code_zero(coder, first));
    case TERM_AND: return only_if(coder, code_nonzero(coder, first), second, integer(coder, 0));
    case TERM_OR: return only_if(coder, code_zero(coder, first), second, integer(coder, 1));
    case TERM_IMPLIES: return only_if(coder, code_nonzero(coder, first), second, integer(coder, 1));
    case TERM_IF:
        return only_if(coder, code_zero(coder, first), OPERAND(coder, self, c),
                       only_if(coder, code_nonzero(coder, first), second, integer(coder, 0)));
    case TERM_EQUAL: return truth(coder, COMPARE(coder, first, EQ, code_number(coder, second)));
    case TERM_LESS:
        return truth(coder, emit_compare(&coder->emitter, first,
                                         term->flag ? GCC_JIT_COMPARISON_LE : GCC_JIT_COMPARISON_LT,
                                         code_number(coder, second)));
    case TERM_APPLIED:
        return applied(coder, self, first, term->b ? code_number(coder, second) : integer(coder, 0));
    case TERM_MEMBER:
        return truth(coder, code_nonzero(coder, code_has(coder, code_bits(coder, second), first)));
    case TERM_BIND: bind(coder, term, first); return only_if(coder, sound(coder), second, integer(coder, 0));
    case TERM_TEST:
        return only_if(coder, BINARY(coder, LOGICAL_AND, code_nonzero(coder, first), sound(coder)), second,
                       truth(coder, sound(coder)));
    case TERM_QUANTIFIER:
        return truth(coder, term->flag ? code_zero(coder, first) : code_nonzero(coder, first));
    case TERM_CATCH: return caught(coder, self, first);
    default: add_unless_failed(coder, gathering(coder, self), first); return integer(coder, 1);
    }
}

// A constant element and a detour matter only to the likeness of their type, which their functions see to.
static Expression *unless_followed(Coder *coder, TermAt self) {
    Emitter *emitter = &coder->emitter;
    Location *result = emit_variable(emitter, integer(coder, 0));
    Scope followed = emit_if(emitter, COMPARE(coder, LOAD(coder, coder->frame, Frame, like.domain, bytes), EQ,
                                              LOAD(coder, self.at, Term, domain, bytes)));
    emit_write(emitter, result, called(coder, self, emitter->integer));
    emit_else(emitter, &followed);
    emit_write(emitter, result,
               self.term->kind == TERM_DETOUR ? code_number(coder, OPERAND(coder, self, b))
                                              : LOAD(coder, self.at, Term, number, integer));
    emit_end(emitter, followed);
    return emit_read(emitter, result);
}

Expression *code_number(Coder *coder, TermAt self) {
    const Emitter *emitter = &coder->emitter;
    switch (self.term->kind) {
    case TERM_OTHER: return called(coder, self, emitter->integer);
    case TERM_NUMBER:
        return self.term->domain ? unless_followed(coder, self) : LOAD(coder, self.at, Term, number, integer);
    case TERM_DETOUR: return unless_followed(coder, self);
    case TERM_VARIABLE:
        return emit_now(emitter, emit_read(emitter, variable(coder, self.term, offsetof(Value, number))));
    case TERM_CARD:
    case TERM_EMPTY:
    case TERM_SAME:
    case TERM_DISJOINT:
    case TERM_GATHER_BITS: return of_sets(coder, self);
    case TERM_EACH_ELEMENT: return each_element(coder, self);
    case TERM_EACH_INTEGER: return each_integer(coder, self);
    default: return of_number(coder, self, code_number(coder, OPERAND(coder, self, a)));
    }
}

static Expression *members(Coder *coder, TermAt self) {
    Expression *set = code_clear(coder, emit_words(&coder->emitter, self.term->words), self.term->words);
    const Term *const *terms = self.term->data;
    for (size_t i = 0; terms[i]; i++) {
        Expression *at = code_load(coder, LOAD(coder, self.at, Term, data, bytes), i * sizeof(Term *),
                                   coder->emitter.bytes);
        add_unless_failed(coder, set, code_number(coder, (TermAt){terms[i], at}));
    }
    return set;
}

static Expression *asked(Coder *coder, TermAt self) {
    const RelationAt relation = {self.term->relation, LOAD(coder, self.at, Term, relation, bytes)};
    code_prepare(coder, relation);
    return self.term->kind == TERM_ROW
               ? code_row(coder, relation, code_number(coder, OPERAND(coder, self, a)))
               : code_image(coder, relation, code_bits(coder, OPERAND(coder, self, a)));
}

Expression *code_bits(Coder *coder, TermAt self) {
    const Term *term = self.term;
    Expression *set = NULL;
    switch (term->kind) {
    case TERM_BITS:
        set = emit_now(&coder->emitter, LOAD(coder, self.at, Term, bits, words));
        code_like_set(coder, LOAD(coder, self.at, Term, domain, bytes), set, term->words);
        return set;
    case TERM_UNION:
    case TERM_INTERSECTION:
        set = code_bits(coder, OPERAND(coder, self, a));
        return code_combine(coder, emit_words(&coder->emitter, term->words),
                            (Combination){term->kind == TERM_UNION ? GCC_JIT_BINARY_OP_BITWISE_OR
                                                                   : GCC_JIT_BINARY_OP_BITWISE_AND,
                                          set, code_bits(coder, OPERAND(coder, self, b)), term->flag,
                                          term->words});
    case TERM_MEMBERS: return members(coder, self);
    case TERM_ROW:
    case TERM_IMAGE: return asked(coder, self);
    case TERM_GATHERED:
        set = code_clear(coder, gathering(coder, self), term->words);
        code_number(coder, OPERAND(coder, self, a));
        return set;
    default: return called(coder, self, coder->emitter.words);
    }
}
