// Both languages that `.hlpsl` files hold: Alice&Bob HLPSL with CAS+, and role-based HLPSL. The
// first word of a file tells which. It accepts all that ../alicebob.y and ../roles.y do.

const separated = (rule, separator) => seq(rule, repeat(seq(separator, rule)));

// What a half-typed message may lack; see src/scanner.c.
const orCut = ($, ...rules) => choice(...rules, $.unfinished);

const anyCase = (...words) => new RegExp(
  words.join('|').replace(/[a-z]/g, letter => `[${letter}${letter.toUpperCase()}]`),
);

const keyword = (word, ...synonyms) => alias(anyCase(word, ...synonyms), word);

const heading = ($, word) => seq(alias($[`_${word}`], word), optional(':'));

const list = item => repeat(choice(item, ';'));

const typeName = $ => alias($.identifier, $.type_name);

const goalKind = ($, ...words) => alias(anyCase(...words), $.goal_kind);

const binary = (operand, operator) =>
  seq(field('left', operand), field('operator', operator), field('right', operand));

// As text that was pasted from a paper has them, too.
const PRIME = choice("'", alias('’', "'"));
const AND = choice('/\\', alias('∧', '/\\'));

// In `{M}_K` it must not begin a name.
const UNDERSCORE = token(prec(1, '_'));

// In the order of the tokens in src/scanner.c.
const SECTIONS = [
  'options', 'parallel', 'identifiers', 'knowledge', 'messages', 'session_instances', 'intruder',
  'intruder_knowledge', 'goal',
];

const aliceBob = {
  _narration: $ => seq($.protocol_header, repeat(choice(
    $.options_section,
    $.identifiers_section,
    $.knowledge_section,
    $.messages_section,
    $.instances_section,
    $.parallel_section,
    $.intruder_section,
    $.intruder_knowledge_section,
    $.goals_section,
  ))),

  protocol_header: $ =>
    seq(keyword('protocol'), optional(':'), field('name', $.protocol_name), repeat(';')),
  protocol_name: _ => /[^\s;:%]+/,

  options_section: $ => seq(heading($, 'options'), separated($.option, ','), repeat(';')),
  option: $ => seq(
    field('name', choice($.identifier, $.number)),
    optional(field('value', choice($.identifier, $.number))),
  ),

  identifiers_section: $ => seq(heading($, 'identifiers'), list($.declaration)),

  declaration: $ => seq(
    separated(field('name', choice($.identifier, $.number)), ','),
    ':',
    optional(field('modifier', $.modifier)),
    field('type', choice($.role_type, $.key_type, $.nonce_type, $.function_type, typeName($))),
  ),

  role_type: _ => anyCase('role', 'user', 'agent'),
  key_type: _ => anyCase('symmetric_key', 'public_key', 'table'),
  nonce_type: _ => anyCase('nonce', 'number', 'text'),
  function_type: _ => anyCase('function', 'hash_func', 'format'),

  knowledge_section: $ =>
    seq(heading($, 'knowledge'), list(choice($.knowledge, $.where_clause))),
  knowledge: $ => seq(field('role', $.identifier), ':', choice($._terms, ';')),
  where_clause: $ => seq(keyword('where'), separated($.inequality, choice(',', '&'))),
  inequality: $ =>
    seq(field('left', $.identifier), choice('!=', '/='), field('right', $.identifier)),

  messages_section: $ => seq(heading($, 'messages'), list($.message)),

  message: $ => seq(optional(field('label', $.label)), $._transmission),

  _transmission: $ => seq(
    field('sender', choice(alias($._sender, $.identifier), $._endpoint)),
    field('channel', orCut($, $.arrow)),
    field('receiver', orCut($, $._endpoint)),
    orCut($, ':'),
    field('content', $._content),
  ),

  _endpoint: $ => choice($.identifier, $.pseudonym),
  pseudonym: $ => seq(choice('[', alias($._sender_bracket, '[')), field('role', $.identifier), ']'),
  arrow: _ => /\*?->\*?|~>|=>/,

  instances_section: $ =>
    seq(heading($, 'session_instances'), repeat(choice($.instance, ',', ';'))),
  instance: $ => seq('[', repeat(choice($.binding, ',', ';')), ']'),
  binding: $ =>
    seq(field('name', $.identifier), ':', field('value', choice($.identifier, $.number))),

  parallel_section: $ => seq(
    heading($, 'parallel'),
    field('role', $.identifier),
    $.instance,
    list($.secret_values),
  ),
  secret_values: $ => seq(keyword('secret'), ':', optional($._terms)),

  intruder_section: $ => seq(
    heading($, 'intruder'),
    optional(separated(alias($.identifier, $.ability), ',')),
    repeat(';'),
  ),

  intruder_knowledge_section: $ =>
    seq(heading($, 'intruder_knowledge'), optional($._terms), repeat(';')),

  goals_section: $ => seq(heading($, 'goal'), list(choice(
    $.secrecy_goal,
    $.authentication_goal,
    $.awareness_goal,
    $.correspondence_goal,
    $.channel_goal,
  ))),

  secrecy_goal: $ => prec.right(seq(
    field('kind', goalKind($,
      'secrecy_of', 'forward_secrecy_of', 'guessable_secrecy_of', 'short_term_secret')),
    field('value', $._content),
    optional(choice(seq(keyword('between'), $._roles),
      seq(alias($._roles_bracket, '['), optional($._roles), ']'))),
  )),

  _roles: $ => separated(field('role', $._endpoint), ','),

  authentication_goal: $ => seq(
    field('role', $._endpoint),
    optional(goalKind($, 'weakly')),
    field('kind', goalKind($, 'authenticates?', 'weak_authenticates?', 'weakly_authenticates?')),
    field('role', $._endpoint),
    keyword('on'),
    field('value', $._content),
  ),

  awareness_goal: $ => seq(
    field('role', $._endpoint),
    field('kind', goalKind($, 'confirms')),
    field('role', $.identifier),
    keyword('knows'),
    field('value', $._content),
  ),

  correspondence_goal: $ => seq(
    field('kind', goalKind($, 'correspondence_between')),
    field('role', $.identifier),
    optional(','),
    field('role', $.identifier),
  ),

  channel_goal: $ => $._transmission,

  _terms: $ => separated($._term, ','),
  _content: $ => choice($._term, $.tuple),
  tuple: $ => seq($._term, repeat1(seq(',', $._term))),

  _term: $ => choice($._operand, $.operation),

  operation: $ => choice(
    prec.left(1, binary($._term, choice(keyword('xor'), '#'))),
    prec.left(2, binary($._term, '^')),
  ),

  _operand: $ => orCut($,
    $.identifier, $.number, $.encryption, $.application, $.table_entry, $.private_key, $.group,
  ),

  encryption: $ => prec(3, seq(
    choice(
      seq('{', field('content', $._content), orCut($, '}')),
      seq('{|', field('content', $._content), orCut($, '|}', alias('|', $.unfinished))),
    ),
    field('key', $._operand),
  )),

  application: $ =>
    prec(4, seq(field('function', $._operand), '(', field('argument', $._content), orCut($, ')'))),
  table_entry: $ =>
    prec(4, seq(field('table', $._operand), '[', field('index', $._content), orCut($, ']'))),
  private_key: $ => prec(4, seq(field('key', $._operand), PRIME)),
  group: $ => seq('(', $._content, orCut($, ')')),
};

const roleBased = {
  _specification: $ => seq(choice($.role_definition, $.goal_section), repeat(choice(
    $.role_definition,
    $.goal_section,
    field('main', $.call),
  ))),

  role_definition: $ => seq(
    alias($._role, 'role'),
    field('name', $.identifier),
    optional(field('parameters', $.parameters)),
    optional(seq('played_by', field('player', $.identifier))),
    alias(/def\s*=/, 'def='),
    repeat(choice(
      $.local_section,
      $.const_section,
      $.owns_section,
      $.init_section,
      $.accept_section,
      $.initial_knowledge,
      $.transition_section,
      $.composition_section,
    )),
    alias($._end, 'end'),
    alias($._role, 'role'),
  ),

  parameters: $ => seq('(', optional($._declarations), ')'),
  local_section: $ => seq('local', $._declarations),
  const_section: $ => seq('const', $._declarations),
  owns_section: $ => seq('owns', separated($.identifier, ',')),
  init_section: $ => seq('init', $._formula),
  accept_section: $ => seq('accept', $._formula),
  initial_knowledge: $ =>
    seq(alias($._intruder_knowledge, 'intruder_knowledge'), '=', $._expression),
  transition_section: $ => seq('transition', repeat($.transition)),
  composition_section: $ => seq('composition', optional($._formula)),

  _declarations: $ => separated(alias($.typed_names, $.declaration), ','),
  typed_names: $ => seq(separated(field('name', $.identifier), ','), ':', field('type', $._type)),

  _type: $ => choice(
    $.role_type, $.key_type, $.nonce_type, $.function_type, typeName($), $.number,
    $.applied_type, $.set_type, $.pair_type, $.map_type, $.encryption_type, $.enumeration,
    seq('(', $._type, ')'),
  ),

  applied_type: $ =>
    seq(field('name', choice($.function_type, typeName($))), '(', separated($._type, ','), ')'),
  map_type: $ => prec.right(1, seq(field('from', $._type), '->', field('to', $._type))),
  pair_type: $ => prec.right(2, seq(field('left', $._type), '.', field('right', $._type))),
  set_type: $ => prec(3, seq(field('element', $._type), 'set')),
  encryption_type: $ =>
    prec(4, seq('{', field('content', $._type), '}', UNDERSCORE, field('key', $._type))),
  enumeration: $ => seq('{', separated($._type, ','), '}'),

  transition: $ => seq(
    field('label', $.label),
    field('guard', $._formula),
    field('arrow', orCut($, '=|>', '--|>', alias(/=\||--\|?/, $.unfinished))),
    field('action', $._formula),
  ),

  goal_section: $ => seq(
    alias($._goal, 'goal'),
    repeat(choice($.goal, $.temporal_goal)),
    alias($._end, 'end'),
    alias($._goal, 'goal'),
  ),

  goal: $ => seq(
    field('kind', choice(
      goalKind($, 'secrecy_of', 'forward_secrecy_of', 'guessable_secrecy_of', 'short_term_secret'),
      goalKind($, 'authentication_on', 'weak_authentication_on'),
    )),
    separated(field('name', $.identifier), ','),
  ),

  temporal_goal: $ => seq('[]', $._formula),

  _formula: $ => choice(
    $._expression, $.assignment, $.comparison, $.conjunction, $.connective, $.modality, $.iteration,
  ),

  connective: $ => choice(
    prec.right(1, binary($._formula, choice('=>', ';'))),
    prec.left(2, binary($._formula, '\\/')),
  ),
  conjunction: $ => prec.left(3, binary($._formula, AND)),
  modality: $ => prec(4, seq(field('operator', choice('~', '<->', '(-)', '[-]')), $._formula)),
  iteration: $ =>
    prec(4, seq(AND, UNDERSCORE, '{', field('range', $._formula), '}', field('body', $._formula))),
  assignment: $ => binary($._expression, ':='),
  comparison: $ => binary($._expression, choice('=', '/=', '<=')),

  _expression: $ => orCut($,
    $.identifier,
    $.number,
    $.primed,
    $.call,
    $.set,
    $.concatenation,
    alias($.role_encryption, $.encryption),
    alias($.role_group, $.group),
  ),

  concatenation: $ => prec.right(5, binary($._expression, '.')),
  role_encryption: $ =>
    prec(6, seq('{', $._elements, '}', UNDERSCORE, field('key', $._expression))),
  primed: $ => seq(field('name', $.identifier), PRIME),
  call: $ =>
    seq(field('function', choice($.identifier, $.primed)), field('arguments', $.arguments)),
  arguments: $ => seq('(', choice(')', seq($._elements, orCut($, ')')))),
  set: $ => seq('{', choice('}', seq($._elements, orCut($, '}')))),
  role_group: $ => seq('(', $._elements, orCut($, ')')),
  _elements: $ => separated($._formula, ','),
};

module.exports = grammar({
  name: 'hlpsl',

  extras: $ => [/\s/, $.comment],
  word: $ => $.identifier,

  externals: $ => [
    ...SECTIONS.map(word => $[`_${word}`]),
    $._role,
    $._end,
    $.label,
    $._sender,
    $._sender_bracket,
    $._roles_bracket,
    $.modifier,
    $.unfinished,
    $.comment,
    $._recovering,
  ],

  rules: {
    source_file: $ => optional(choice($._narration, $._specification)),
    ...aliceBob,
    ...roleBased,
    identifier: _ => /(\d*[A-Za-z]|\d+_|_\w)\w*/,
    number: _ => /\d+/,
    comment: _ => /%.*/,
  },
});
