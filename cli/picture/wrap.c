#include "cli/picture/wrap.h"

#include "base/utf8.h"

#include <limits.h>
#include <string.h>

enum { FIRST_WIDE_CHARACTER = 0x0530 };

static size_t next_cells(const char **at, const char *end) {
  return utf8_next(at, end) < FIRST_WIDE_CHARACTER ? 1 : 2;
}

static size_t text_cells(const char *string) {
  size_t cells = 0;
  for (const char *end = string + strlen(string); string < end;)
    cells += next_cells(&string, end);
  return cells;
}

size_t widest_line(Lines lines) {
  size_t widest = 0;
  VEC_EACH (line, lines)
    if (text_cells(*line) > widest)
      widest = text_cells(*line);
  return widest;
}

// What a break just before `at` costs, at a depth of brackets; INT_MAX inside a word.
static int break_cost(const char *at, int depth) {
  if (at[-1] == ' ' || ((at[-1] == ',' || at[-1] == '.') && *at != ' '))
    return 2 * depth;
  bool before_key = at[-1] == '}' && !strchr(",.)}| ", *at);
  return before_key || at[-1] == '(' ? 2 * depth + 3 : INT_MAX;
}

// The cheapest break wins, and among equals the last. One that leaves the line short is a last
// resort before breaking a word.
static const char *line_end(const char *start, const char *end, size_t cells) {
  const char *best = NULL, *at = start;
  int depth = 0, best_cost = INT_MAX - 1;
  for (size_t used = 0; at < end;) {
    const char *character = at;
    used += next_cells(&at, end);
    if (used > cells && character > start && *character != ' ')
      return best ? best : character;
    depth += (*character == '(' || *character == '{') - (*character == ')' || *character == '}');
    int cost = break_cost(at, depth);
    if (cost != INT_MAX && used < cells / 3)
      cost = INT_MAX - 1;
    if (cost <= best_cost) {
      best = at;
      best_cost = cost;
    }
  }
  return end;
}

Lines wrap_text(Arena *arena, const char *string, size_t cells) {
  Lines lines = {0};
  const char *start = visible(arena, string), *end = start + strlen(start);
  while (start < end) {
    const char *next = line_end(start, end, cells), *last = next;
    while (last > start && last[-1] == ' ')
      last--;
    VEC_PUSH(arena, lines, arena_string(arena, start, (size_t)(last - start)));
    start = next;
  }
  return lines;
}
