"""Finds JDK 8's sources: those of an installed JDK, or else those that were downloaded.

Run as a module, it exits with 0 if there are any.
"""

import os
import sys
import zipfile
from pathlib import Path

from tools.lib.java_tags import read_tags
from tools.site import jdk8_download
from tools.site.jdk import outermost

VARIABLES = ("JAVA8_HOME", "JAVA_HOME", "CONDA_PREFIX")
# Each of these directories holds one JDK per entry.
COLLECTIONS = ("/usr/lib/jvm", "~/.sdkman/candidates/java", "~/.jdks",
               "/Library/Java/JavaVirtualMachines", "~/Library/Java/JavaVirtualMachines")
PLACES_IN_A_JDK = ("src.zip", "lib/src.zip", "Contents/Home/src.zip", "lib/jvm/src.zip",
                   "Library/src.zip")


def is_jdk8(archive: Path) -> bool:
    """JDK 7 has no CompletableFuture, and from JDK 9 on each name starts with a module's."""
    try:
        with zipfile.ZipFile(archive) as opened:
            return "java/util/concurrent/CompletableFuture.java" in opened.namelist()
    except (zipfile.BadZipFile, OSError):  # Debian's link dangles without the source package.
        return False


def sources_in(home: Path) -> Path | None:
    jdk = home.parent if home.name == "jre" else home
    return next((jdk / place for place in PLACES_IN_A_JDK if is_jdk8(jdk / place)), None)


def installed_jdk8() -> Path | None:
    homes = [Path(os.environ[name]) for name in VARIABLES if os.environ.get(name)]
    homes += [home for collection in COLLECTIONS
              for home in sorted(Path(os.path.expanduser(collection)).glob("*"), reverse=True)]
    return next(filter(None, map(sources_in, homes)), None)


def find_jdk8(download: bool, classes: set[str]) -> Path | None:
    """A src.zip or a source tree. Says which, and raises SiteError if a download fails."""
    if download:
        found: Path | None = jdk8_download.download(classes)
    else:
        named = os.environ.get("JAVA8_HOME")
        if named and not sources_in(Path(named)):
            print(f"JAVA8_HOME is {named}, which has no src.zip of JDK 8.")
        found = installed_jdk8() or jdk8_download.cached(classes)
    print(f"Using JDK 8's sources from {found}" if found else
          "Found no JDK 8 sources. To see them too, set JAVA8_HOME or add --download-jdk8.",
          flush=True)
    return found


if __name__ == "__main__":
    sys.exit(0 if find_jdk8(False, {outermost(tag.name) for tag in read_tags()}) else 1)
