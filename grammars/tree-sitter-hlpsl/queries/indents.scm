; Each capture has Neovim's name, then Helix's.
[
  (identifiers_section)
  (knowledge_section)
  (messages_section)
  (instances_section)
  (goals_section)
  (message)
  (role_definition)
  (parameters)
  (local_section)
  (const_section)
  (init_section)
  (transition_section)
  (transition)
  (composition_section)
  (goal_section)
  (arguments)
  (set)
] @indent.begin @indent

["played_by" "def=" "end"] @indent.branch @outdent
