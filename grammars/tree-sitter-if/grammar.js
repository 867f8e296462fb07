// IF as AVISPA defines it, and OFMC 2024's flavour. It accepts all that ../if.y does.

const separated = (rule, separator) => seq(rule, repeat(seq(separator, rule)));

const section = (title, body) => seq('section', title, ':', body);

const definition = ($, keyword, ...body) =>
  seq(keyword, field('name', $._name), optional(field('parameters', $.parameters)), ':=', ...body);

module.exports = grammar({
  name: 'if',

  extras: $ => [/\s/, $.annotation, $.comment],
  word: $ => $.constant,
  inline: $ => [$._name],

  rules: {
    source_file: $ => repeat(choice(
      $.type_symbols_section,
      $.signature_section,
      $.types_section,
      $.equations_section,
      $.inits_section,
      $.rules_section,
      $.properties_section,
      $.attack_states_section,
    )),

    type_symbols_section: $ => section('typeSymbols', optional(separated($._type, ','))),
    signature_section: $ => section('signature', repeat(choice($.subtype, $.signature))),
    types_section: $ => section('types', repeat($.declaration)),
    equations_section: $ => section('equations', repeat($.equation)),
    inits_section: $ => section('inits', repeat($.initial_state)),
    rules_section: $ => section(choice('rules', 'intruder'), repeat($.rule)),
    properties_section: $ => section('properties', repeat($.property)),
    attack_states_section: $ => section(choice('attack_states', 'goals'), repeat($.attack_state)),

    subtype: $ => seq(field('supertype', $._term), '>', field('subtype', $._type)),

    signature: $ => seq(
      separated(field('name', $._term), ','),
      ':',
      separated(field('parameter', $._type), '*'),
      optional(seq('->', field('result', $._type))),
    ),

    declaration: $ => seq(separated(field('name', $._term), ','), ':', field('type', $._type)),

    _type: $ => choice(alias($._name, $.type_name), $.compound_type, $.enumeration),
    compound_type: $ =>
      seq(field('name', alias($._name, $.type_name)), '(', separated($._type, ','), ')'),
    enumeration: $ => seq('{', separated($._term, ','), '}'),

    initial_state: $ => definition($, 'initial_state', optional(field('body', $.state))),

    rule: $ => definition($, 'step',
      optional(field('left', $.state)),
      optional(field('fresh', $.exists)),
      '=>',
      optional(field('right', $.state)),
    ),

    property: $ => definition($, 'property', field('body', $._formula)),

    attack_state: $ =>
      definition($, choice('attack_state', 'goal'), optional(field('body', $.state))),

    parameters: $ => seq('(', optional(separated($._term, ',')), ')'),

    exists: $ => seq(
      alias(/=\s*\[/, '=['), 'exists', separated(field('name', $._term), ','), ']',
    ),

    state: $ => separated($._literal, choice('.', '&')),
    _literal: $ => choice($._term, $.equation, $.inequality, $.negation),
    equation: $ => seq(field('left', $._term), '=', field('right', $._term)),
    inequality: $ => seq(field('left', $._term), '/=', field('right', $._term)),
    negation: $ => seq('~', choice($._term, seq('(', $._term, ')'))),

    _formula: $ => choice($._term, $.unary_formula, $.binary_formula, seq('(', $._formula, ')')),

    unary_formula: $ => prec(3, seq(
      field('operator', choice('~', '[]', '<->', '(-)', '[-]')),
      field('operand', $._formula),
    )),

    binary_formula: $ => {
      const joined = operator =>
        seq(field('left', $._formula), field('operator', operator), field('right', $._formula));
      return choice(prec.left(2, joined(choice('/\\', '\\/'))), prec.right(1, joined('=>')));
    },

    _term: $ => choice($._name, $.call, $.string),
    call: $ => seq(field('function', $._name), field('arguments', $.arguments)),
    arguments: $ => seq('(', separated($._term, ','), ')'),

    _name: $ => choice($.variable, $.constant, $.number),
    number: _ => /\d\w*/,
    variable: _ => /[A-Z_]\w*/,
    constant: _ => /[a-z]\w*/,
    string: _ => /"([^"\\\n]|\\.)*"/,

    // What `hlpsl compile` says of the source, in a form that other tools skip.
    annotation: _ => token(prec(1, /%@.*/)),
    comment: _ => /%.*/,
  },
});
