#include "datasets/formats/workbook/values.h"

#include "base/text.h"
#include "datasets/tables/number.h"

#include <math.h>
#include <string.h>

enum { DAY = 24 * 60 * 60, LAST_DAY = 2958465, FALSE_LEAP_DAY = 60, ESCAPE_LENGTH = 7 };

bool xml_flag(const Tree *element, const char *attribute) {
    return !strcmp(tree_text(element, attribute), "1") || !strcmp(tree_text(element, attribute), "true");
}

// Attributes come before children, so the children of one name end the list, but for an extension.
static const Tree *child_at(const Tree *parent, const char *name, const char *index) {
    int64_t number = 0;
    guint first = 0;
    while (first < tree_count(parent) && !tree_is_named(tree_item(parent, first), name))
        first++;
    if (!text_to_integer(*index ? index : "0", &number) || number < 0 || number >= tree_count(parent) - first)
        return NULL;
    return tree_item(parent, first + (guint)number);
}

static bool strikes(const Tree *font) {
    const Tree *strike = tree_entry(font, "strike");
    return strike && (!tree_entry(strike, "val") || xml_flag(strike, "val"));
}

// A character that XML cannot hold is written as _x000D_.
static void append_unescaped(GString *out, const char *text) {
    while (*text) {
        char *end = NULL;
        const gunichar code =
            g_str_has_prefix(text, "_x") ? (gunichar)g_ascii_strtoull(text + 2, &end, 16) : 0;
        if (code && end == text + ESCAPE_LENGTH - 1 && *end == '_' && g_unichar_validate(code)) {
            g_string_append_unichar(out, code == '\r' ? '\n' : code);
            text += ESCAPE_LENGTH;
        } else {
            g_string_append_c(out, *text++);
        }
    }
}

// A run without a font of its own has the cell's. Runs that only spell out a pronunciation are not text.
static CellValue rich_text(Arena *arena, const Tree *string, bool cell_struck) {
    g_autoptr(GString) all = g_string_new(NULL);
    g_autoptr(GString) kept = g_string_new(NULL);
    bool struck = false;
    for (guint i = 0; i < tree_count(string); i++) {
        const Tree *run = tree_item(string, i);
        const char *text = tree_is_named(run, "t")   ? run->text
                           : tree_is_named(run, "r") ? tree_text(run, "t")
                                                     : "";
        append_unescaped(all, text);
        if (tree_entry(run, "rPr") ? strikes(tree_entry(run, "rPr")) : cell_struck)
            struck |= text[strspn(text, " \n")] != '\0';
        else
            append_unescaped(kept, text);
    }
    return (CellValue){arena_string(arena, all->str), struck ? arena_string(arena, kept->str) : NULL, NULL};
}

static const char *format_code(const Book *book, const Tree *style) {
    const Tree *formats = tree_entry(book->styles, "numFmts");
    for (guint i = 0; i < tree_count(formats); i++)
        if (tree_is_named(tree_item(formats, i), "numFmt") &&
            !strcmp(tree_text(tree_item(formats, i), "numFmtId"), tree_text(style, "numFmtId")))
            return tree_text(tree_item(formats, i), "formatCode");
    int64_t id = 0;
    text_to_integer(tree_text(style, "numFmtId"), &id);
    if ((id >= 14 && id <= 17) || id == 22 || (id >= 27 && id <= 36) || (id >= 50 && id <= 58))
        return "yyyy";
    return (id >= 18 && id <= 21) || (id >= 45 && id <= 47) ? "h" : id == 2 ? "0.00" : "";
}

// Whether the format has one of these letters, outside its literals, colours and locales.
static bool format_has(const char *code, const char *letters) {
    for (const char *at = code; *at; at++) {
        const char *close = *at == '"' ? strchr(at + 1, '"') : *at == '[' ? strchr(at, ']') : NULL;
        if (close)
            at = close;
        else if (strchr("\\_*", *at) && at[1])
            at++;
        else if (strchr(letters, g_ascii_tolower(*at)))
            return true;
    }
    return false;
}

static const char *moment_text(Arena *arena, const Book *book, double serial, bool dated) {
    const int64_t seconds = llround(serial * DAY);
    const int64_t shown = dated ? seconds % DAY : seconds;
    const char *time =
        arena_printf(arena, "%d:%02d:%02d", (int)(shown / 3600), (int)(shown / 60 % 60), (int)(shown % 60));
    if (!dated)
        return time;
    GDate date;
    g_date_clear(&date, 1);
    if (book->from_1904)
        g_date_set_dmy(&date, 1, G_DATE_JANUARY, 1904);
    else // the count includes a 29 February 1900
        g_date_set_dmy(&date, serial < FALSE_LEAP_DAY ? 31 : 30, G_DATE_DECEMBER, 1899);
    g_date_add_days(&date, (guint)(seconds / DAY));
    return arena_printf(arena, "%04d-%02d-%02d%s%s", g_date_get_year(&date), (int)g_date_get_month(&date),
                        g_date_get_day(&date), shown ? "T" : "", shown ? time : "");
}

// The formats 000, "T"00 and 0.00 make names of numbers: 007, T07, 1.10.
static const char *padded(Arena *arena, const char *number, const char *code) {
    const char *close = *code == '"' ? strchr(code + 1, '"') : NULL;
    const bool escaped = *code == '\\' && g_ascii_isalpha(code[1]);
    const char *prefix =
        arena_text(arena, code + (close || escaped), close ? (size_t)(close - code - 1) : escaped);
    code = close ? close + 1 : code + (escaped ? 2 : 0);
    const size_t whole = strspn(code, "0");
    const size_t fraction = code[whole] == '.' ? strspn(code + whole + 1, "0") : 0;
    if (!whole || code[whole + (fraction ? fraction + 1 : 0)] || *number == '-')
        return number;
    g_autoptr(GString) text = g_string_new(number);
    while (strcspn(text->str, ".") < whole)
        g_string_prepend_c(text, '0');
    if (fraction && !strchr(number, '.'))
        g_string_append_c(text, '.');
    while (fraction && strlen(strchr(text->str, '.')) <= fraction)
        g_string_append_c(text, '0');
    return arena_printf(arena, "%s%s", g_ascii_isalpha(*prefix) ? prefix : "", text->str);
}

// A spreadsheet works to 15 digits, and stores 0.1 + 0.2 with the noise beyond them.
static const char *number_text(Arena *arena, const Book *book, const char *stored, const char *code) {
    char *end = NULL;
    const double value = g_ascii_strtod(stored, &end);
    if (*end || end == stored || !isfinite(value))
        return stored;
    if (format_has(code, "ydhs") && value >= 0 && value <= LAST_DAY)
        return moment_text(arena, book, value, format_has(code, "yd"));
    char digits[G_ASCII_DTOSTR_BUF_SIZE];
    const char *plain =
        number_is_digits(stored)
            ? stored
            : number_without_exponent(arena, g_ascii_formatd(digits, sizeof digits, "%.15g", value));
    return padded(arena, arena_string(arena, plain ? plain : stored), code);
}

CellValue cell_value(Arena *arena, const Book *book, const Tree *cell) {
    const Tree *style = child_at(tree_entry(book->styles, "cellXfs"), "xf", tree_text(cell, "s"));
    const bool struck =
        strikes(child_at(tree_entry(book->styles, "fonts"), "font", tree_text(style, "fontId")));
    const char *type = tree_text(cell, "t");
    const char *stored = tree_text(cell, "v");
    const bool is_string = !strcmp(type, "str");
    if (tree_entry(cell, "is"))
        return rich_text(arena, tree_entry(cell, "is"), struck);
    if (tree_entry(cell, "f") &&
        (!tree_entry(cell, "v") || (!*stored && !is_string) || (book->uncalculated && !strcmp(stored, "0"))))
        return (CellValue){
            "=", NULL,
            "this formula has no stored value; recalculate the workbook in a spreadsheet and save it"};
    if (!*stored)
        return (CellValue){.text = ""};
    if (!strcmp(type, "s")) {
        const Tree *string = child_at(book->strings, "si", stored);
        return string ? rich_text(arena, string, struck)
                      : (CellValue){"?", NULL, "the workbook has lost this cell's text; save it again"};
    }
    g_autoptr(GString) text = g_string_new(NULL);
    if (!strcmp(type, "b"))
        g_string_append(text, xml_flag(cell, "v") ? "TRUE" : "FALSE");
    else if (!*type || !strcmp(type, "n"))
        g_string_append(text, number_text(arena, book, stored, format_code(book, style)));
    else
        append_unescaped(text, stored);
    return (CellValue){arena_string(arena, text->str), struck ? "" : NULL, NULL};
}
