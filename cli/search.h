// The search of `check`, on one loaded file.
#pragma once

#include "cli/arguments.h"
#include "cli/report/report.h"

// Decides the goals that `report->search.selected` picks, and fills in the rest of the report.
void search_report(Report *report, const Arguments *arguments, Budget *budget);
