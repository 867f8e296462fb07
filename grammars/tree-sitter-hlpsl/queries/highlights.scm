; Where several patterns match, the last one wins. With locals.scm, each use of a name takes the
; colour of its declaration; without it, a name is told by where it stands.

(identifier) @variable
(number) @number
(label) @label
(comment) @comment
(protocol_name) @module
(ability) @constant.builtin
(option name: (identifier) @constant.builtin)
[(role_type) (key_type) (nonce_type) (function_type) (type_name)] @type.builtin

(declaration name: (identifier) @function type: (function_type))
(application function: (identifier) @function)
(call function: (identifier) @function)

; Roles
(declaration name: (identifier) @type type: (role_type))
(message sender: (identifier) @type)
(message receiver: (identifier) @type)
(channel_goal sender: (identifier) @type)
(channel_goal receiver: (identifier) @type)
(pseudonym role: (identifier) @type)
(knowledge role: (identifier) @type)
(parallel_section role: (identifier) @type)
(secrecy_goal role: (identifier) @type)
(authentication_goal role: (identifier) @type)
(awareness_goal role: (identifier) @type)
(correspondence_goal role: (identifier) @type)
(role_definition name: (identifier) @constructor)
(role_definition player: (identifier) @type)
(source_file main: (call function: (identifier) @constructor))

; Keys
(declaration name: (identifier) @constant type: (key_type))
(encryption key: (identifier) @constant)
(private_key key: (identifier) @constant)
(table_entry table: (identifier) @constant)

; Nonces
(declaration name: (identifier) @string.special type: (nonce_type))

; Primed variables
(primed name: (identifier) @property)
(primed "'" @property)

; Goals
(goal_kind) @attribute
(goal name: (identifier) @attribute)
((declaration name: (identifier) @attribute type: (type_name) @type.builtin)
  (#eq? @type.builtin "protocol_id"))
((call function: (identifier) @attribute) (#match? @attribute "^(secret|witness|w?request)$"))

((call function: (identifier) @function.builtin)
  (#match? @function.builtin "^(new|inv|exp|xor|cons|delete|in|not|iknows)$"))
((application function: (identifier) @function.builtin)
  (#match? @function.builtin "^(inv|exp|xor)$"))
((identifier) @variable.builtin (#match? @variable.builtin "^(i|start)$"))

[
  "protocol" "options" "identifiers" "knowledge" "messages" "session_instances" "parallel"
  "secret" "intruder" "intruder_knowledge" "goal" (modifier) "where" "between" "on"
  "knows"
  "role" "played_by" "def=" "local" "const" "owns" "init" "accept" "transition" "composition"
  "end"
] @keyword

"set" @type.builtin

[
  (arrow) "xor" "#" "^" "!=" "&"
  "=|>" "--|>" ":=" "=" "/=" "<=" "/\\" "\\/" "=>" "->" "~" "[]" "<->" "(-)" "[-]"
] @operator
(private_key "'" @operator)

["," ";" ":" "." "_"] @punctuation.delimiter
["(" ")" "[" "]" "{" "}" "{|" "|}"] @punctuation.bracket
