; Each capture has Neovim's name, then Helix's.
[
  (types_section)
  (knowledge_section)
  (actions_section)
  (goals_section)
  (abstraction_section)
  (message)
] @indent.begin @indent
