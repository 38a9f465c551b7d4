// Code for sets as words. A short set is written out word by word, and a longer one as a loop that the
// compiler turns into vector instructions.
#include "rules/compiled/coder.h"

enum { WRITTEN_OUT = 4, WORD_SHIFT = 6 };

Expression *code_load(const Coder *coder, Expression *base, size_t offset, gcc_jit_type *type) {
    return emit_read(&coder->emitter, emit_field(&coder->emitter, base, offset, type));
}

static Expression *like_it(const Coder *coder, Expression *model, int64_t number) {
    return emit_constant(&coder->emitter, coder->emitter.api->rvalue_get_type(model), number);
}

Expression *code_nonzero(const Coder *coder, Expression *number) {
    return COMPARE(coder, number, NE, like_it(coder, number, 0));
}

Expression *code_zero(const Coder *coder, Expression *number) {
    return COMPARE(coder, number, EQ, like_it(coder, number, 0));
}

Expression *code_failed(const Coder *coder) {
    return code_nonzero(coder, LOAD(coder, coder->frame, Frame, evaluation.fault.trouble, number));
}

static Expression *code_word(const Coder *coder, Expression *words, Expression *index) {
    return emit_read(&coder->emitter, emit_item(&coder->emitter, words, index));
}

static Expression *word_index(const Coder *coder, Expression *element) {
    return BINARY(coder, RSHIFT, element, like_it(coder, element, WORD_SHIFT));
}

static Expression *bit_index(const Coder *coder, Expression *element) {
    return emit_cast(&coder->emitter,
                     BINARY(coder, BITWISE_AND, element, like_it(coder, element, WORD_BITS - 1)),
                     coder->emitter.word);
}

Expression *code_has(const Coder *coder, Expression *words, Expression *element) {
    Expression *word =
        BINARY(coder, RSHIFT, code_word(coder, words, word_index(coder, element)), bit_index(coder, element));
    return BINARY(coder, BITWISE_AND, word, like_it(coder, word, 1));
}

void code_add(const Coder *coder, Expression *words, Expression *element) {
    const Emitter *emitter = &coder->emitter;
    Location *word = emit_item(emitter, words, word_index(coder, element));
    Expression *bit =
        BINARY(coder, LSHIFT, emit_constant(emitter, emitter->word, 1), bit_index(coder, element));
    emit_write(emitter, word, BINARY(coder, BITWISE_OR, emit_read(emitter, word), bit));
}

typedef struct Pass {
    uint32_t words;
    uint32_t turns;
    Scope loop;
    Expression *index;
} Pass;

static bool pass_next(Coder *coder, Pass *pass) {
    Emitter *emitter = &coder->emitter;
    const uint32_t turn = pass->turns++;
    if (pass->words <= WRITTEN_OUT) {
        pass->index = emit_number(emitter, turn);
        return turn < pass->words;
    }
    if (turn) {
        emit_end(emitter, pass->loop);
        return false;
    }
    pass->loop = emit_for(emitter, emit_number(emitter, 0), emit_number(emitter, pass->words));
    pass->index = emit_read(emitter, pass->loop.counter);
    return true;
}

Expression *code_clear(Coder *coder, Expression *words, uint32_t count) {
    const Emitter *emitter = &coder->emitter;
    for (Pass pass = {.words = count}; pass_next(coder, &pass);)
        emit_write(emitter, emit_item(emitter, words, pass.index), emit_constant(emitter, emitter->word, 0));
    return words;
}

static Expression *combined(const Coder *coder, const Combination *how, Expression *index) {
    Expression *left = code_word(coder, how->left, index);
    if (!how->right)
        return left;
    Expression *right = code_word(coder, how->right, index);
    return emit_binary(&coder->emitter, how->op, left,
                       how->flip ? BINARY(coder, BITWISE_XOR, right, like_it(coder, right, -1)) : right);
}

Expression *code_combine(Coder *coder, Expression *out, Combination how) {
    for (Pass pass = {.words = how.words}; pass_next(coder, &pass);)
        emit_write(&coder->emitter, emit_item(&coder->emitter, out, pass.index),
                   combined(coder, &how, pass.index));
    return out;
}

Expression *code_any(Coder *coder, Combination how) {
    const Emitter *emitter = &coder->emitter;
    Location *any = emit_variable(emitter, emit_constant(emitter, emitter->word, 0));
    for (Pass pass = {.words = how.words}; pass_next(coder, &pass);)
        emit_write(emitter, any,
                   BINARY(coder, BITWISE_OR, emit_read(emitter, any), combined(coder, &how, pass.index)));
    return emit_read(emitter, any);
}

Expression *code_count(Coder *coder, Expression *words, uint32_t count) {
    const Emitter *emitter = &coder->emitter;
    Location *total = emit_variable(emitter, emit_constant(emitter, emitter->integer, 0));
    for (Pass pass = {.words = count}; pass_next(coder, &pass);)
        emit_increase(
            emitter, total,
            emit_cast(emitter,
                      emit_builtin(emitter, "__builtin_popcountll", code_word(coder, words, pass.index)),
                      emitter->integer));
    return emit_read(emitter, total);
}

void code_like_set(Coder *coder, Expression *domain, Expression *set, uint32_t words) {
    Emitter *emitter = &coder->emitter;
    const Scope followed =
        emit_if(emitter, COMPARE(coder, LOAD(coder, coder->frame, Frame, like.domain, bytes), EQ, domain));
    Expression *has = code_has(coder, set, LOAD(coder, coder->frame, Frame, like.probe, number));
    Expression *flip = emit_now(emitter, BINARY(coder, MINUS, has, like_it(coder, has, 1)));
    Expression *alike = emit_now(emitter, LOAD(coder, coder->frame, Frame, like.alike, words));
    for (Pass pass = {.words = words}; pass_next(coder, &pass);)
        emit_write(emitter, emit_item(emitter, alike, pass.index),
                   BINARY(coder, BITWISE_AND, code_word(coder, alike, pass.index),
                          BINARY(coder, BITWISE_XOR, code_word(coder, set, pass.index), flip)));
    emit_end(emitter, followed);
}

Members code_members(Coder *coder, Combination set) {
    Emitter *emitter = &coder->emitter;
    Members loop = {.words = emit_for(emitter, emit_number(emitter, 0), emit_number(emitter, set.words))};
    Expression *index = emit_read(emitter, loop.words.counter);
    Location *left = emit_variable(emitter, combined(coder, &set, index));
    Expression *rest = emit_read(emitter, left);
    loop.bits = emit_while(emitter, code_nonzero(coder, rest));
    Expression *first =
        emit_cast(emitter, BINARY(coder, LSHIFT, index, like_it(coder, index, WORD_SHIFT)), emitter->integer);
    loop.member = emit_now(emitter, BINARY(coder, PLUS, first,
                                           emit_cast(emitter, emit_builtin(emitter, "__builtin_ctzll", rest),
                                                     emitter->integer)));
    emit_write(emitter, left,
               BINARY(coder, BITWISE_AND, rest, BINARY(coder, MINUS, rest, like_it(coder, rest, 1))));
    return loop;
}

void code_members_end(Coder *coder, Members loop) {
    emit_end(&coder->emitter, loop.bits);
    emit_end(&coder->emitter, loop.words);
}
