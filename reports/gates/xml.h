// Users' text in XML.
#pragma once

#include "reports/text/page.h"

// Fit for an attribute or for content, on one line. The page's arena owns it.
const char *xml_escaped(const Page *page, const char *text);
