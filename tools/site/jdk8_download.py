"""Downloads the ported classes' JDK 8 sources, one file each, into the user's cache."""

import os
import re
import tempfile
import urllib.error
import urllib.request
import zipfile
from http.client import HTTPException
from pathlib import Path

from tools.site.jdk import INSTALLED, SiteError

TAG = "jdk8u432-ga"
BASE_URL = "https://raw.githubusercontent.com/openjdk/jdk8u"
TIMEOUT_SECONDS = 30
MAX_BYTES = 2_000_000
# Every JDK has this file, so a server without it is the wrong server.
AQS_FILE = "java/util/concurrent/locks/AbstractQueuedSynchronizer.java"
PORTED_PACKAGES = re.compile(r"java/(?:lang|util|util/concurrent|util/concurrent/locks)/\w+\.java$")


def cache_directory() -> Path:
    return Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache", "juc", TAG)


def files_of(classes: set[str]) -> list[str]:
    """The installed JDK tells each class's package. AQS comes first."""
    with zipfile.ZipFile(INSTALLED) as archive:
        matches = filter(None, map(PORTED_PACKAGES.search, archive.namelist()))
    files = {match[0] for match in matches if Path(match[0]).stem in classes}
    return [AQS_FILE, *sorted(files - {AQS_FILE})]


def absence_marker(file: str) -> Path:
    """Records that JDK 8 has no such class, so that the next run need not ask."""
    return cache_directory() / f"{file}.absent"


def missing(classes: set[str]) -> list[str]:
    return [file for file in files_of(classes)
            if not (cache_directory() / file).exists() and not absence_marker(file).exists()]


def cached(classes: set[str]) -> Path | None:
    return None if missing(classes) else cache_directory()


def is_source_of(file: str, data: bytes) -> bool:
    """Whether this is the whole of that class, and not a login page or half a file."""
    text = data.decode(errors="replace")
    code = re.sub(r'''/\*.*?(?:\*/|\Z)|//[^\n]*|"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*\'''', "",
                  text, flags=re.DOTALL).strip()
    package = file.rpartition("/")[0].replace("/", ".")
    return (code.startswith(f"package {package};")
            and re.search(rf"\b(class|interface|enum)\s+{Path(file).stem}\b", code) is not None
            and code.endswith("}") and code.count("{") == code.count("}")
            and (file != AQS_FILE or "addWaiter" in code))


def failure(reason: str) -> SiteError:
    return SiteError(f"Cannot download JDK 8's sources: {' '.join(reason.split())} Try again, or "
                     "give a JDK 8's src.zip to --jdk-src.")


def fetch(file: str) -> bytes | None:
    """None if JDK 8 has no such file."""
    base = (os.environ.get("JUC_JDK8_URL") or BASE_URL).rstrip("/")
    url = f"{base}/{TAG}/jdk/src/share/classes/{file}"
    try:
        with urllib.request.urlopen(url, timeout=TIMEOUT_SECONDS) as response:
            data: bytes = response.read(MAX_BYTES)
    except urllib.error.HTTPError as error:
        error.close()
        if error.code == 404 and file != AQS_FILE:
            return None
        raise failure(f"{url} answered with status {error.code}.") from None
    except (OSError, HTTPException) as error:
        cause = getattr(error, "reason", error)
        raise failure(f"no answer from {base} ({cause}). Are you offline?") from None
    except ValueError:
        raise failure(f"JUC_JDK8_URL is {base}, which is not a URL.") from None
    if not is_source_of(file, data):
        raise failure(f"{url} sent something other than the whole Java file, such as a network's "
                      "login page.")
    return data


def store(target: Path, data: bytes) -> None:
    """The file appears whole or not at all."""
    target.parent.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(dir=cache_directory().parent) as scratch:
        Path(scratch, "part").write_bytes(data)
        Path(scratch, "part").replace(target)


def download(classes: set[str]) -> Path:
    """Fetches what the cache lacks. After a failure, the next call carries on from there."""
    files = missing(classes)
    if files:
        print(f"Downloading {len(files)} files of {TAG}", flush=True)
    absent = []
    for file in files:
        data = fetch(file)
        if data is None:
            absent.append(file)
        else:
            store(cache_directory() / file, data)
    # A network that has begun to answer 404 to everything must not be believed for ever.
    if absent:
        fetch(AQS_FILE)
    for file in absent:
        store(absence_marker(file), b"")
    return cache_directory()
