#include "checker/sat/decode.h"

#include "checker/ground/replay.h"

typedef struct Decoder {
  const Encoding *encoding;
  Terms *terms;
  Arena scratch;
  Map grounded;
  Map serials; // name -> the last serial that it got
} Decoder;

// Fresh and invented values are numbered anew, in the order of the trace.
static Term renumber(Decoder *decoder, const TermNode *atom) {
  uint64_t name = symbol_key(atom->name);
  uint64_t serial = map_get(&decoder->serials, name) + 1;
  map_put(&decoder->scratch, &decoder->serials, name, serial);
  return term_atom(decoder->terms, atom->kind, atom->name, atom->type, (uint32_t)serial);
}

static Term ground(Decoder *decoder, Term term) {
  const TermNode *node = term_node(decoder->terms, term);
  if (map_has(&decoder->grounded, term))
    return (Term)map_get(&decoder->grounded, term);
  Term result = term;
  if (node->kind == TERM_VARIABLE) {
    result = ground(decoder, values_read(&decoder->encoding->values, term));
  } else if (node->kind == TERM_FRESH || node->kind == TERM_INVENTED) {
    result = renumber(decoder, node);
  } else if (node->kind == TERM_INV) {
    result = inverse_of(decoder->terms, ground(decoder, node->args[0]));
  } else if (node->arity) {
    Term *args = ARENA_ARRAY(&decoder->scratch, Term, node->arity);
    for (uint32_t i = 0; i < node->arity; i++)
      args[i] = ground(decoder, node->args[i]);
    result = term_rebuild(decoder->terms, term, args);
  }
  map_put(&decoder->scratch, &decoder->grounded, term, result);
  return result;
}

static Assignment decode_assignment(Decoder *decoder, const Action *action) {
  Assignment assignment = {.variables = action->assignment.variables};
  VEC_EACH (value, action->assignment.values)
    VEC_PUSH(decoder->terms->arena, assignment.values, ground(decoder, *value));
  return assignment;
}

Trace decode_trace(const Encoding *encoding, const FluentVec *plan) {
  Decoder decoder = {.encoding = encoding, .terms = encoding->work->terms};
  const Actions *actions = &encoding->planning.actions;
  Trace trace = {.initial = decode_assignment(&decoder, actions->items[0])};
  VEC_EACH (fluent, *plan) {
    uint64_t number = map_get(&encoding->actions, *fluent);
    const Action *action = number ? actions->items[number - 1] : NULL;
    if (action && action->kind == ACTION_RULE) {
      VEC_PUSH(decoder.terms->arena, trace.steps,
               (TraceStep){action->origin, decode_assignment(&decoder, action)});
    } else if (action && action->kind == ACTION_GOAL) {
      trace.attack = action->origin;
      trace.final = decode_assignment(&decoder, action);
    }
  }
  arena_free(&decoder.scratch);
  return trace;
}

bool trim_trace(Work *work, size_t goal, Trace *trace) {
  enum { LONGEST_TO_TRIM = 100 }; // each try is a whole replay
  if (replay_trace(work->problem, goal, trace).failure)
    return false;
  for (size_t spare = trace->steps.count; spare-- > 0 && trace->steps.count <= LONGEST_TO_TRIM;) {
    Trace shorter = {.initial = trace->initial, .attack = trace->attack, .final = trace->final};
    for (size_t i = 0; i < trace->steps.count; i++)
      if (i != spare)
        VEC_PUSH(work->terms->arena, shorter.steps, trace->steps.items[i]);
    if (!replay_trace(work->problem, goal, &shorter).failure)
      *trace = shorter;
  }
  return true;
}
