// A run of `rate`, `mine` or `score` as one HTML file that fetches nothing. The same run gives the same
// bytes.
#pragma once

#include "reports/render.h"

Render html_report;
