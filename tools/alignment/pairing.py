"""Decides which C++ statements port which Java statements.

1. As in a diff, take the best pairs that keep both sides' order. Do that twice: the first round
   shows which local variable has become which, and the second uses that.
2. Give each Java statement that is left a C++ one that says what it says, and has not said it for
   another. That finds a `finally` in its guard, and two statements that have become one.
3. Do the same the other way round, which finds one statement that has become two.
4. Part again any Java statement whose partners make less than half of its calls.
"""

from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import pairwise

from tools.alignment.meaning import Meanings, Weights, common, is_name, total
from tools.alignment.outline import exceptions_of_helpers
from tools.alignment.statements import Statement

Pair = tuple[Statement, Statement]

ENOUGH = 0.5
SAME_KIND = 0.3
# These read a field and overwrite it, for which Java has two statements.
ALSO_WRITING = {"exchange", "take", "move", "clearAndUnpark"}
MONITOR_GUARDS = {"BinLock", "MonitorGuard", "Writing"}


@dataclass
class Pairing:
    # The pairs that are in order on both sides, and so can be shown level.
    level: list[Pair] = field(default_factory=list)
    others: list[Pair] = field(default_factory=list)

    @property
    def pairs(self) -> list[Pair]:
        return self.level + self.others

    def partners(self, statement: Statement) -> list[Statement]:
        return [pair[pair[0] is statement] for pair in self.pairs if statement in pair]


def is_side_effect(statement: Statement) -> bool:
    return statement.kind == "plain" and bool({"=", "++", "--"} & set(statement.texts[:2]))


def has_side_effect_inside(statement: Statement) -> bool:
    """Java changes variables inside conditions and other assignments, and the port does not."""
    effects = sum(text in ("=", "++", "--") for text in statement.texts)
    return effects > (statement.kind == "plain")


class Matcher:
    def __init__(self, meanings: Meanings) -> None:
        self.meanings = meanings
        self.java, self.cpp, self.words = meanings.java, meanings.cpp, meanings.words
        self.pairing = Pairing()
        self.in_finally = {inner for each in self.java + self.cpp
                           if each.kind == "finally" or "Finally" in each.texts
                           for inner in each.walk()}

    def pair(self) -> Pairing:
        self.meanings.learn(self.best_in_order())
        self.pairing.level = self.best_in_order()
        for java in self.lonely(self.java):
            if java not in self.meanings.copies:
                self.add(java,
                         self.guard_for(java) or self.elsewhere(java) or self.checker_for(java)
                         or self.jump_for(java))
        self.keep_throws_with_their_checks()
        for cpp in self.lonely(self.cpp):
            self.add(next((java for java in self.neighbours(cpp, self.java)
                           if self.is_piece_of(cpp, java)), None), cpp)
        for java in self.lonely(self.java):
            if java in self.meanings.copies:
                self.add(java, self.first_use_of(java))
            elif java.kind == "return":
                self.add(java, self.direct_return_of(java))
        for pairs in self.pairing.level, self.pairing.others:
            pairs[:] = [pair for pair in pairs if self.has_its_calls(pair[0])]
        return self.pairing

    def lonely(self, side: list[Statement]) -> Iterator[Statement]:
        return (each for each in side if each.acts and not self.pairing.partners(each))

    def add(self, java: Statement | None, cpp: Statement | None) -> None:
        if java and cpp:
            self.pairing.others.append((java, cpp))

    def best_in_order(self) -> list[Pair]:
        weights = {each: self.meanings.of(each) for each in self.java + self.cpp}
        row: list[tuple[float, list[Pair]]] = [(0, [])] * (len(self.cpp) + 1)
        for java in self.java:
            above, row = row, [(0, [])]
            for index, cpp in enumerate(self.cpp):
                options = [row[index], above[index + 1]]
                score = self.likeness(java, cpp, weights[java], weights[cpp])
                if java in self.in_finally or cpp in self.in_finally:
                    score /= 10  # Its guard comes before the steps, which matter more.
                if score:
                    options.append((above[index][0] + score, [*above[index][1], (java, cpp)]))
                row.append(max(options, key=lambda option: option[0]))
        return row[-1][1]

    def likeness(self, java: Statement, cpp: Statement, left: Weights, right: Weights) -> float:
        """From ENOUGH to 1, or else 0."""
        mine, theirs = self.words[java], self.words[cpp]
        if not java.acts or not cpp.acts:
            same_variable = java.kind == "declaration" and theirs.declares and \
                any(word != "$" and word[1:] in theirs.declares for word in left)
            is_guard = java.kind == "finally" and cpp.body and theirs.declares
            return ENOUGH if java.kind == cpp.kind or is_guard or same_variable else 0
        if java.kind == "throw" and (cpp.kind == "throw" and not mine.names | theirs.names or
                                     cpp.kind != "if" and self.throws_through_helper(java, cpp)):
            return 0.8
        if java.kind == "if" != cpp.kind and [each.kind for each in java.body] == ["throw"] and \
                self.throws_through_helper(java.body[0], cpp):
            return 0.85 + 0.01 * common(left, right)
        if java in self.meanings.copies or mine.calls and not mine.calls & theirs.names:
            return 0
        same_kind = java.kind == cpp.kind
        if same_kind and (java.kind == "switch" or self.meanings.declare_the_same(java, cpp)):
            return max(0.7, 2 * common(left, right) / (total(left) + total(right) + 0.01))
        shared = common(left, right) + SAME_KIND * same_kind
        overlap = 2 * shared / (total(left) + total(right) + 2 * SAME_KIND)
        if not any(is_name(word) and word in right for word in left):
            needed = 0.7 if theirs.names else 0.6
            return overlap if same_kind and not mine.names and overlap >= needed else 0
        inclusion = shared / (min(total(left), total(right)) + SAME_KIND)
        score = (overlap + inclusion) / 2 * (1 if same_kind else 0.8)
        return score if score >= ENOUGH else 0

    def throws_through_helper(self, java: Statement, cpp: Statement) -> bool:
        thrown = {"NullPointerException" if each.text == "requireNonNull" else each.text
                  for each in java.tokens}
        return bool(thrown & exceptions_of_helpers(cpp))

    def neighbours(self, statement: Statement, others: list[Statement]) -> list[Statement]:
        """Those of `others` from the last level pair before the statement to the first after it."""
        own = self.cpp if others is self.java else self.java
        places = [(own.index(mine), others.index(partner)) for pair in self.pairing.level
                  for mine, partner in (pair, pair[::-1]) if mine in own]
        here = own.index(statement)
        start = max((there for place, there in places if place < here), default=0)
        end = min((there for place, there in places if place > here), default=len(others))
        return [each for each in others[start:end + 1] if each.acts]

    def nearest_first(self, java: Statement) -> list[Statement]:
        return [each for each in dict.fromkeys(self.neighbours(java, self.cpp) + self.cpp)
                if each.acts]

    def elsewhere(self, java: Statement) -> Statement | None:
        weights = self.meanings.of(java)
        near = self.neighbours(java, self.cpp)
        for cpp in self.nearest_first(java):
            if not self.pairing.partners(cpp) and \
                    self.likeness(java, cpp, weights, self.meanings.of(cpp)) >= 0.7:
                return cpp
        if java in self.in_finally:
            guards = [cpp for cpp in self.cpp if self.words[cpp].declares and self.says(cpp, java)]
            if guards:
                return guards[0]
        return next((cpp for cpp in self.nearest_first(java)
                     if (cpp in near or self.words[java].names) and self.says(cpp, java)
                     and (self.is_news(java, cpp) or self.also_writes(cpp, java))),
                    None)

    def says(self, whole: Statement, part: Statement) -> bool:
        """Whether `whole` has most of the words of `part`."""
        calls = self.words[part].calls
        mine, theirs = self.meanings.of(part), self.meanings.of(whole)
        mine = {word: weight for word, weight in mine.items() if word in theirs or
                word not in ("$", "#null") and word[1:] not in self.words[part].declares
                and not (word[0] == "#" and calls)}
        conditional = whole.kind in ("if", "loop") or "?" in whole.texts
        return (any(word in theirs and (is_name(word) or word[0] == "$" != word and
                                        (part.kind == whole.kind or conditional)) for word in mine)
                and (not calls or bool(calls & set(theirs)))
                and (part.kind != "if" or conditional or whole in self.cpp and "=" in whole.texts
                     or whole.kind == "return")
                and common(mine, theirs) >= 0.6 * total(mine))

    def is_news(self, part: Statement, whole: Statement) -> bool:
        """Whether `whole` has a word of `part` that none of its partners accounts for."""
        taken = {word for other in self.pairing.partners(whole) for word in self.meanings.of(other)}
        return any(word[0] != "#" and word != "$" for word in
                   set(self.meanings.of(part)) & set(self.meanings.of(whole)) - taken)

    def also_writes(self, cpp: Statement, java: Statement) -> bool:
        return "=" in java.texts and not self.words[java].declares and \
            bool(ALSO_WRITING & set(cpp.texts))

    def is_piece_of(self, cpp: Statement, java: Statement) -> bool:
        partners = self.pairing.partners(java)
        lacks_head = cpp.kind == java.kind in ("if", "loop") and \
            all(each.kind != java.kind for each in partners)
        same_body = any(set(self.pairing.partners(each)) & set(cpp.body) for each in java.body)
        asks_more = cpp.kind == "if" and self.words[cpp].calls
        if lacks_head and same_body and not self.words[java].names and not asks_more:
            return True
        made = {name for each in partners for name in self.words[each].names}
        if self.words[cpp].calls & self.words[java].calls - made:
            return True
        if not partners:
            return bool(self.words[cpp].names & self.words[java].names) and self.says(java, cpp)
        is_compound = bool({"&&", "||", "?"} & set(java.texts))
        if cpp.kind == java.kind == "return" and is_compound and not self.words[cpp].names:
            return True
        if lacks_head and not self.words[cpp].names:
            return True
        splits_condition = cpp.kind == "if" and is_compound
        if is_side_effect(cpp) and has_side_effect_inside(java) and \
                set(self.meanings.of(cpp)) <= set(self.meanings.of(java)):
            return True
        return self.says(java, cpp) and (lacks_head or splits_condition or self.is_news(cpp, java))

    def guard_for(self, java: Statement) -> Statement | None:
        """A `synchronized` block has become the scope of a guard."""
        return next((cpp for cpp in self.nearest_first(java)
                     if java.texts[0] == "synchronized" and MONITOR_GUARDS & set(cpp.texts)), None)

    def checker_for(self, java: Statement) -> Statement | None:
        """A check that only throws may have gone into a helper that throws the same."""
        is_check = java.kind == "if" and [each.kind for each in java.body] == ["throw"]
        thrower = java.body[0] if is_check else java
        if thrower.kind != "throw" and "requireNonNull" not in java.texts:
            return None
        checkers = [cpp for cpp in self.nearest_first(java)
                    if self.throws_through_helper(thrower, cpp)]
        weights = self.meanings.of(java)
        checkers.sort(key=lambda cpp: -common(weights, self.meanings.of(cpp)))
        return checkers[0] if checkers else None

    def keep_throws_with_their_checks(self) -> None:
        checks = {java.body[0]: cpp for java, cpp in self.pairing.pairs
                  if java.kind == "if" and [each.kind for each in java.body] == ["throw"]
                  and self.throws_through_helper(java.body[0], cpp)}
        for pairs in self.pairing.level, self.pairing.others:
            pairs[:] = [pair for pair in pairs if pair[0] not in checks]
        self.pairing.others += checks.items()

    def jump_for(self, java: Statement) -> Statement | None:
        """A way out, under the same condition. For a labelled one, C++ sets a flag or breaks."""
        def is_alike(cpp: Statement) -> bool:
            if java.kind == "return":
                literals = self.words[java].literals, self.words[cpp].literals
                return cpp.kind == "return" and (not all(literals) or literals[0] == literals[1])
            return cpp.kind == java.kind or len(java.tokens) > 1 and (
                cpp.kind == "break" or cpp.texts[1:] == ["=", "true"])

        if java.kind not in ("return", "break", "continue"):
            return None
        flags = [cpp for cpp in self.nearest_first(java) if not self.pairing.partners(cpp)
                 and cpp.texts == [*java.texts[1:], "=", "true"] and java.kind != "return"]
        heads = [cpp for each in self.java if java in each.body
                 for cpp in self.pairing.partners(each)]
        return next((cpp for head in heads for cpp in head.body
                     if not self.pairing.partners(cpp) and is_alike(cpp)), next(iter(flags), None))

    def first_use_of(self, copy: Statement) -> Statement | None:
        """The port reads the field where Java uses its copy."""
        variable = self.words[copy].declares[0]
        return next((cpp for java in self.java if variable in self.words[java].variables
                     for cpp in self.pairing.partners(java)
                     if set(self.meanings.of(copy)) & set(self.meanings.of(cpp))), None)

    def direct_return_of(self, java: Statement) -> Statement | None:
        """Java keeps a result in a variable and returns that, where the port returns it at once."""
        words = self.words[java]
        return next((cpp for variable in words.variables for each in self.java
                     if (variable, "=") in pairwise(each.texts) and not words.names
                     for cpp in self.pairing.partners(each) if cpp.kind == "return"), None)

    def has_its_calls(self, java: Statement) -> bool:
        calls = self.words[java].calls
        partners = self.pairing.partners(java)
        made = {name for cpp in partners for name in self.words[cpp].names}
        return 2 * len(calls & made) >= len(calls) or \
            any(exceptions_of_helpers(cpp) for cpp in partners) and \
            (java.kind == "throw" or self.checker_for(java) in partners)
