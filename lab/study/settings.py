"""Reads the settings that follow a class's name in a declaration."""

import re

from lab.study.durations import match_duration, read_duration
from lab.study.java_syntax import number_in
from lab.study.model import Declaration
from lab.study.source import Word
from lab.study.vocabulary import MAX_THREADS, POLICIES, UNBOUNDED, Class, Setting

WORK_QUEUES = ("ArrayBlockingQueue", "LinkedBlockingQueue", "SynchronousQueue")
# The settings that name another object: what that is called, and how its class begins.
REFERENCES = {"lock": ("lock", "Reentrant"), "parent": ("phaser", "Phaser")}


def policy_in(word: Word) -> str:
    return word.text.removeprefix("ThreadPoolExecutor.").removesuffix("Policy")


class SettingsReader:
    """Settings go by name or in order. A pool's time, queue and policy may stand anywhere."""

    def __init__(self, type_word: Word, kind: Class, objects: dict[str, Declaration]) -> None:
        self.type_word = type_word
        self.known = {setting.name: setting for setting in kind.settings}
        self.names = {
            name: setting.name
            for setting in kind.settings
            for name in (setting.name, *setting.aliases)
        }
        self.objects = objects
        self.given: dict[str, Word] = {}
        self.extra: dict[str, str] = {}
        # The declared queue that a pool has taken over.
        self.adopted: Declaration | None = None

    def read(self, words: list[Word]) -> dict[str, str]:
        words = list(words)
        while words:
            name = self.next_name(words)
            self.given[name] = self.work_queue(words) if name == "queue" else words.pop(0)
        for setting in self.known.values():
            if setting.name not in self.given and setting.default is None:
                raise self.type_word.error(
                    f"{self.type_word.text} needs a setting {setting.name}=..."
                )
        settings = {
            name: self.value(
                setting, self.given.get(name) or self.type_word.saying(setting.default or "")
            )
            for name, setting in self.known.items()
        }
        if int(settings.get("core", 0)) > int(settings.get("max", MAX_THREADS)):
            raise self.type_word.error(f"core={settings['core']} is above max={settings['max']}")
        return settings | self.extra

    def next_name(self, words: list[Word]) -> str:
        """Leaves the value as the first word."""
        free = [name for name in self.known if name not in self.given]
        first = words[0]
        if len(words) > 2 and words[1].text == "=":
            if self.names.get(first.text) not in free:
                problem = "is given twice" if first.text in self.names else "is not a setting"
                raise first.error(
                    f"'{first.short}' {problem} of {self.type_word.text}",
                    [name for name, own in self.names.items() if own in free],
                )
            del words[:2]
            return self.names[first.text]
        if first.text == "fair" and "fair" in free:
            words[0] = first.saying("true")
            return "fair"
        evident = {
            "keepAlive": first.text != "0" and match_duration(first.text),
            "policy": policy_in(first) in POLICIES,
            "parent": first.text in self.objects,
        }
        if not free:
            raise first.error(f"{self.type_word.text} takes no further setting")
        return next((name for name in free if evident.get(name)), free[0])

    def work_queue(self, words: list[Word]) -> Word:
        """A capacity, a queue's class with its capacity, or a queue that has been declared."""
        first = words.pop(0)
        kind, capacity = first.text, first.saying("unbounded")
        if first.text in self.objects and not number_in(first) and first.text != "unbounded":
            self.adopted = self.objects[first.text]
            kind = self.adopted.type
            capacity = first.saying(self.adopted.settings.get("capacity", "0"))
        elif not re.search("Queue|Deque", kind):
            return first
        elif words and number_in(words[0]):
            capacity = words.pop(0)
        elif kind == "ArrayBlockingQueue":
            raise first.error("ArrayBlockingQueue needs a capacity")
        if kind not in WORK_QUEUES:
            raise first.error(
                f"a pool in the lab can have one of {', '.join(WORK_QUEUES)}", WORK_QUEUES
            )
        if kind == "SynchronousQueue":
            return first.saying("0")
        if number_in(capacity) == "0":
            raise capacity.error(f"the capacity of {kind} must be at least 1")
        if kind == "LinkedBlockingQueue":
            self.extra["linked"] = "true"
        return capacity

    def value(self, setting: Setting, word: Word) -> str:
        if setting.name in ("keepAlive", "duration"):
            return str(read_duration(word))
        if setting.name in REFERENCES and word.text != setting.default:
            what, prefix = REFERENCES[setting.name]
            names = [name for name, each in self.objects.items() if each.type.startswith(prefix)]
            if word.text not in names:
                raise word.error(f"no {what} '{word.short}' has been declared", names)
            return word.text
        text = policy_in(word) if setting.name == "policy" else number_in(word) or word.text
        if text in setting.words or text == str(UNBOUNDED) and "unbounded" in setting.words:
            return text.replace("unbounded", str(UNBOUNDED))
        if not setting.numbers:
            valid = ["fair", *setting.words] if setting.name == "fair" else setting.words
            raise word.saying(text).error(
                f"{setting.name} must be {' or '.join(setting.words)}", valid
            )
        if not re.fullmatch(r"-?[0-9]{1,10}", text) or int(text) not in setting.numbers:
            raise word.error(
                (
                    f"{setting.name} must be a number from {setting.numbers[0]:,} to "
                    f"{setting.numbers[-1]:,}, not '{word.short}'"
                ),
                setting.words,
            )
        return str(int(text))
