// AnB, the Alice&Bob notation of OFMC. It accepts all that ../anb.y does.

const separated = (rule, separator) => seq(rule, repeat(seq(separator, rule)));

// What a half-typed message may lack; see src/scanner.c.
const orCut = ($, ...rules) => choice(...rules, $.unfinished);

const section = ($, title, item) =>
  seq(alias($[`_${title.toLowerCase()}`], title), ':', repeat(choice(item, ';')));

module.exports = grammar({
  name: 'anb',

  extras: $ => [/\s/, $.comment],
  word: $ => $.identifier,

  // In the order of the tokens in src/scanner.c.
  externals: $ => [
    $._types,
    $._knowledge,
    $._actions,
    $._goals,
    $._abstraction,
    $._sender,
    $.label,
    $.unfinished,
    $.comment,
  ],

  rules: {
    source_file: $ => repeat(choice(
      $.protocol_header,
      $.types_section,
      $.knowledge_section,
      $.actions_section,
      $.goals_section,
      $.abstraction_section,
    )),

    protocol_header: $ => seq('Protocol', ':', field('name', $.protocol_name), repeat(';')),
    protocol_name: _ => /[^\s;:#]+/,

    types_section: $ => section($, 'Types', $.declaration),

    declaration: $ => seq(
      field('type', choice(
        $.role_type, $.key_type, $.nonce_type, $.function_type, alias($.identifier, $.type_name),
      )),
      separated(field('name', choice($.identifier, $.number)), ','),
    ),

    role_type: _ => 'Agent',
    key_type: _ => choice('PublicKey', 'Symmetric_key', 'SymmetricKey'),
    nonce_type: _ => choice('Number', 'SeqNumber'),
    function_type: _ => choice('Function', 'Format'),

    knowledge_section: $ => seq(section($, 'Knowledge', $.knowledge), repeat($.where_clause)),
    knowledge: $ => seq(field('role', $.identifier), ':', choice(separated($._term, ','), ';')),
    where_clause: $ =>
      prec.right(seq('where', $.inequality, repeat(choice($.inequality, ',', ';')))),
    inequality: $ => seq(field('left', $._term), '!=', field('right', $._term)),

    actions_section: $ => section($, 'Actions', $.message),
    message: $ => seq(optional(field('label', $.label)), $._transmission),

    _transmission: $ => seq(
      field('sender', choice(alias($._sender, $.identifier), $._endpoint)),
      field('channel', orCut($, $.arrow)),
      field('receiver', orCut($, $._endpoint)),
      orCut($, ':'),
      field('content', $._content),
    ),

    _endpoint: $ => choice($.identifier, $.pseudonym),
    pseudonym: $ => seq('[', field('role', $.identifier), ']'),
    arrow: _ => /\*?->\*?/,

    goals_section: $ => section($, 'Goals',
      choice($.secrecy_goal, $.authentication_goal, $.awareness_goal, $.channel_goal)),

    secrecy_goal: $ => seq(
      field('value', $._content),
      optional(alias(choice('guessable', 'forward'), $.goal_kind)),
      field('kind', alias('secret', $.goal_kind)),
      'between',
      separated(field('role', $._endpoint), ','),
    ),

    authentication_goal: $ => seq(
      field('role', $._endpoint),
      optional(alias('weakly', $.goal_kind)),
      field('kind', alias('authenticates', $.goal_kind)),
      field('role', $._endpoint),
      'on',
      field('value', $._content),
    ),

    awareness_goal: $ => seq(
      field('role', $._endpoint),
      field('kind', alias('confirms', $.goal_kind)),
      field('role', $._endpoint),
      'knows',
      field('value', $._content),
    ),

    channel_goal: $ => $._transmission,

    abstraction_section: $ => section($, 'Abstraction', $.abstraction),
    abstraction: $ => seq(
      field('name', choice(alias($._sender, $.identifier), $.identifier)),
      $.arrow,
      field('value', $._term),
    ),

    _content: $ => choice($._term, $.tuple),
    tuple: $ => seq($._term, repeat1(seq(',', $._term))),
    _term: $ => orCut($, $.identifier, $.number, $.encryption, $.application, $.group),

    encryption: $ => seq(
      choice(
        seq('{', field('content', $._content), orCut($, '}')),
        seq('{|', field('content', $._content), orCut($, '|}', alias('|', $.unfinished))),
      ),
      field('key', $._term),
    ),

    application: $ =>
      prec(1, seq(field('function', $.identifier), '(', field('argument', $._content),
        orCut($, ')'))),
    group: $ => seq('(', $._content, orCut($, ')')),

    identifier: _ => /\d*[A-Za-z_]\w*/,
    number: _ => /\d+/,
    comment: _ => /#.*/,
  },
});
