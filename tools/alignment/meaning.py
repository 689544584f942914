"""Puts both sides of a method in one vocabulary, by working out which variable has become which.

A statement is a set of weighted words: `name` for a field, a method or a type, `#literal`,
`$variable` under its C++ name, and a bare `$` for any variable whose partner is not known.
"""

from collections import Counter
from itertools import product

from tools.alignment.statements import Statement
from tools.alignment.words import Words, declared_by, spelling, words_of

Weights = dict[str, float]


def is_name(word: str) -> bool:
    return word[0] not in "$#"


def weight_of(word: str) -> float:
    return 1.0 if is_name(word) else 0.4 if word == "$" else 0.7


def total(weights: Weights) -> float:
    return sum(weights.values())


def common(left: Weights, right: Weights) -> float:
    return sum(weight for word, weight in left.items() if word in right)


def variables_of(statements: list[Statement], parameters: list[str]) -> set[str]:
    declared = [name for each in statements for name in declared_by(each)[1]]
    declared += [name for each in statements for before, name, arrow in
                 zip(each.texts, each.texts[1:], each.texts[2:])
                 if (before, arrow) == ("(", "->") and len(name) == 1]  # A Java lambda's parameter.
    return {name for name in parameters + declared if not name.endswith("_")}


class Meanings:
    def __init__(self, java: list[Statement], cpp: list[Statement], java_parameters: list[str],
                 cpp_parameters: list[str], hints: list[tuple[str, str]]) -> None:
        """Each hint is a Java name and the C++ name that stands for it."""
        self.java = java
        self.cpp = cpp
        mine, theirs = variables_of(java, java_parameters), variables_of(cpp, cpp_parameters)
        self.words: dict[Statement, Words] = {
            each: words_of(each, mine, literal=dict(hints)) for each in java}
        spoken = {word for each in java for word in each.texts}
        others = [(name, ported) for name, ported in hints if name in spoken - mine]
        self.words |= {each: words_of(each, theirs, others, spoken) for each in cpp}
        # The words that each Java variable stands for.
        self.meaning = {name: {"$" + name} for name in mine & theirs}
        self.meaning |= {name: {"$" + ported if ported in theirs else spelling(ported)}
                         for name, ported in hints if name in mine}
        # A hint for a local variable also holds for the field after which it is named.
        self.fields = {spelling(name): spelling(ported) for name, ported in hints
                       if name in mine and ported not in theirs}
        # Java often copies a field into a local, which the port has no reason to do.
        self.copies: list[Statement] = []
        self.note_copies([each for each in java if "this" in each.texts])

    def of(self, statement: Statement) -> Weights:
        words = self.words[statement]
        said = {*words.names, *("#" + each for each in words.literals)}
        if statement in self.java:
            said = {self.fields.get(word, word) for word in said}
        for name in words.variables:
            if statement in self.java:
                said |= self.meaning.get(name, {"$"})
            else:
                said.add("$" + name if self.is_known(name) else "$")
        return {word: weight_of(word) for word in said}

    def declare_the_same(self, java: Statement, cpp: Statement) -> bool:
        return any("$" + ported in self.meaning.get(name, ())
                   for name in self.words[java].declares for ported in self.words[cpp].declares)

    def is_known(self, cpp_variable: str) -> bool:
        return any("$" + cpp_variable in words for words in self.meaning.values())

    def learn(self, pairs: list[tuple[Statement, Statement]]) -> None:
        votes: Counter[tuple[str, str]] = Counter()
        for java, cpp in pairs:
            mine, theirs = self.words[java], self.words[cpp]
            left = [name for name in mine.variables if name not in self.meaning]
            right = [name for name in theirs.variables if not self.is_known(name)]
            for names in zip(left, right):
                if (names[0] in mine.declares) == (names[1] in theirs.declares):
                    votes[names] += (3 if len(left) == len(right) else 1) * (1 + bool(mine.names))
        for (name, ported), _ in votes.most_common():
            if name not in self.meaning and not self.is_known(ported):
                self.meaning[name] = {"$" + ported}
        # A declaration that stands elsewhere in the port, such as in a guard.
        for mine, theirs in product(*([self.words[each] for each in side]
                                      for side in (self.java, self.cpp))):
            if mine.names and mine.names == theirs.names and mine.declares and theirs.declares \
                    and not self.is_known(theirs.declares[0]):
                self.meaning.setdefault(mine.declares[0], {"$" + theirs.declares[0]})
        self.note_copies(self.java)

    def note_copies(self, candidates: list[Statement]) -> None:
        for each in candidates:
            words = self.words[each]
            if each.kind != "plain" or len(words.declares) != 1 or words.literals or \
                    "(" in each.texts and "toNanos" not in each.texts or words.calls:
                continue
            name = words.declares[0]
            if name not in self.meaning and set(self.of(each)) - {"$"}:
                self.meaning[name] = set(self.of(each)) - {"$"}
                self.copies.append(each)
            elif "toNanos" in each.texts and each not in self.copies and not any(
                    "$" + other in self.meaning.get(name, ()) for cpp in self.cpp
                    for other in self.words[cpp].declares):
                self.copies.append(each)  # The port keeps using its parameter.
