// A station's rules as the judge of a campaign: the fast evaluator hears, and the reference one audits.
#pragma once

#include "engine/campaign/campaign.h"
#include "engine/workspace.h"

// The station's arena owns it; NULL after an error.
const Panel *rule_panel_new(Station *station, Diagnostics *diagnostics);
