#include "cli/picture/layout.h"

enum {
  LANE_CELLS = 16,  // the widest line in a lane's box
  LABEL_CELLS = 40, // the widest line that may push lanes apart
  LABEL_INSET = 14, // keeps a label clear of the lifelines at its ends
  ARROW_CLEARANCE = 7,
  BAND_SPACING = 13,
};

static long larger(long one, long other) {
  return one > other ? one : other;
}

static Label label_of(Arena *arena, const char *head, const char *body, size_t cells) {
  Label label = {.head = wrap_text(arena, head, cells), .body = wrap_text(arena, body, cells)};
  label.box.right =
      larger((long)widest_line(label.head), (long)widest_line(label.body)) * CELL_WIDTH;
  label.box.bottom = (long)(label.head.count + label.body.count) * LINE_HEIGHT;
  return label;
}

static void move_box(Box *box, long left, long top) {
  *box = (Box){left, top, left + box->right - box->left, top + box->bottom - box->top};
}

// The lanes between which an arrow's label lies. A loop takes the space to its right.
typedef struct Reach {
  size_t first, last;
} Reach;

static Reach reach_of(const ChartArrow *arrow) {
  if (arrow->from == arrow->to)
    return (Reach){arrow->from, arrow->from + 1};
  return arrow->from < arrow->to ? (Reach){arrow->from, arrow->to}
                                 : (Reach){arrow->to, arrow->from};
}

// spaces[i] lies to the left of lane i; one more lies to the right of the last.
static void make_room(Arena *arena, const ChartArrow *arrow, long *spaces) {
  Reach reach = reach_of(arrow);
  long lacking = label_of(arena, arrow->heading, arrow->message, LABEL_CELLS).box.right;
  lacking += 2L * LABEL_INSET;
  for (size_t lane = reach.first + 1; lane <= reach.last; lane++)
    lacking -= spaces[lane];
  long shares = (long)(reach.last - reach.first);
  for (size_t lane = reach.first + 1; lacking > 0 && lane <= reach.last; lane++)
    spaces[lane] += (lacking + shares - 1) / shares;
}

static void place_lanes(Arena *arena, const Chart *chart, Layout *layout) {
  size_t count = chart->lanes.count;
  long *spaces = ARENA_ARRAY(arena, long, count + 1);
  spaces[0] = MARGIN;
  for (size_t i = 0; i < count; i++) {
    Label label =
        label_of(arena, chart->lanes.items[i].name, chart->lanes.items[i].detail, LANE_CELLS);
    label.box.right += 4L * PADDING;
    label.box.bottom += 2L * PADDING;
    layout->lanes[i].label = label;
    layout->height = larger(layout->height, label.box.bottom + PADDING);
    spaces[i] += label.box.right / 2;
    spaces[i + 1] += label.box.right / 2 + MARGIN;
  }
  // Arrows between neighbours go first, as the room that they get often serves the longer ones.
  for (int neighbours = 1; neighbours >= 0; neighbours--)
    VEC_EACH (arrow, chart->arrows)
      if ((reach_of(arrow).last - reach_of(arrow).first == 1) == neighbours)
        make_room(arena, arrow, spaces);
  for (size_t i = 0; i <= count; i++) {
    PlacedLane *lane = &layout->lanes[i];
    lane->x = layout->width += spaces[i];
    move_box(&lane->label.box, lane->x - lane->label.box.right / 2, PADDING);
    lane->label.box.bottom = layout->height;
  }
}

static PlacedArrow place_arrow(Arena *arena, const ChartArrow *arrow, Layout *layout) {
  Reach reach = reach_of(arrow);
  long left = layout->lanes[reach.first].x + LABEL_INSET;
  long right = layout->lanes[reach.last].x - LABEL_INSET;
  Label label =
      label_of(arena, arrow->heading, arrow->message, (size_t)((right - left) / CELL_WIDTH));
  move_box(&label.box, arrow->from <= arrow->to ? left : right - label.box.right,
           layout->height + BAND_SPACING);
  for (size_t i = reach.first + 1; i < reach.last; i++) {
    PlacedLane *lane = &layout->lanes[i];
    if (label.box.left - PADDING < lane->x && lane->x < label.box.right + PADDING)
      VEC_PUSH(arena, lane->gaps, label.box);
  }
  long y = label.box.bottom + ARROW_CLEARANCE;
  layout->height = y + (arrow->from == arrow->to ? LOOP_SIZE : 0);
  return (PlacedArrow){y, label};
}

Layout layout_chart(Arena *arena, const Chart *chart) {
  // A lane more marks the right edge.
  Layout layout = {.lanes = ARENA_ARRAY(arena, PlacedLane, chart->lanes.count + 1),
                   .arrows = ARENA_ARRAY(arena, PlacedArrow, chart->arrows.count + 1)};
  place_lanes(arena, chart, &layout);
  for (size_t i = 0; i < chart->arrows.count; i++)
    layout.arrows[i] = place_arrow(arena, &chart->arrows.items[i], &layout);
  layout.height += MARGIN + PADDING;
  return layout;
}
