// What a project says: its files, and what it declares about types and tables. It comes from `wheeltap.yaml`
// or from flags. The arena given to `project_new` or `project_read` owns it.
#pragma once

#include "base/source.h"

// A word from the project file. Without text, it was left out.
typedef struct Named {
    const char *text;
    Place place;
} Named;

typedef struct TypeDeclaration {
    Named name;
    GArray *elements; // of Named; NULL where the tables supply them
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
    const char *separator;
    bool ignored;
} ColumnDeclaration;

typedef struct TableDeclaration {
    Named file; // the name of the file, in whichever folder
    ColumnDeclaration key;
    bool merge; // rows with one key add up
    GPtrArray *columns;
} TableDeclaration;

typedef struct DatasetFiles {
    const char *name;
    GArray *reference; // of FileName
    GArray *subject;
} DatasetFiles;

#define UNNAMED_DATASET "data"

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
    GPtrArray *types;
    GPtrArray *tables;
    GPtrArray *datasets;
    double thresholds[THRESHOLD_COUNT]; // ascending: where m, mm, M and MM begin
    GArray *graphs[GRAPH_COUNT];        // of Named columns; NULL for all of the reference, or of the subject
    FileName mutators;
    FileName verdicts;
    Named controller[ROLE_COUNT]; // formulas
    GHashTable *listed; // names whose order some formula reads; an undeclared column of such a name is a list
} Project;

Project *project_new(Arena *arena); // with one data set, of no files
Project *project_read(Arena *arena, FileName file, Diagnostics *diagnostics); // NULL after an error
