// What a project says: its files, and what it declares about types and tables. It comes from `wheeltap.yaml`
// or from flags. The arena given to `project_new` or `project_read` owns it.
#pragma once

#include "base/source.h"
#include "datasets/tables/pattern.h"

// A word from the project file. Without text, it was left out.
typedef struct Named {
    const char *text;
    Place place;
} Named;

typedef struct TypeDeclaration {
    Named name;
    GArray *elements;   // of Named; NULL where the tables supply them
    bool open;          // the tables may supply more
    GPtrArray *aliases; // may be NULL; for each element, another name that formulas may use
    bool is_range;
    int64_t low;
    int64_t high;
} TypeDeclaration;

typedef enum CellForm { CELL_SET, CELL_LIST, CELL_ONE } CellForm;

typedef struct ColumnDeclaration {
    Named name;
    Named header;
    Named type;
    CellForm form;
    unsigned kind;
    bool has_decimals;
    unsigned decimals;
    const char *separator; // " " is any blank, and "" is none
    bool ignored;
    bool is_path;               // the header is a path within a record
    const ItemPattern *pattern; // takes only the items that match
    Named where;                // takes only the rows in which this header has…
    const char *equals;         // …this text
    bool is_second;             // its values pair up, one by one, with those of the column before it
    bool nested;                // rules see a function to sets, not a relation
} ColumnDeclaration;

// To a question that the data raises. One that is left open earns a warning when it arises.
typedef enum Answer { ANSWER_OPEN, ANSWER_NO, ANSWER_YES } Answer;

typedef struct TableDeclaration {
    Named file;       // the name of the file, in whichever folder
    const char *part; // a sheet, or a table of records; NULL for the whole file
    ColumnDeclaration key;
    GArray *key_headers; // of Named; none for the first column
    bool merge;          // rows with one key add up
    GPtrArray *columns;
    bool ignored;
    bool reference;        // though its file is a subject
    uint32_t header_first; // these three are numbers of rows, or 0
    uint32_t header_last;
    uint32_t last_row;
    Answer continued; // does a row without a key continue the one above?
    Answer hidden;    // are hidden rows and columns read?
    Answer struck;    // is struck-out text?
    const char *encoding;
    char delimiter;
    Named records; // a path
} TableDeclaration;

TableDeclaration *table_declaration_new(Arena *arena); // that declares nothing

// A `define` in the project file.
typedef struct ProjectDefine {
    Named name;
    Named formula;
} ProjectDefine;

// How a relation of a history gets its values. All but the last depend on time.
typedef enum Flow { FLOW_INPUT, FLOW_OUTPUT, FLOW_INTERNAL, FLOW_FIXED, FLOW_COUNT } Flow;

typedef struct SignalDeclaration {
    Named name;
    Flow flow;
    GArray *arguments; // of Named types
    Named value;
    unsigned decimals;
} SignalDeclaration;

typedef struct DatasetFiles {
    const char *name;
    GArray *reference; // of FileName
    GArray *subject;
    bool partial; // a history whose outputs are left to be completed
} DatasetFiles;

#define UNNAMED_DATASET "data"
#define DEFAULT_PROJECT "wheeltap.yaml"

enum { THRESHOLD_COUNT = 4, MOST_DECIMALS = 9 };

typedef enum Graph { GRAPH_LAYOUT, GRAPH_CONTROL, GRAPH_COUNT } Graph;

// What a route's controller needs to know of it. Each is a relation from routes, but for the last, which is
// from points to the sections that they lie in.
typedef enum Role {
    ROLE_PATH,
    ROLE_ENTRY,
    ROLE_NORMAL,
    ROLE_REVERSE,
    ROLE_SIGNALS,
    ROLE_CONFLICTS,
    ROLE_POINT_SECTIONS,
    ROLE_COUNT
} Role;

const char *role_name(Role role);

typedef struct Project {
    const Source *source; // NULL without a project file
    GArray *rules;        // of FileName
    GArray *defines;      // of ProjectDefine
    GPtrArray *types;
    GPtrArray *tables;
    GPtrArray *datasets;
    GPtrArray *signals;                 // of SignalDeclaration
    const char *encoding;               // of files that are not Unicode; NULL to guess
    double thresholds[THRESHOLD_COUNT]; // ascending: where m, mm, M and MM begin
    GArray *graphs[GRAPH_COUNT];        // of Named columns; NULL for all of the reference, or of the subject
    FileName mutators;
    FileName verdicts;
    Named controller[ROLE_COUNT]; // formulas
    GHashTable *listed; // names whose order some formula reads; an undeclared column of such a name is a list
} Project;

Project *project_new(Arena *arena); // with one data set, of no files
Project *project_read(Arena *arena, FileName file, Diagnostics *diagnostics); // NULL after an error
bool project_is_in(const char *path); // whether a YAML file looks like a project, and not like data

#define PACK_PREFIX "pack:"

// Whether the name is that of rules built into the program, and so is no path.
static inline bool names_pack(const char *name) {
    return g_str_has_prefix(name, PACK_PREFIX);
}
