"""Gets Mermaid, which draws the guide's diagrams in the browser. Debian does not have it."""

import hashlib
import shutil
import subprocess
import tarfile
import tempfile
from pathlib import Path

from tools.site.jdk import SiteError
from tools.site.jdk8_download import cache_directory

PACKAGE = "mermaid@11.12.0"
SHA256 = "93492e4d609be83653a41c435f4cbd7e74419f7fa6b4fc90a8c983195f64af82"


def download() -> bytes:
    with tempfile.TemporaryDirectory() as scratch:
        try:
            subprocess.run(["npm", "pack", "--silent", "--fetch-retries=1", PACKAGE], cwd=scratch,
                           check=True, capture_output=True, timeout=300)
        except (OSError, subprocess.SubprocessError) as failure:
            raise SiteError(f"Could not get {PACKAGE} from npm: {failure}") from None
        archive = next(Path(scratch).iterdir())
        if hashlib.sha256(archive.read_bytes()).hexdigest() != SHA256:
            raise SiteError(f"What npm gave for {PACKAGE} does not have the expected checksum.")
        with tarfile.open(archive) as files:
            licence, script = (files.extractfile(f"package/{name}")
                               for name in ("LICENSE", "dist/mermaid.min.js"))
            assert licence and script
            return b"/*\n" + licence.read() + b"*/\n" + script.read()


def copy_mermaid(out: Path) -> None:
    """Without it the site still works, and shows each diagram's text."""
    kept = cache_directory().parent / f"{PACKAGE}.js"
    if not kept.exists():
        try:
            script = download()
        except SiteError as failure:
            print(f"{failure}\nThe diagrams will be shown as text.")
            (out / "mermaid.js").touch()
            return
        kept.parent.mkdir(parents=True, exist_ok=True)
        kept.with_suffix(".part").write_bytes(script)
        kept.with_suffix(".part").replace(kept)
    shutil.copyfile(kept, out / "mermaid.js")
