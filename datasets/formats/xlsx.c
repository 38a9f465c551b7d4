#include "datasets/formats/xlsx.h"

#include "datasets/formats/workbook/archive.h"
#include "datasets/formats/workbook/sheet.h"

#include <string.h>

// A part, with the links that name other parts.
typedef struct Linked {
    Arena *arena;
    Archive *archive;
    const char *folder;
    const Tree *links;
} Linked;

// The package itself is the part "".
static bool read_links(Linked *part, const char *name) {
    const char *slash = strrchr(name, '/');
    part->folder = arena_printf(part->arena, "/%.*s", slash ? (int)(slash + 1 - name) : 0, name);
    const char *links =
        arena_printf(part->arena, "%s_rels/%s.rels", part->folder + 1, slash ? slash + 1 : name);
    part->links = archive_has(part->archive, links) ? archive_part(part->archive, part->arena, links) : NULL;
    return part->links != NULL;
}

// The part that the link with this Id, or with a Type that ends so, leads to; or NULL.
static const char *target_of(const Linked *part, const char *attribute, const char *wanted) {
    for (guint i = 0; i < tree_count(part->links); i++) {
        const Tree *link = tree_item(part->links, i);
        const char *text = tree_text(link, attribute);
        if (*wanted == '/' ? g_str_has_suffix(text, wanted) : *text && !strcmp(text, wanted)) {
            const char *target =
                g_strdelimit(arena_string(part->arena, tree_text(link, "Target")), "\\", '/');
            return (const char *)arena_adopt(part->arena, g_canonicalize_filename(target, part->folder),
                                             g_free) +
                   1;
        }
    }
    return NULL;
}

static bool read_optional(const Linked *workbook, const char *type, const Tree **root) {
    const char *name = target_of(workbook, "Type", type);
    if (name && archive_has(workbook->archive, name)) {
        *root = archive_part(workbook->archive, workbook->arena, name);
        return *root != NULL;
    }
    return true;
}

static void read_sheets(const Input *input, const Linked *workbook, const Tree *root) {
    Book book = {.from_1904 = xml_flag(tree_entry(root, "workbookPr"), "date1904"),
                 .uncalculated = xml_flag(tree_entry(root, "calcPr"), "fullCalcOnLoad")};
    if (!read_optional(workbook, "/sharedStrings", &book.strings) ||
        !read_optional(workbook, "/styles", &book.styles))
        return;
    const Tree *sheets = tree_entry(root, "sheets");
    for (guint i = 0; i < tree_count(sheets); i++) {
        const Tree *entry = tree_item(sheets, i);
        if (!input_wants(input, arena_string(input->arena, tree_text(entry, "name"))))
            continue;
        g_autoptr(Arena) scratch = arena_new();
        const char *name = target_of(workbook, "Id", tree_text(entry, "id"));
        const Tree *sheet = archive_part(workbook->archive, scratch, name ? name : tree_text(entry, "name"));
        const Grid *grid = sheet ? sheet_read(input, &book, entry, sheet) : NULL;
        if (!grid)
            return;
        if (grid->rows->len)
            g_ptr_array_add(input->grids, (void *)grid);
    }
    if (!input->grids->len && !input->declarations->len)
        diagnose_error(input->diagnostics, (Place){input->source, 0, 0},
                       "the workbook is empty; a sheet needs a header row");
}

void xlsx_read(const Input *input) {
    const unsigned errors = diagnostics_errors(input->diagnostics);
    g_autoptr(Arena) scratch = arena_new();
    Linked part = {.arena = scratch, .archive = archive_open(input)};
    const char *name =
        part.archive && read_links(&part, "") ? target_of(&part, "Type", "/officeDocument") : NULL;
    const Tree *root = name && read_links(&part, name) ? archive_part(part.archive, scratch, name) : NULL;
    if (root && tree_is_named(root, "workbook"))
        read_sheets(input, &part, root);
    else if (diagnostics_errors(input->diagnostics) == errors)
        diagnose_error(input->diagnostics, (Place){input->source, 0, 0},
                       "this archive holds no workbook; save it as .xlsx");
}
