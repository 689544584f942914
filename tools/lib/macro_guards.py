"""Keeps a user's macros out of the headers, which spell their constants as Java does.

Usage: macro_guards.py [--fix]

A header with a name that a macro might have includes hide_macros.inc after its other includes, and
restore_macros.inc at its end. This checks that, and that the two files list exactly those names.
"""

import re
import sys
from pathlib import Path

from tools.lib.java_tags import source_files

HIDE = Path("juc/internal/support/hide_macros.inc")
RESTORE = Path("juc/internal/support/restore_macros.inc")
NOTICE = "// Written by `tools/lint --fix`.\n\n"

# Macros of Windows, X11, Qt and Apple that are not in capitals.
WELL_KNOWN = set("""Always Bool False None Status Success True Yield check emit far foreach forever
                    interface major max min minor near require signals slots small
                    verify""".split())
NOT_CODE = re.compile(r'//.*|/\*.*?\*/|"(?:\\.|[^"\\])*"|^\s*#.*', re.MULTILINE)


def risky_names(text: str) -> set[str]:
    """The library's own macros, and those of the system that it uses, are not among them."""
    return {name for name in re.findall(r"\b[A-Za-z]\w+", NOT_CODE.sub("", text))
            if name in WELL_KNOWN or name.isupper() and not name.startswith(("JUC_", "PTHREAD_"))}


def guarded(text: str) -> str:
    """The header with the two includes if it needs them, and without them if it does not."""
    hide, restore = (f'\n#include "{path}"\n' for path in (HIDE, RESTORE))
    text = text.replace(hide, "").replace(restore, "").rstrip() + "\n"
    if not risky_names(text):
        return text
    body = re.search(r"^namespace ", text, re.MULTILINE)
    end = list(re.finditer(r"^(?:#(?:include|pragma once|endif).*\n)+",
                           text[:body.start() if body else 0], re.MULTILINE))[-1].end()
    return text[:end] + hide + text[end:] + restore


def wanted_files() -> dict[Path, str]:
    headers = {path: path.read_text() for path in source_files() if path.suffix == ".h"}
    names = sorted(set().union(*map(risky_names, headers.values())))
    return {
        **{path: guarded(text) for path, text in headers.items()},
        HIDE: f"// Sets aside a user's macros that are named like something in a header.\n{NOTICE}"
              + "".join(f'#pragma push_macro("{name}")\n#undef {name}\n' for name in names),
        RESTORE: f"// Undoes {HIDE.name}.\n{NOTICE}"
                 + "".join(f'#pragma pop_macro("{name}")\n' for name in names)}


def main(fix: bool) -> int:
    stale = {path: text for path, text in wanted_files().items()
             if not path.exists() or path.read_text() != text}
    for path, text in stale.items():
        if fix:
            path.write_text(text)
        else:
            print(f"{path}: its guard against macros is out of date. Run tools/lint --fix.")
    return 1 if stale and not fix else 0


if __name__ == "__main__":
    sys.exit(main("--fix" in sys.argv))
