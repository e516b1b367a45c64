//! Parsers, interpreters and Game Boy code generators for Brainfuck and its dialects.
