// Reports for people at a terminal.
#pragma once

#include "cli/report/report.h"
#include "cli/report/style.h"

// The goals with their verdicts, then each attack and each reason, then the file's verdict.
void text_report(Page page, const Report *report);
void text_story(Page page, const Story *story);

// `file:line:column: error: ...`, the source line, a caret and the help; errors alone when `quiet`.
void text_diagnostics(Page page, const Report *report, bool quiet);

// AVISPA's output format. It has room for one attack: the first.
ReportWriter avispa_report;
