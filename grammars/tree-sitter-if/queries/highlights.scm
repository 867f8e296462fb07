; Where several patterns match, the last one wins.

(variable) @variable
(constant) @constant
(number) @number
(string) @string
(type_name) @type.builtin
(comment) @comment
(annotation) @comment.documentation

(call function: (constant) @function)
(signature name: (constant) @function)
(initial_state name: (_) @function)
(rule name: (_) @function)

((call function: (constant) @function.builtin)
  (#match? @function.builtin "^(pair|s?crypt|apply|inv|exp|xor|iknows|contains|not|equal|leq)$"))

; Roles
((constant) @type (#match? @type "^state_"))

; Keys
((call function: (constant) @function.builtin arguments: (arguments . (variable) @constant))
  (#match? @function.builtin "^(s?crypt|inv)$"))

; Nonces
(exists name: (variable) @string.special)

; Goals
(property name: (_) @attribute)
(attack_state name: (_) @attribute)
((call function: (constant) @attribute) (#match? @attribute "^(secrets?|witness|w?request)$"))

[
  "section" "typeSymbols" "signature" "types" "equations" "inits" "rules" "intruder"
  "properties" "attack_states" "goals"
  "initial_state" "step" "property" "attack_state" "goal" "exists"
] @keyword

[":=" "=>" "=[" "=" "/=" "~" "&" "/\\" "\\/" "[]" "<->" "(-)" "[-]" "*" "->" ">"] @operator
(exists "]" @operator)
["," "." ":"] @punctuation.delimiter
["(" ")" "{" "}"] @punctuation.bracket
