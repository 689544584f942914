"""How the lab compiles the library, whole or with a line taken out."""

load("@rules_cc//cc:defs.bzl", "cc_binary", "cc_library")

ENGINES = ["jdk17", "jdk8"]

def traced_library(name, deps = [], copts = [], **kwargs):
    """Code whose every call and basic block reports to lab/runner/control.

    Args:
      name: the target's name.
      deps: what it uses.
      copts: further compiler options.
      **kwargs: passed on to cc_library.
    """
    cc_library(
        name = name,
        copts = copts + [
            "-O0",
            "-g1",
            "-U_FORTIFY_SOURCE",
            "-finstrument-functions",
            "-fsanitize-coverage=trace-pc",
            # Every method needs a frame of its own.
            "-Dalways_inline=unused",
            # The lab reaches into private fields from outside, so the library needs no friends.
            "-fno-access-control",
        ],
        linkstatic = True,
        alwayslink = True,
        deps = deps + ["//lab/runner/control"],
        **kwargs
    )

def mutant_runner(name, patch, source, engine = "jdk17", user = None, **kwargs):
    """A runner in which one file of the library has been patched.

    The patched file keeps its path and its line numbers, and comes first, so the linker prefers it.

    Args:
      name: the target's name.
      patch: the mutation.
      source: the path of the file that it changes.
      engine: the AQS engine.
      user: for a header, the runner's source that instantiates its templates.
      **kwargs: passed on to each rule.
    """
    native.genrule(
        name = name + "_source",
        srcs = [patch, "//:sources", "//lab/runner:mutate.sh"] + (["//lab/runner:contents.h", "//lab/runner:" + user] if user else []),
        outs = [name + ".cc"],
        cmd = "bash lab/runner/mutate.sh $(location {}) {} {} >$@".format(patch, source, user or ""),
        **kwargs
    )
    traced_library(name = name + "_code", srcs = [name + ".cc"], deps = ["//lab/runner:headers"], **kwargs)
    cc_binary(
        name = name,
        linkopts = ["-Wl,--allow-multiple-definition"],
        deps = [name + "_code"] + ["//lab/runner:" + each for each in ["library", "subjects", engine + "_engine"]],
        **kwargs
    )
