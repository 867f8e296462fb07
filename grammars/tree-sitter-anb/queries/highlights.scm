; Where several patterns match, the last one wins. With locals.scm, each use of a name takes the
; colour of its declaration; without it, a name is told by where it stands.

(identifier) @variable
(number) @number
(label) @label
(comment) @comment
(protocol_name) @module
[(role_type) (key_type) (nonce_type) (function_type) (type_name)] @type.builtin

(declaration type: (function_type) name: (identifier) @function)
(application function: (identifier) @function)

; Roles
(declaration type: (role_type) name: (identifier) @type)
(message sender: (identifier) @type)
(message receiver: (identifier) @type)
(channel_goal sender: (identifier) @type)
(channel_goal receiver: (identifier) @type)
(pseudonym role: (identifier) @type)
(knowledge role: (identifier) @type)
(secrecy_goal role: (identifier) @type)
(authentication_goal role: (identifier) @type)
(awareness_goal role: (identifier) @type)

; Keys
(declaration type: (key_type) name: (identifier) @constant)
(encryption key: (identifier) @constant)

; Nonces
(declaration type: (nonce_type) name: (identifier) @string.special)

; Goals
(goal_kind) @attribute

((application function: (identifier) @function.builtin)
  (#match? @function.builtin "^(inv|exp|xor)$"))
((identifier) @variable.builtin (#eq? @variable.builtin "i"))

[
  "Protocol" "Types" "Knowledge" "Actions" "Goals" "Abstraction" "where" "between" "on" "knows"
] @keyword

[(arrow) "!="] @operator
["," ";" ":"] @punctuation.delimiter
["(" ")" "[" "]" "{" "}" "{|" "|}"] @punctuation.bracket
