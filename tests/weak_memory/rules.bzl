"""The targets that run some of the library's files under Relacy."""

load("@rules_cc//cc:defs.bzl", "cc_library", "cc_test")

_COPTS = ["-g0", "-include", "tests/weak_memory/model/primitives.h"]

def _join(name, in_order, patch = None):
    own = [file for file in in_order if file.startswith(":")]
    paths = [native.package_name() + "/" + file[1:] if file in own else file for file in in_order]
    native.genrule(
        name = name + "_source",
        srcs = ["//:sources", "join_sources.sh"] + own + ([patch] if patch else []),
        outs = [name + ".joined.cc"],
        cmd = "bash $(location join_sources.sh) {} {} >$@".format(
            "$(location {})".format(patch) if patch else "/dev/null",
            " ".join(paths),
        ),
    )
    return [name + ".joined.cc"]

def model_library(name, in_order, deps):
    """Files that are compiled on the model's primitives, and that no patch changes.

    Args:
      name: the target's name.
      in_order: the files, as paths from the workspace's root, or labels in this package.
      deps: what it uses.
    """
    cc_library(name = name, srcs = _join(name, in_order), copts = _COPTS, linkstatic = True, deps = deps, alwayslink = True)

def weak_memory_test(name, in_order, weakened, deps = [":model"]):
    """A test of the files as they are, and one for each patch that passes only if it is caught.

    Args:
      name: the first test's name.
      in_order: as for model_library. A header that a patch changes, and each that includes it, too.
      weakened: for each weakened/NAME.patch, the scenario that catches it and Relacy's verdict.
      deps: what it uses.
    """
    test = {"copts": _COPTS, "deps": deps, "linkstatic": True, "size": "small", "tags": ["controlled"]}
    cc_test(name = name, srcs = _join(name, in_order), **test)
    for patch, args in weakened.items():
        srcs = _join(patch, in_order, "weakened/{}.patch".format(patch))
        cc_test(name = patch + "_test", srcs = srcs, args = args.split(" "), **test)
