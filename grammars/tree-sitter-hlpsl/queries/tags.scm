(protocol_header name: (protocol_name) @name) @definition.module
(role_definition name: (identifier) @name) @definition.class
(identifiers_section (declaration name: (identifier) @name type: (role_type)) @definition.class)
(declaration name: (identifier) @name type: (function_type)) @definition.function
(goal name: (identifier) @name) @definition.interface

(message sender: (identifier) @name) @reference.class
(call function: (identifier) @name) @reference.call
(application function: (identifier) @name) @reference.call
