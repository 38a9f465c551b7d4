// The text of a project file that reads some files as they have just been read.
#pragma once

#include "engine/workspace.h"

// `folder` is where the file will lie. The workspace's arena owns the text.
const char *draft_project(const Workspace *workspace, const char *folder);
