#include "datasets/formula/parser.h"

#include <string.h>

static Node *climb(Parser *parser, int weakest);

static Arena *arena_of(const Parser *parser) {
    return parser->lexer.arena;
}

void parser_fail(Parser *parser, Place place, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *message = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    if (!parser->failed)
        diagnose_error(parser->diagnostics, place, "%s", message);
    parser->failed = true;
    parser->lexer.offset = parser->lexer.end;
    parser->token = lexer_next(&parser->lexer);
}

Token parser_take(Parser *parser) {
    const Token taken = parser->token;
    parser->previous = taken.place;
    if (taken.tag != TOKEN_END)
        parser->token = lexer_next(&parser->lexer);
    if (parser->token.label && parser->labelled)
        g_array_append_val(parser->labelled, parser->token);
    if (parser->token.tag == TOKEN_BAD)
        parser_fail(parser, parser->token.place, "%s", parser->token.text);
    return taken;
}

Parser parser_new(Arena *arena, const Lexicon *lexicon, Place span, Diagnostics *diagnostics) {
    Parser parser = {.lexer = {arena, lexicon, span.source, span.offset, span.offset + span.length},
                     .diagnostics = diagnostics,
                     .token = {.tag = TOKEN_SYMBOL, .place = span}};
    parser_take(&parser);
    return parser;
}

Token parser_peek(const Parser *parser) {
    Lexer ahead = parser->lexer;
    return lexer_next(&ahead);
}

static bool token_is(const Token *token, const char *text) {
    return (token->tag == TOKEN_SYMBOL || token->tag == TOKEN_WORD) && *token->text == *text &&
           !strcmp(token->text, text);
}

static bool is_name(const Token *token) {
    return token->tag == TOKEN_WORD || token->tag == TOKEN_QUOTED;
}

bool parser_at(const Parser *parser, const char *text) {
    return token_is(&parser->token, text);
}

bool parser_accept(Parser *parser, const char *text) {
    if (!parser_at(parser, text))
        return false;
    parser_take(parser);
    return true;
}

void parser_expected(Parser *parser, const char *what) {
    if (parser->token.tag == TOKEN_END)
        parser_fail(parser, parser->token.place, "expected %s, but the text ends here", what);
    else
        parser_fail(parser, parser->token.place, "expected %s, but found '%s'", what, parser->token.text);
}

void parser_expect(Parser *parser, const char *text) {
    if (!parser_accept(parser, text))
        parser_expected(parser, arena_printf(arena_of(parser), "'%s'", text));
}

Token parse_name(Parser *parser) {
    if (!is_name(&parser->token))
        parser_expected(parser, "a name");
    return parser_take(parser);
}

static Node *leaf(Parser *parser, Op op, Token token) {
    Node *node = node_new(arena_of(parser), op, token.place, 0);
    node->name = token.text;
    return node;
}

static Node *spanning(const Parser *parser, Place start, Node *node) {
    node->place = place_join(start, parser->previous);
    return node;
}

static Node *node_of(Parser *parser, Op op, Place start, Node *const *operands, uint32_t count) {
    Node *node = node_new(arena_of(parser), op, start, count);
    for (uint32_t i = 0; i < count; i++)
        node->operands[i] = operands[i];
    return spanning(parser, start, node);
}

Node *parse_formula(Parser *parser) {
    return climb(parser, 0);
}

static Node *enclosed(Parser *parser) {
    const bool outer = parser->in_brackets;
    parser->in_brackets = true;
    Node *node = parse_formula(parser);
    parser->in_brackets = outer;
    return node;
}

static Node *comma_pair(Parser *parser, Node *left, Node *right) {
    Node *pair = node_binary(arena_of(parser), OP_PAIR, left, right);
    pair->flavour = FLAVOUR_COMMA;
    return pair;
}

// tuple: formula {"," formula}
static Node *tuple(Parser *parser) {
    Node *node = enclosed(parser);
    while (parser_accept(parser, ","))
        node = comma_pair(parser, node, enclosed(parser));
    return node;
}

static void formula_list(Parser *parser, GPtrArray *items) {
    do
        g_ptr_array_add(items, enclosed(parser));
    while (parser_accept(parser, ","));
}

static Node *list_node(Parser *parser, Op op, Place start, const GPtrArray *items) {
    return node_of(parser, op, start, (Node *const *)items->pdata, items->len);
}

static bool at_maplet(const Parser *parser) {
    return parser->token.trailing && parser->token.trailing->op == OP_PAIR;
}

// pattern: (name | "(" pattern ")") {("," | "|->") …}
static Node *pattern(Parser *parser) {
    Node *node = NULL;
    if (++parser->depth > DEEPEST_NESTING)
        parser_fail(parser, parser->token.place, "the formula nests more than %d deep", DEEPEST_NESTING);
    for (;;) {
        const bool bracketed = parser_accept(parser, "(");
        Node *part = bracketed ? pattern(parser) : leaf(parser, OP_NAME, parse_name(parser));
        if (bracketed)
            parser_expect(parser, ")");
        node = node ? comma_pair(parser, node, part) : part;
        if (!parser_at(parser, ",") && !at_maplet(parser))
            break;
        parser_take(parser);
    }
    parser->depth--;
    return node;
}

static Binder *binder_of(Parser *parser, const Node *names) {
    g_autoptr(GPtrArray) parts = g_ptr_array_new();
    node_flatten(names, OP_PAIR, parts);
    Binder *binder = ARENA_NEW(arena_of(parser), Binder);
    binder->variables = ARENA_ARRAY(arena_of(parser), Variable *, parts->len);
    if (parts->len > DEEPEST_NESTING)
        parser_fail(parser, names->place, "more than %d variables are bound here", DEEPEST_NESTING);
    for (guint i = 0; i < parts->len && !parser->failed; i++) {
        const Node *part = parts->pdata[i];
        if (part->op != OP_NAME) {
            parser_fail(parser, part->place, "expected the name of a variable");
            break;
        }
        for (uint32_t j = 0; j < binder->count; j++)
            if (!strcmp(binder->variables[j]->name, part->name))
                parser_fail(parser, part->place, "'%s' is bound twice", part->name);
        Variable *variable = ARENA_NEW(arena_of(parser), Variable);
        *variable = (Variable){.name = part->name, .place = part->place};
        binder->variables[binder->count++] = variable;
    }
    return binder;
}

static Node *binding(Parser *parser, Op op, Place start, Node *names, Node *predicate, Node *expression) {
    Node *node = node_of(parser, op, start, (Node *[]){predicate, expression, names}, operator_arity(op));
    node->binder = binder_of(parser, names);
    return node;
}

// binder: "!" pattern "." "(" formula ["|" formula] ")"  |  "∀" pattern "·" formula ["|" formula]
// The second, Event-B's, reaches as far to the right as it can.
static Node *binder(Parser *parser) {
    const Token sign = parser_take(parser);
    Node *names = pattern(parser);
    const bool classical = parser_accept(parser, ".");
    if (!classical && !parser_accept(parser, "·"))
        parser_expected(parser, "'.' after the variables, as in !x.(x : S => …)");
    const bool bracketed = classical && parser_accept(parser, "(");
    Node *predicate = bracketed ? enclosed(parser) : parse_formula(parser);
    Node *expression = NULL;
    if (operator_arity(sign.leading->op) > 1) {
        parser_expect(parser, "|");
        expression = bracketed ? tuple(parser) : climb(parser, PRECEDENCE_COMPARE + 1);
    }
    if (bracketed)
        parser_expect(parser, ")");
    return binding(parser, sign.leading->op, sign.place, names, predicate, expression);
}

// braces: "{" [list] "}"  |  "{" pattern "|" formula "}"  |  "{" pattern "·" formula "|" formula "}"
static Node *braces(Parser *parser, Place start) {
    g_autoptr(GPtrArray) items = g_ptr_array_new();
    if (!parser_at(parser, "}"))
        formula_list(parser, items);
    const bool dotted = items->len && (parser_accept(parser, "·") || parser_accept(parser, "."));
    if (!dotted && !(items->len && parser_accept(parser, "|"))) {
        if (!parser_accept(parser, "}"))
            parser_expected(parser, "',' or '}'");
        return list_node(parser, OP_SET, start, items);
    }
    Node *names = items->pdata[0];
    for (guint i = 1; i < items->len; i++)
        names = comma_pair(parser, names, items->pdata[i]);
    Node *predicate = enclosed(parser);
    if (dotted)
        parser_expect(parser, "|");
    Node *expression = dotted ? tuple(parser) : names;
    parser_expect(parser, "}");
    return binding(parser, OP_COMPREHENSION, start, names, predicate, expression);
}

static Node *sequence(Parser *parser, Place start) {
    g_autoptr(GPtrArray) items = g_ptr_array_new();
    if (!parser_at(parser, "]"))
        formula_list(parser, items);
    parser_expect(parser, "]");
    return list_node(parser, OP_SEQUENCE, start, items);
}

// conditional: "IF" formula "THEN" formula {"ELSIF" formula "THEN" formula} "ELSE" formula "END"
static Node *conditional(Parser *parser, Place start) {
    g_autoptr(GPtrArray) arms = g_ptr_array_new();
    do {
        g_ptr_array_add(arms, enclosed(parser));
        parser_expect(parser, "THEN");
        g_ptr_array_add(arms, enclosed(parser));
    } while (parser_accept(parser, "ELSIF"));
    parser_expect(parser, "ELSE");
    Node *node = enclosed(parser);
    parser_expect(parser, "END");
    for (guint i = arms->len; i > 0; i -= 2)
        node = node_of(parser, OP_IF, start, (Node *[]){arms->pdata[i - 2], arms->pdata[i - 1], node}, 3);
    return node;
}

static bool binder_names(const Binder *binder, const Node *node) {
    for (uint32_t i = 0; node->op == OP_NAME && i < binder->count; i++)
        if (!strcmp(binder->variables[i]->name, node->name))
            return true;
    return false;
}

// let: "LET" pattern "BE" name "=" formula {"&" …} "IN" formula "END", as one node for each variable
static Node *let(Parser *parser, Place start) {
    const Binder *declared = binder_of(parser, pattern(parser));
    parser_expect(parser, "BE");
    g_autoptr(GPtrArray) equations = g_ptr_array_new();
    node_flatten(enclosed(parser), OP_AND, equations);
    parser_expect(parser, "IN");
    Node *node = enclosed(parser);
    parser_expect(parser, "END");
    for (guint i = equations->len; i > 0 && !parser->failed; i--) {
        const Node *equation = equations->pdata[i - 1];
        if (equations->len != declared->count || equation->op != OP_EQUAL ||
            !binder_names(declared, equation->operands[0])) {
            parser_fail(parser, equation->place, "LET needs one 'name = value' for each of its variables");
            break;
        }
        node = node_of(parser, OP_LET, start, (Node *[]){equation->operands[1], node}, 2);
        node->binder = binder_of(parser, equation->operands[0]);
    }
    return node;
}

static Node *call(Parser *parser) {
    const Token name = parser_take(parser);
    const Op op = name.leading->op;
    const unsigned arity = operator_arity(op);
    g_autoptr(GPtrArray) items = g_ptr_array_new();
    parser_expect(parser, "(");
    formula_list(parser, items);
    parser_expect(parser, ")");
    if (items->len != arity)
        parser_fail(parser, name.place, "'%s' takes %u argument%s", name.text, arity, arity == 1 ? "" : "s");
    return list_node(parser, op, name.place, items);
}

// Event-B's partition(S, A, B, …): the parts make up S, and are no larger together than S is. Parts of one
// member each become an enumeration, which can give a deferred set its elements.
static Node *partition(Parser *parser) {
    const Place start = parser_take(parser).place;
    g_autoptr(GPtrArray) parts = g_ptr_array_new();
    parser_expect(parser, "(");
    formula_list(parser, parts);
    parser_expect(parser, ")");
    Node *whole = g_ptr_array_remove_index(parts, 0);
    g_autoptr(GPtrArray) members = g_ptr_array_new();
    for (guint i = 0; i < parts->len; i++) {
        const Node *part = parts->pdata[i];
        if (part->op == OP_SET && part->count == 1)
            g_ptr_array_add(members, part->operands[0]);
    }
    const bool enumerated = members->len == parts->len;
    Node *united = list_node(parser, OP_SET, start, enumerated ? members : parts);
    Node *total = leaf(
        parser, OP_NUMBER,
        (Token){.place = start, .text = arena_printf(arena_of(parser), "%u", enumerated ? parts->len : 0)});
    for (guint i = 0; !enumerated && i < parts->len; i++)
        total = node_of(parser, OP_PLUS, start,
                        (Node *[]){total, node_of(parser, OP_CARD, start, (Node **)&parts->pdata[i], 1)}, 2);
    Node *covered =
        node_of(parser, OP_EQUAL, start,
                (Node *[]){whole, enumerated ? united : node_of(parser, OP_UNION_ALL, start, &united, 1)}, 2);
    Node *apart =
        node_of(parser, OP_EQUAL, start, (Node *[]){node_of(parser, OP_CARD, start, &whole, 1), total}, 2);
    return node_of(parser, OP_AND, start, (Node *[]){covered, apart}, 2);
}

// A word is an operator only where it is used as one, so a table may have a column named "size" or "PI".
static const Operator *leading_operator(const Parser *parser) {
    const Operator *meaning = parser->token.leading;
    if (!meaning || parser->token.tag == TOKEN_SYMBOL || meaning->form == FORM_CONSTANT)
        return meaning;
    const Token next = parser_peek(parser);
    const bool names_variable = meaning->form == FORM_BINDER && is_name(&next) && !next.trailing;
    return token_is(&next, "(") || names_variable ? meaning : NULL;
}

static Node *prefixed(Parser *parser, const Operator *meaning) {
    const Place start = parser->token.place;
    Node *node = NULL;
    if (meaning->form == FORM_BINDER)
        return binder(parser);
    if (meaning->form == FORM_CALL) {
        node = call(parser);
    } else {
        parser_take(parser);
        Node *operand = meaning->form == FORM_PREFIX ? climb(parser, meaning->precedence) : NULL;
        node = node_of(parser, meaning->op, start, &operand, operand != NULL);
    }
    node->flavour = (uint16_t)meaning->flavour;
    return node;
}

static Node *primary(Parser *parser) {
    const Place start = parser->token.place;
    const Operator *meaning = leading_operator(parser);
    if (meaning)
        return prefixed(parser, meaning);
    if (parser_accept(parser, "(")) {
        Node *node = tuple(parser);
        parser_expect(parser, ")");
        node->facts |= FACT_BRACKETED;
        return spanning(parser, start, node);
    }
    if (parser_accept(parser, "{"))
        return braces(parser, start);
    if (parser_accept(parser, "["))
        return sequence(parser, start);
    if (parser_at(parser, "partition") && !strcmp(parser_peek(parser).text, "("))
        return partition(parser);
    if (parser_accept(parser, "IF"))
        return conditional(parser, start);
    if (parser_accept(parser, "LET"))
        return let(parser, start);
    if (parser_at(parser, "not") && parser_peek(parser).tag == TOKEN_WORD)
        parser_fail(parser, start, "'not' needs parentheses: not(…)");
    if (parser->token.tag == TOKEN_NUMBER)
        return leaf(parser, OP_NUMBER, parser_take(parser));
    if (parser->token.tag == TOKEN_STRING)
        return leaf(parser, OP_STRING, parser_take(parser));
    if (!is_name(&parser->token) || parser_at(parser, "END"))
        parser_expected(parser, "a formula");
    return leaf(parser, OP_NAME, parser_take(parser));
}

static Node *postfixed(Parser *parser) {
    Node *node = primary(parser);
    for (;;) {
        const Place start = node->place;
        const bool applied = parser_accept(parser, "(");
        if (applied || parser_accept(parser, "[")) {
            Node *argument = tuple(parser);
            parser_expect(parser, applied ? ")" : "]");
            node = node_of(parser, applied ? OP_APPLY : OP_IMAGE, start, (Node *[]){node, argument}, 2);
        } else if (parser->token.trailing && parser->token.trailing->form == FORM_POSTFIX) {
            const Op op = parser_take(parser).trailing->op;
            node = node_of(parser, op, start, &node, 1);
        } else {
            return node;
        }
    }
}

static Node *infix(Parser *parser, Node *left) {
    const Token sign = parser_take(parser);
    const Operator *meaning = sign.trailing;
    const Place start = left->place;
    if (meaning->precedence == PRECEDENCE_JUNCTION && (left->op == OP_AND || left->op == OP_OR) &&
        left->op != meaning->op && !node_has(left, FACT_BRACKETED))
        diagnose_warning(parser->diagnostics, sign.place,
                         "'&' and 'or' have equal precedence in B and group from the left; add parentheses");
    Node *right = climb(parser, meaning->precedence + !(meaning->traits & TRAIT_RIGHT));
    const bool swapped = meaning->traits & TRAIT_SWAPPED;
    Node *node =
        node_of(parser, meaning->op, start, (Node *[]){swapped ? right : left, swapped ? left : right}, 2);
    node->flavour = (uint16_t)meaning->flavour;
    return (meaning->traits & TRAIT_NEGATED) ? node_of(parser, OP_NOT, start, &node, 1) : node;
}

static Node *climb(Parser *parser, int weakest) {
    if (++parser->depth > DEEPEST_NESTING)
        parser_fail(parser, parser->token.place, "the formula nests more than %d deep", DEEPEST_NESTING);
    Node *node = postfixed(parser);
    for (const Operator *next; (next = parser->token.trailing) && next->precedence >= weakest;) {
        if (next->precedence == PRECEDENCE_COMPOSE && !parser->in_brackets)
            break;
        node = infix(parser, node);
    }
    parser->depth--;
    return node;
}

Definition *parse_definition(Parser *parser) {
    Definition *definition = ARENA_NEW(arena_of(parser), Definition);
    const Token name = parse_name(parser);
    *definition = (Definition){.name = name.text, .place = name.place};
    if (parser_accept(parser, "(")) {
        definition->parameters = *binder_of(parser, pattern(parser));
        parser_expect(parser, ")");
    }
    parser_expect(parser, "==");
    definition->body = parse_formula(parser);
    return definition;
}

Node *formula_parse(Arena *arena, const Lexicon *lexicon, Place span, Diagnostics *diagnostics) {
    Parser parser = parser_new(arena, lexicon, span, diagnostics);
    Node *node = enclosed(&parser);
    if (parser.token.tag != TOKEN_END)
        parser_expected(&parser, "an operator or the end of the formula");
    return parser.failed ? NULL : node;
}
