#include "reports/text/page.h"

#include "base/text.h"

#include <math.h>

static const char *const INKS[] = {[INK_BOLD] = "1",  [INK_FAINT] = "2", [INK_GOOD] = "32",
                                   [INK_FAIR] = "36", [INK_POOR] = "33", [INK_BAD] = "1;31"};

Page page_new(const View *view, GString *out) {
    return (Page){arena_new(), view, out};
}

void page_clear(Page *page) {
    arena_free(page->arena);
}

static void put(const Page *page, Ink ink, const char *text) {
    const bool inked = page->view->colour && ink != INK_PLAIN && *text;
    if (inked)
        g_string_append_printf(page->out, "\033[%sm", INKS[ink]);
    text_append_printable(page->out, text, strlen(text));
    if (inked)
        g_string_append(page->out, "\033[0m");
}

G_GNUC_PRINTF(3, 0)
static void put_formatted(const Page *page, Ink ink, const char *format, va_list arguments) {
    g_autofree char *text = g_strdup_vprintf(format, arguments);
    put(page, ink, text);
}

void page_print(const Page *page, Ink ink, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    put_formatted(page, ink, format, arguments);
    va_end(arguments);
}

void page_line(const Page *page, Ink ink, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    put_formatted(page, ink, format, arguments);
    va_end(arguments);
    page_break(page);
}

void page_break(const Page *page) {
    GString *out = page->out;
    while (out->len && out->str[out->len - 1] == ' ')
        g_string_truncate(out, out->len - 1);
    g_string_append_c(out, '\n');
}

void page_gap(const Page *page) {
    const GString *out = page->out;
    if (out->len > 1 && out->str[out->len - 2] != '\n')
        page_break(page);
}

void page_heading(const Page *page, const char *title, const char *about) {
    page_gap(page);
    page_print(page, INK_BOLD, "%s", title);
    page_line(page, INK_PLAIN, ": %s", about);
}

// Of the line so far, without its colours.
static size_t line_width(const Page *page) {
    const char *start = memrchr(page->out->str, '\n', page->out->len);
    size_t width = 0;
    for (const char *at = start ? start + 1 : page->out->str; *at; at = g_utf8_next_char(at)) {
        if (*at == '\033')
            at = strchr(at, 'm');
        else
            width += 1 + (size_t)g_unichar_iswide(g_utf8_get_char(at));
    }
    return width;
}

void page_flow(const Page *page, Ink ink, const char *piece, unsigned indent) {
    size_t width = line_width(page);
    if (width > indent && width + 1 + text_width(piece) > page->view->width) {
        page_break(page);
        width = 0;
    }
    g_string_append_printf(page->out, "%*s", width > indent ? 1 : (int)(indent - width), "");
    put(page, ink, piece);
}

void page_paragraph(const Page *page, Ink ink, const char *text, unsigned indent) {
    g_auto(GStrv) words = g_strsplit(text, " ", -1);
    for (char **word = words; *word; word++)
        page_flow(page, ink, *word, indent);
    page_break(page);
}

const char *page_count(const Page *page, uint64_t count) {
    return count < 1000 ? arena_printf(page->arena, "%u", (unsigned)count)
                        : arena_printf(page->arena, "%s,%03u", page_count(page, count / 1000),
                                       (unsigned)(count % 1000));
}

const char *page_counted(const Page *page, uint64_t count, const char *noun) {
    return arena_printf(page->arena, "%s %s%s", page_count(page, count), noun, count == 1 ? "" : "s");
}

const char *page_percent(const Page *page, double ratio) {
    const double tenths = MIN(floor(ratio * 1000 + 1e-9), 999);
    if (ratio <= 0 || ratio >= 1)
        return ratio <= 0 ? "0%" : "100%";
    return tenths < 1 ? "<0.1%" : arena_printf(page->arena, "%.1f%%", tenths / 10);
}

const char *page_place(const Page *page, const json_t *place) {
    return json_is_object(place) ? arena_printf(page->arena, "%s:%u", field_text(place, "file"),
                                                (unsigned)field_count(place, "line"))
                                 : "";
}

const char *page_values(const Page *page, const json_t *values) {
    g_autoptr(GString) text = g_string_new(json_array_size(values) ? "" : "-");
    for (size_t i = 0; i < json_array_size(values); i++)
        g_string_append_printf(text, "%s%s", i ? ", " : "", text_or_empty(json_array_get(values, i)));
    return arena_text(page->arena, text->str, text->len);
}

typedef struct SheetCell {
    const char *text;
    Ink ink;
    guint column;
    bool right;
} SheetCell;

struct Sheet {
    const Page *page;
    unsigned indent;
    guint column;
    GArray *cells;
    GArray *widths;
};

Sheet *sheet_new(const Page *page, unsigned indent) {
    const Sheet sheet = {page, indent, 0, arena_vector(page->arena, sizeof(SheetCell)),
                         arena_vector(page->arena, sizeof(size_t))};
    return arena_copy(page->arena, &sheet, sizeof sheet);
}

static void add_cell(Sheet *sheet, SheetCell cell) {
    const size_t width = text_width(cell.text);
    if (sheet->column == sheet->widths->len)
        g_array_append_val(sheet->widths, width);
    cell.column = sheet->column++;
    size_t *widest = &g_array_index(sheet->widths, size_t, cell.column);
    *widest = MAX(*widest, width);
    g_array_append_val(sheet->cells, cell);
}

void sheet_cell(Sheet *sheet, Ink ink, const char *text) {
    add_cell(sheet, (SheetCell){.text = text, .ink = ink});
}

void sheet_number(Sheet *sheet, Ink ink, const char *text) {
    add_cell(sheet, (SheetCell){.text = text, .ink = ink, .right = true});
}

void sheet_end_row(Sheet *sheet) {
    sheet->column = 0;
}

void sheet_print(const Sheet *sheet) {
    const Page *page = sheet->page;
    for (guint i = 0; i < sheet->cells->len; i++) {
        const SheetCell *cell = &g_array_index(sheet->cells, SheetCell, i);
        const int spare = (int)(g_array_index(sheet->widths, size_t, cell->column) - text_width(cell->text));
        g_string_append_printf(page->out, "%*s",
                               (cell->column ? 2 : (int)sheet->indent) + (cell->right ? spare : 0), "");
        put(page, cell->ink, cell->text);
        if (i + 1 == sheet->cells->len || !cell[1].column)
            page_break(page);
        else if (!cell->right)
            g_string_append_printf(page->out, "%*s", spare, "");
    }
}
