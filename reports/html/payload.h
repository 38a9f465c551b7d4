// The run document in the form that the page's script reads, which types.js describes.
#pragma once

#include <glib.h>
#include <jansson.h>

// JSON without a single `<`, so nothing in it can end the element that holds it.
void payload_append(GString *out, const json_t *document);
