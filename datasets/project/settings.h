// The kinds of value in a project file. Each function reports what is wrong, and gives something harmless, so
// that one reading finds all the mistakes.
#pragma once

#include "datasets/formats/tree.h"
#include "datasets/project.h"

typedef struct ProjectReader {
    Arena *arena;
    Diagnostics *diagnostics;
    Project *project;
    const char *folder;
} ProjectReader;

Named setting_text(const ProjectReader *reader, const Tree *node);
Named setting_named(const ProjectReader *reader, const Tree *map, const char *key); // which may be left out
const char *setting_encoding(const ProjectReader *reader, const Tree *map);         // likewise
unsigned setting_decimals(const ProjectReader *reader, const Tree *map);            // 0 if left out
bool setting_flag(const ProjectReader *reader, const Tree *node);                   // false for NULL
// One value may stand for a list of one.
const GPtrArray *setting_list(const ProjectReader *reader, const Tree *node);
GArray *setting_names(const ProjectReader *reader, const Tree *node); // of Named
const GPtrArray *setting_entries(const ProjectReader *reader, const Tree *node);
// The position of the word among the choices, which have spaces between them; -1 after an error.
int setting_choice(const ProjectReader *reader, const Tree *node, const char *choices);
void setting_allow(const ProjectReader *reader, const Tree *map, const char *keys);
