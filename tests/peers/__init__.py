"""Cross-checks against other protocol checkers, which are found through the environment."""
