// The report as one HTML file. All of it is written here and reads well with no script; page.js
// only chooses an attack and moves the highlight.
#include "cli/embedded.h"
#include "cli/picture/chart.h"
#include "cli/picture/listing.h"
#include "cli/picture/markup.h"
#include "cli/picture/picture.h"
#include "cli/picture/proof.h"

static void write_head(Text *out, const Report *report) {
  text_add(out, "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n"
                "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n"
                "<meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; "
                "style-src 'unsafe-inline'; script-src 'unsafe-inline'\">\n");
  markup_between(out, "<title>", report->unit->source.name, ": ");
  text_printf(out, "%s</title>\n<style>\n%s%s</style>\n</head>\n", report_verdict(report),
              embedded_page_css, embedded_chart_css);
}

static void write_verdict(Text *out, const char *verdict) {
  text_printf(out, "<span class=\"verdict %s\">%s</span>", verdict, verdict);
}

static void write_banner(Text *out, const Report *report) {
  const char *protocol = report->problem.protocol, *file = report->unit->source.name;
  markup_between(out, "<header>\n<h1>", protocol && *protocol ? protocol : file, " ");
  write_verdict(out, report_verdict(report));
  markup_between(out, "</h1>\n<p><code>", file, "</code>");
  markup_between(out, ", checked with ", report_bounds(report), "</p>\n</header>\n");
}

static void write_goals(Text *out, const Report *report) {
  text_add(out, "<h2>Goals</h2>\n");
  if (!report->goals.count)
    text_add(out, "<p>The file has no goal, so nothing was put to the test.</p>\n");
  text_add(out, "<table id=\"goals\">\n");
  VEC_EACH (goal, report->goals) {
    text_add(out, "<tr><td>");
    write_verdict(out, verdict_name(goal->verdict));
    text_add(out, "</td><th scope=\"row\">");
    if (goal->story)
      text_printf(out, "<a href=\"#attack-%zu\">", goal->index + 1);
    markup_between(out, "", goal->goal->name, goal->story ? "</a>" : "");
    markup_between(out, "</th><td>", report_explanation(report, goal), "</td></tr>\n");
  }
  text_add(out, "</table>\n");
}

static void write_diagnostics(Text *out, const Report *report) {
  if (!report->unit->diagnostics->list.count)
    return;
  text_add(out, "<h2>Warnings and notes</h2>\n<ul id=\"diagnostics\">\n");
  VEC_EACH (entry, report->unit->diagnostics->list) {
    const Diagnostic *diagnostic = *entry;
    text_printf(out,
                "<li>Line %u, %s: ", input_position(&report->input, diagnostic->span.start).line,
                severity_name(diagnostic->severity));
    markup_text(out, diagnostic->message);
    if (diagnostic->detail)
      markup_between(out, "<pre>", diagnostic->detail, "</pre>");
    if (diagnostic->help)
      markup_between(out, "<p>Help: ", diagnostic->help, "</p>");
    text_add(out, "</li>\n");
  }
  text_add(out, "</ul>\n");
}

static void write_charts(Text *out, const Report *report) {
  Chart intended = chart_of_intended_run(&report->problem);
  text_add(out, "<div class=\"columns\">\n<section id=\"intended\">\n<h2>The intended run</h2>\n");
  if (intended.arrows.count)
    svg_element(out, &intended);
  else
    text_add(out, "<p>The honest run sends no message.</p>\n");
  text_add(out, "</section>\n");
  VEC_EACH (goal, report->goals) {
    if (!goal->story)
      continue;
    Chart chart = chart_of_attack(report, goal);
    text_printf(out, "<section class=\"trace\" id=\"attack-%zu\">\n", goal->index + 1);
    markup_between(out, "<h2>Attack on ", goal->goal->name, "</h2>\n");
    svg_element(out, &chart);
    text_add(out, "</section>\n");
  }
  text_add(out, "</div>\n");
}

static void write_proof(Text *out, const Story *story, const Derivation *derivation) {
  Proof proof = proof_of(story, derivation);
  text_add(out, "<table class=\"proof\">\n");
  VEC_EACH (line, proof) {
    text_printf(out, "<tr><td>(%td)</td>", line - proof.items + 1);
    markup_between(out, "<td><code>", line->term, "</code></td>");
    markup_between(out, "<td>The intruder ", line->reason, ".</td></tr>\n");
  }
  text_add(out, "</table>\n");
}

static void open_step(Text *out, const Report *report, const char *class, Span span) {
  text_printf(out, "<li class=\"%s\"", class);
  if (span.end)
    text_printf(out, " data-lines=\"%u %u\"", input_position(&report->input, span.start).line,
                input_position(&report->input, span.end - 1).line);
}

static void write_event(Text *out, const Report *report, const Story *story,
                        const StoryEvent *event, const ChartArrow *arrow) {
  open_step(out, report, event->kind == STORY_FORGED ? "forged" : "plain", event->span);
  if (event->kind != STORY_LEAKED)
    text_printf(out, " data-place=\"%u\"", chart_place(&report->problem, event));
  markup_between(out, "><p><code>", arrow->heading, ": ");
  markup_between(out, "", event->message, "</code></p>\n");
  if (event->derivation)
    write_proof(out, story, event->derivation);
  text_add(out, "</li>\n");
}

// A step for each arrow of the chart, and a last one for the outcome.
static void write_steps(Text *out, const Report *report, const GoalReport *goal) {
  const Story *story = goal->story;
  Chart chart = chart_of_attack(report, goal);
  markup_between(out, "<section class=\"story\">\n<h2>The attack on ", goal->goal->name,
                 ", step by step</h2>\n");
  markup_between(out, "<p>", story->roles, "</p>\n");
  if (story->inventions)
    markup_between(out, "<p>", story->inventions, "</p>\n");
  text_add(out, "<ol class=\"steps\">\n");
  for (size_t i = 0; i < story->events.count; i++)
    write_event(out, report, story, &story->events.items[i], &chart.arrows.items[i]);
  open_step(out, report, "outcome", goal->goal->span);
  markup_between(out, "><p>", story->conclusion, "</p>\n");
  VEC_EACH (secret, story->secrets)
    write_proof(out, story, *secret);
  text_add(out, "</li>\n</ol>\n");
  VEC_EACH (hint, story->hints)
    markup_between(out, "<p>Hint: ", *hint, "</p>\n");
  text_add(out, "</section>\n");
}

static const char controls[] =
    "<footer hidden>\n<ul id=\"now\" aria-live=\"polite\"></ul>\n<nav>\n"
    "<button id=\"back\">&larr; Back</button>\n<button id=\"forward\">Next &rarr;</button>\n"
    "<b id=\"position\"></b>\n"
    "<small><kbd>&larr;</kbd> <kbd>&rarr;</kbd> step, <kbd>Home</kbd> <kbd>End</kbd> first and "
    "last, <kbd>Esc</kbd> whole attack, <kbd>n</kbd> next attack</small>\n"
    "</nav>\n</footer>\n";

void html_report(Text *out, const Report *report) {
  write_head(out, report);
  text_add(out, "<body>\n<main>\n");
  write_banner(out, report);
  write_goals(out, report);
  write_diagnostics(out, report);
  write_charts(out, report);
  text_add(out, "<div class=\"columns even\">\n<section>\n<h2>The source</h2>\n");
  listing_write(out, &report->input.original, report->problem.notation);
  text_add(out, "</section>\n");
  VEC_EACH (goal, report->goals)
    if (goal->story)
      write_steps(out, report, goal);
  text_printf(out, "</div>\n</main>\n%s<script>\n%s</script>\n</body>\n</html>\n", controls,
              embedded_page_js);
}
