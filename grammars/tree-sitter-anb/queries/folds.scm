[(types_section) (knowledge_section) (actions_section) (goals_section) (abstraction_section)] @fold
