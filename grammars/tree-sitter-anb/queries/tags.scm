(protocol_header name: (protocol_name) @name) @definition.module
(declaration type: (role_type) name: (identifier) @name) @definition.class
(declaration type: (function_type) name: (identifier) @name) @definition.function

(message sender: (identifier) @name) @reference.class
(application function: (identifier) @name) @reference.call
