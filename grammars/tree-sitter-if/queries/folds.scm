[
  (signature_section)
  (types_section)
  (equations_section)
  (inits_section)
  (rules_section)
  (properties_section)
  (attack_states_section)
  (initial_state)
  (rule)
  (property)
  (attack_state)
] @fold
