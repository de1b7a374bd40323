"""The parts of scripts/lint that are the project's own: the rules of layout, and clang-tidy."""
