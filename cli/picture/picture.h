// Attacks and intended runs as pictures.
//
// A story or a narration first becomes a Chart (chart.h), which each format then writes. Whatever
// comes from the user's file passes through the format's own escaping, and through nothing else.
#pragma once

#include "cli/report/report.h"

// For a checked report. A chart shows the first attack, or the intended run where there is none.
ReportWriter svg_report, mermaid_report, html_report;

// The intended run. These return false after adding an error to the problem's unit.
bool draw_svg(Text *out, const IfProblem *problem);
bool draw_mermaid(Text *out, const IfProblem *problem);
