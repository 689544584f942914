"""Splits Java and C++ into tokens. The two are alike enough at this level to share the code."""

import re
from dataclasses import dataclass

TOKEN = re.compile(r"""
    (?P<skipped> //[^\n]* | /\*.*?\*/ | ^[ \t]*\#(?:\\\n|[^\n])* | \[\[.*?\]\] )
  | "(?:\\.|[^"\\\n])*" | \d[\w']* | '(?:\\.|[^'\\\n])*' | \w+
  | -> | :: | \+\+ | -- | && | \|\| | <=> | [-+*/|&^=!<>]= | \S
""", re.VERBOSE | re.DOTALL | re.MULTILINE)
CLOSER = {"(": ")", "[": "]", "{": "}"}


@dataclass(frozen=True)
class Token:
    text: str
    line: int

    @property
    def is_name(self) -> bool:
        return self.text[0].isalpha() or self.text[0] == "_"


def tokenise(text: str, line: int = 1) -> list[Token]:
    """Leaves out comments, attributes and preprocessor lines. `line` is where the text begins."""
    tokens = []
    position = 0
    for match in TOKEN.finditer(text):
        line += text.count("\n", position, match.start())
        position = match.start()
        if not match["skipped"]:
            tokens.append(Token(match[0], line))
    return tokens


def after_group(tokens: list[Token], opener: int) -> int:
    """The index after the bracket that closes the one at `opener`, which may be a `<`."""
    closer = CLOSER.get(tokens[opener].text, ">")
    index = opener + 1
    while tokens[index].text != closer:
        nests = tokens[index].text in CLOSER or closer == ">" and tokens[index].text == "<"
        index = after_group(tokens, index) if nests else index + 1
    return index + 1


def split_at_commas(tokens: list[Token]) -> list[list[Token]]:
    """For parameters and initialisers, where a `<` after a name opens template arguments."""
    pieces: list[list[Token]] = [[]]
    index = 0
    while index < len(tokens):
        end = after_group(tokens, index) if tokens[index].text in (*CLOSER, "<") else index + 1
        if tokens[index].text == ",":
            pieces.append([])
        else:
            pieces[-1] += tokens[index:end]
        index = end
    return [piece for piece in pieces if piece]
