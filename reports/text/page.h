// Lays text out for a terminal. Everything that goes in is made printable, so users' text cannot steer it.
#pragma once

#include "base/arena.h"
#include "reports/document.h"
#include "reports/render.h"

typedef enum Ink { INK_PLAIN, INK_BOLD, INK_FAINT, INK_GOOD, INK_FAIR, INK_POOR, INK_BAD } Ink;

typedef struct Page {
    Arena *arena; // for the strings of one rendering
    const View *view;
    GString *out;
} Page;

Page page_new(const View *view, GString *out);
void page_clear(Page *page);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Page, page_clear)

void page_print(const Page *page, Ink ink, const char *format, ...) G_GNUC_PRINTF(3, 4);
void page_line(const Page *page, Ink ink, const char *format, ...) G_GNUC_PRINTF(3, 4); // and ends the line
void page_break(const Page *page);                                                      // ends the line
void page_gap(const Page *page); // an empty line, unless there is one
void page_heading(const Page *page, const char *title, const char *about); // after a gap
// Prints a piece after a space, or on a new line with this indent if it does not fit.
void page_flow(const Page *page, Ink ink, const char *piece, unsigned indent);
void page_paragraph(const Page *page, Ink ink, const char *text, unsigned indent);

const char *page_count(const Page *page, uint64_t count);                     // 12,632
const char *page_counted(const Page *page, uint64_t count, const char *noun); // 1 rule, 2 rules
// Rounded down, so that it never flatters; above 0 whenever the ratio is.
const char *page_percent(const Page *page, double ratio);
const char *page_place(const Page *page, const json_t *place);   // file:line, or ""
const char *page_values(const Page *page, const json_t *values); // a, b, c; or -

// Cells in aligned columns.
typedef struct Sheet Sheet;
Sheet *sheet_new(const Page *page, unsigned indent);
void sheet_cell(Sheet *sheet, Ink ink, const char *text);
void sheet_number(Sheet *sheet, Ink ink, const char *text); // aligned to the right
void sheet_end_row(Sheet *sheet);
void sheet_print(const Sheet *sheet);
