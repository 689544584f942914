"""Lists the Java statements that have neither a partner in the port nor a reason."""

import argparse
import os
import sys
from pathlib import Path

from tools.alignment.ports import (Port, align_all, idle_reasons, of_the_package, share,
                                   unexplained_statements)
from tools.alignment.statements import Statement
from tools.lib.java_tags import read_tags
from tools.site.jdk import INSTALLED, Jdk, SiteError, outermost


def show(port: Port) -> None:
    def text(statement: Statement) -> str:
        return " ".join(token.text for token in statement.tokens)

    print(f"== {port.name}")
    for java in port.counted:
        partners = " ++ ".join(map(text, port.pairing.partners(java)))
        print(f"{text(java):60} | {partners or '-- ' + port.reasons.get(java, 'UNEXPLAINED')}")
    for cpp in (each for member in port.definitions for each in member.statements or []):
        if cpp.acts and not port.pairing.partners(cpp):
            print(f"{'-- port only':60} | {text(cpp)}")


def main() -> int:
    parser = argparse.ArgumentParser(prog="tools/align", description=__doc__)
    parser.add_argument("names", nargs="*", metavar="NAME",
                        help="a class, or a member such as 'FutureTask#run' (default: all)")
    parser.add_argument("--show", action="store_true", help="print each statement's partners")
    parser.add_argument("--jdk-src", metavar="PATH", default=INSTALLED,
                        help="the JDK's src.zip; with JDK 8's, the JDK 8 engine is checked")
    options = parser.parse_args()
    classes = {outermost(name) for name in options.names}
    tags = [tag for tag in read_tags() if not classes or outermost(tag.name) in classes]
    try:
        jdk = Jdk(Path(os.environ.get("CALLER_DIRECTORY", "."), options.jdk_src),
                  {outermost(tag.name) for tag in tags})
    except SiteError as failure:
        parser.error(str(failure))
    every = align_all("java8" if jdk.has_old_aqs else "java", tags, jdk)
    ports = [port for name, port in every.items() if not options.names or
             any(name.startswith(each + mark) for each in options.names for mark in "#.(")]
    if not ports:
        parser.error(f"nothing called {' or '.join(options.names)} is ported")
    problems = unexplained_statements(ports) + ([] if options.names else idle_reasons(ports))
    for port in ports if options.show else []:
        if port.counted:
            show(port)
    for problem in [] if options.show else problems:
        print(problem)
    groups = {title: [port for port in ports if outermost(port.name) == title]
              for title in sorted({outermost(port.name) for port in ports})}
    groups |= {"java.util.concurrent": of_the_package(ports, jdk), "all": ports}
    for title, group in groups.items():
        partnered, count = share(group)
        if count:
            print(f"{title:30} {partnered:4} of {count:4} have a partner ({partnered / count:.1%})")
    return 1 if problems else 0


if __name__ == "__main__":
    sys.exit(main())
