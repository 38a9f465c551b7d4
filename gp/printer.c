#include "gp/notation.h"

typedef struct Printer {
    const Program *program;
    size_t at;
    GString *out;
} Printer;

static void print_word(const Printer *printer, const char *word) {
    const GString *out = printer->out;
    const bool glued = !out->len || out->str[out->len - 1] == '(' || *word == ')';
    g_string_append_printf(printer->out, "%s%s", glued ? "" : " ", word);
}

static Opcode next_opcode(const Printer *printer) {
    return symbol_of(printer->program->genes[printer->at])->opcode;
}

static void print_node(Printer *printer);

static void print_bracketed(Printer *printer) {
    print_word(printer, "(");
    print_node(printer);
    print_word(printer, ")");
}

static void print_operand(Printer *printer) {
    if (next_opcode(printer) == DO_AND || next_opcode(printer) == DO_OR)
        print_bracketed(printer);
    else
        print_node(printer);
}

static void print_if(Printer *printer) {
    print_bracketed(printer);
    print_node(printer);
    if (next_opcode(printer) == DO_SKIP) {
        printer->at++;
    } else {
        print_word(printer, "else");
        print_node(printer);
    }
    if (printer->at < printer->program->length)
        print_word(printer, "end");
}

static void print_node(Printer *printer) {
    const Symbol *symbol = symbol_of(printer->program->genes[printer->at++]);
    if (symbol_is_infix(symbol)) {
        print_operand(printer);
        print_word(printer, symbol->spelling);
        print_operand(printer);
        return;
    }
    if (symbol->opcode != DO_SEQUENCE)
        print_word(printer, symbol->spelling);
    if (symbol->opcode == DO_IF)
        print_if(printer);
    for (unsigned i = 0; symbol->opcode != DO_IF && i < symbol->arity; i++)
        print_node(printer);
}

const char *program_text(Arena *arena, const Program *program) {
    g_autoptr(GString) out = g_string_new(NULL);
    print_node(&(Printer){program, 0, out});
    return arena_text(arena, out->str, out->len);
}
