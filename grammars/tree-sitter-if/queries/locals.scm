[(rule) (property) (attack_state)] @local.scope

(parameters (variable) @local.definition)
(exists name: (variable) @local.definition)

(variable) @local.reference
