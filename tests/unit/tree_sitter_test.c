// The tree-sitter grammars against the lemon parsers, through the system's libtree-sitter.
// Runs from the root of the project.
#include "base/input.h"
#include "hlpsl/alicebob/tree.h"
#include "hlpsl/roles/parse.h"
#include "ifgen/load.h"
#include "ifgen/text/syntax.h"

#include <setjmp.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include <cmocka.h>
#include <fts.h>
#include <tree_sitter/api.h>

typedef const TSLanguage *Language(void);
Language tree_sitter_hlpsl, tree_sitter_anb, tree_sitter_if;

static const struct {
  const char *name;
  Language *language;
  Lexer *lex;
} GRAMMARS[] = {
    [NOTATION_ALICEBOB] = {"hlpsl", tree_sitter_hlpsl, alicebob_lex},
    [NOTATION_ANB] = {"anb", tree_sitter_anb, anb_lex},
    [NOTATION_ROLES] = {"hlpsl", tree_sitter_hlpsl, roles_lex},
    [NOTATION_IF] = {"if", tree_sitter_if, if_lex},
};

typedef struct Sample {
  const char *path;
  const Source *source;
  Notation notation;
} Sample;

// Returns how many faults it printed.
typedef size_t Trial(const Sample *sample);

static Text read_text(Arena *arena, const char *path) {
  Text text = {.arena = arena};
  FILE *file = fopen(path, "rb");
  assert_non_null(file);
  char block[4096];
  for (size_t length; (length = fread(block, 1, sizeof block, file));)
    text_bytes(&text, block, length);
  fclose(file);
  return text;
}

static bool lemon_accepts(Notation notation, const char *text) {
  Unit *unit = unit_new();
  source_init(&unit->source, unit->arena, "", text, strlen(text));
  bool accepted = notation == NOTATION_ALICEBOB ? alicebob_parse(unit, &(AbTree){0})
                  : notation == NOTATION_ANB    ? anb_parse(unit, &(AbTree){0})
                  : notation == NOTATION_ROLES  ? roles_parse(&(Spec){.unit = unit})
                                                : if_parse(&(IfSyntax){.unit = unit});
  unit_free(unit);
  return accepted;
}

static TSTree *parse(Notation notation, const char *text) {
  TSParser *parser = ts_parser_new();
  assert_true(ts_parser_set_language(parser, GRAMMARS[notation].language()));
  TSTree *tree = ts_parser_parse_string(parser, NULL, text, (uint32_t)strlen(text));
  ts_parser_delete(parser);
  return tree;
}

// A MISSING node counts as an error too.
static bool tree_sitter_accepts(Notation notation, const char *text) {
  TSTree *tree = parse(notation, text);
  bool accepted = !ts_node_has_error(ts_tree_root_node(tree));
  ts_tree_delete(tree);
  return accepted;
}

// Returns how many files lemon accepted, of any name and in any notation.
static size_t try_folder(const char *folder, Trial *trial) {
  size_t accepted = 0, faults = 0;
  FTS *walk = fts_open((char *[]){(char *)folder, NULL}, FTS_LOGICAL | FTS_NOCHDIR, NULL);
  assert_non_null(walk);
  for (FTSENT *entry; (entry = fts_read(walk));) {
    if (entry->fts_info != FTS_F)
      continue;
    Unit *unit = unit_new();
    Text bytes = read_text(unit->arena, entry->fts_path);
    Input input = {0};
    if (input_decode(&input, unit, entry->fts_path, text_string(&bytes), bytes.length)) {
      Sample sample = {entry->fts_path, &unit->source, detect_notation(&unit->source)};
      input_simplify(&input, unit, sample.notation);
      if (lemon_accepts(sample.notation, unit->source.text)) {
        accepted++;
        faults += trial(&sample);
      }
    }
    unit_free(unit);
  }
  fts_close(walk);
  assert_int_equal(faults, 0);
  return accepted;
}

static size_t fault(const Sample *sample, uint32_t offset, const char *what) {
  Position at = source_position(sample->source, offset);
  fprintf(stderr, "%s:%u:%u: %s\n", sample->path, at.line, at.column, what);
  return 1;
}

static size_t try_whole(const Sample *sample) {
  bool accepted = tree_sitter_accepts(sample->notation, sample->source->text);
  return accepted ? 0 : fault(sample, 0, "only lemon accepts this file");
}

static const char *without(Arena *arena, const Source *source, Span cut) {
  return arena_printf(arena, "%.*s%s", (int)cut.start, source->text, source->text + cut.end);
}

// Finds the optional parts of the lemon grammars that no file leaves out.
static size_t try_without_each_token(const Sample *sample) {
  size_t faults = 0;
  Cursor cursor = {.source = sample->source};
  for (Token token; (token = GRAMMARS[sample->notation].lex(&cursor)).kind != TOKEN_END;) {
    Arena arena = {0};
    const char *text = without(&arena, sample->source, token.span);
    if (lemon_accepts(sample->notation, text) && !tree_sitter_accepts(sample->notation, text))
      faults += fault(sample, token.span.start, "only lemon accepts the loss of this token");
    arena_free(&arena);
  }
  return faults;
}

// The kinds of the nodes from `offset` on, which is all that highlighting goes by.
static void describe_from(TSNode node, uint32_t offset, Text *out) {
  uint32_t start = ts_node_start_byte(node);
  if (start >= offset && start < ts_node_end_byte(node) && ts_node_is_named(node))
    text_printf(out, "%s ", ts_node_type(node));
  for (uint32_t i = 0; i < ts_node_child_count(node); i++)
    if (ts_node_end_byte(ts_node_child(node, i)) > offset)
      describe_from(ts_node_child(node, i), offset, out);
}

static bool rest_survives(const Sample *sample, Span cut, const char *expected) {
  Arena arena = {0};
  TSTree *tree = parse(sample->notation, without(&arena, sample->source, cut));
  Text found = {.arena = &arena};
  describe_from(ts_tree_root_node(tree), cut.start + 1, &found);
  bool same = !strcmp(text_string(&found), expected);
  ts_tree_delete(tree);
  arena_free(&arena);
  return same;
}

static size_t cut_at_each_character(const Sample *sample, TSNode root, TSNode message) {
  Arena arena = {0};
  Span cut = {ts_node_start_byte(message), ts_node_end_byte(message)};
  cut.end += (uint32_t)strcspn(sample->source->text + cut.end, "\n");
  Text expected = {.arena = &arena};
  describe_from(root, cut.end + 1, &expected);
  size_t faults = 0;
  while (++cut.start < cut.end)
    if (!rest_survives(sample, cut, text_string(&expected)))
      faults += fault(sample, cut.start, "stopping here spoils later lines");
  arena_free(&arena);
  return faults;
}

static size_t cut_each_message(const Sample *sample, TSNode root, TSNode node) {
  if (!strcmp(ts_node_type(node), "message") || !strcmp(ts_node_type(node), "transition"))
    return cut_at_each_character(sample, root, node);
  size_t faults = 0;
  for (uint32_t i = 0; i < ts_node_named_child_count(node); i++)
    faults += cut_each_message(sample, root, ts_node_named_child(node, i));
  return faults;
}

static size_t try_half_typed(const Sample *sample) {
  TSTree *tree = parse(sample->notation, sample->source->text);
  size_t faults = cut_each_message(sample, ts_tree_root_node(tree), ts_tree_root_node(tree));
  ts_tree_delete(tree);
  return faults;
}

static void parses_the_projects_files(void **state) {
  (void)state;
  assert_true(try_folder("stdlib", try_whole) > 0);
  assert_true(try_folder("tests", try_whole) > 0);
}

static void parses_the_corpus(void **state) {
  (void)state;
  if (access("../shared/corpus", R_OK) != 0)
    skip();
  assert_true(try_folder("../shared/corpus", try_whole) > 0);
}

static void leaves_out_what_lemon_lets_it(void **state) {
  (void)state;
  assert_true(try_folder("tests/editors/samples", try_without_each_token) >= COUNT_OF(GRAMMARS));
}

static void recovers_after_a_half_typed_message(void **state) {
  (void)state;
  assert_true(try_folder("tests/editors/samples", try_half_typed) >= COUNT_OF(GRAMMARS));
}

static void loads_every_query(void **state) {
  (void)state;
  static const char *const names[] = {"highlights", "locals", "folds", "indents", "tags"};
  Arena arena = {0};
  for (size_t grammar = 0; grammar < COUNT_OF(GRAMMARS); grammar++)
    for (size_t name = 0; name < COUNT_OF(names); name++) {
      const char *path = arena_printf(&arena, "grammars/tree-sitter-%s/queries/%s.scm",
                                      GRAMMARS[grammar].name, names[name]);
      Text text = read_text(&arena, path);
      uint32_t offset;
      TSQueryError error;
      TSQuery *query = ts_query_new(GRAMMARS[grammar].language(), text_string(&text),
                                    (uint32_t)text.length, &offset, &error);
      if (!query)
        fail_msg("%s: error at byte %u", path, offset);
      assert_true(ts_query_pattern_count(query) > 0);
      ts_query_delete(query);
    }
  arena_free(&arena);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(parses_the_projects_files),
      cmocka_unit_test(parses_the_corpus),
      cmocka_unit_test(leaves_out_what_lemon_lets_it),
      cmocka_unit_test(recovers_after_a_half_typed_message),
      cmocka_unit_test(loads_every_query),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
