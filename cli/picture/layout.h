// Where the parts of a chart go, in pixels.
//
// Nothing overlaps by construction. All text is set in one fixed-width font, so its size is known.
// Each arrow has a band of the page to itself, with its label above it and between its two ends;
// lanes move apart until the labels fit, and a lifeline has a gap where a label crosses it.
#pragma once

#include "cli/picture/chart.h"

enum {
  FONT_SIZE = 13,
  CELL_WIDTH = 8, // common fixed-width fonts need 7.9 at most
  LINE_HEIGHT = 17,
  MARGIN = 16,
  PADDING = 8,
  LOOP_SIZE = 16, // of an arrow from a lane to itself
};

typedef struct Box {
  long left, top, right, bottom;
} Box;

// A first part in bold or colour, and the rest.
typedef struct Label {
  Lines head, body;
  Box box;
} Label;

typedef struct PlacedLane {
  long x;
  Label label;
  VEC(Box) gaps; // the labels that cross its lifeline, from the top
} PlacedLane;

typedef struct PlacedArrow {
  long y;
  Label label;
} PlacedArrow;

typedef struct Layout {
  PlacedLane *lanes;   // parallel to the chart's
  PlacedArrow *arrows; // likewise
  long width, height;
} Layout;

Layout layout_chart(Arena *arena, const Chart *chart);
