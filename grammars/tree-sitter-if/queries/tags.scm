(rule name: (_) @name) @definition.function
(property name: (_) @name) @definition.interface
(attack_state name: (_) @name) @definition.interface
(signature name: (constant) @name) @definition.class

((call function: (constant) @name) @reference.class (#match? @name "^state_"))
