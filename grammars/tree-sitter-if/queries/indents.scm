; Each capture has Neovim's name, then Helix's.
[(initial_state) (rule) (property) (attack_state) (arguments)] @indent.begin @indent

")" @indent.branch @outdent
