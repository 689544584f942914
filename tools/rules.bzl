"""Macros that give every library and test target the same settings."""

load("@rules_cc//cc:defs.bzl", "cc_library", "cc_test")

def everyone_except(name, packages):
    """A visibility group of all packages, in any repository, but the given ones of this one."""

    # Bazel 6 narrowed "//..." to one repository, and added "public" and this function.
    everyone = "public" if hasattr(native, "package_relative_label") else "//..."
    native.package_group(name = name, packages = [everyone] + ["-//" + each for each in packages])

def juc_library(name, deps = [], copts = [], **kwargs):
    """A part of the library. Its headers are included as `juc/<package>/...`.

    Args:
      name: the target's name, which is its class's name in snake_case.
      deps: what it uses.
      copts: further compiler options.
      **kwargs: passed on to cc_library.
    """
    package = native.package_name()
    cc_library(
        name = name,
        copts = ["-std=c++20", "-frtti", "-fexceptions", "-include", "juc/internal/platform/sanitizers.h"] + copts,
        deps = deps + ["//juc:prelude"],
        include_prefix = "juc" if package == "juc" else "juc/" + package,
        **kwargs
    )

def juc_test(name, deps, srcs = None, white_box = False, copts = [], **kwargs):
    """A GoogleTest binary.

    Args:
      name: the target's name.
      deps: what it tests.
      srcs: its sources; `<name>.cc` by default.
      white_box: whether it may read private members, so that the library needs no test friends.
      copts: further compiler options.
      **kwargs: passed on to cc_test.
    """
    cc_test(
        name = name,
        srcs = srcs or [name + ".cc"],
        copts = copts + (["-fno-access-control"] if white_box else []),
        linkstatic = True,
        deps = deps + ["//tests/support", "@googletest//:gtest_main"],
        **kwargs
    )

def _script_test_impl(ctx):
    launcher = ctx.actions.declare_file(ctx.label.name)
    interpreter = "/usr/bin/python3 -B" if ctx.file.src.extension == "py" else "bash"
    command = '#!/bin/sh\nPYTHONPATH=. exec {} {} "$@"\n'.format(interpreter, ctx.file.src.short_path)
    ctx.actions.write(launcher, command, is_executable = True)
    runfiles = ctx.runfiles(files = [ctx.file.src] + ctx.files.data)
    for target in ctx.attr.data:
        runfiles = runfiles.merge(target[DefaultInfo].default_runfiles)
    return [DefaultInfo(executable = launcher, runfiles = runfiles)]

script_test = rule(
    _script_test_impl,
    doc = "A test in Python or Bash. Unlike py_test and sh_test, it is the same in every Bazel.",
    attrs = {
        "data": attr.label_list(allow_files = True),
        "src": attr.label(allow_single_file = [".py", ".sh"], mandatory = True),
    },
    test = True,
)

# buildifier: disable=unnamed-macro
def juc_package(exclude = []):
    """What the tests need to compile a package's sources anew, or to read them.

    Args:
      exclude: the sources that are chosen by configuration.
    """
    visibility = ["//:__pkg__", "//:internal_users"]
    juc_library(name = "headers", hdrs = native.glob(["**/*.h", "**/*.inc"], allow_empty = True), visibility = visibility)
    sources = native.glob(["**/*.cc"], exclude = exclude)

    # Most of a compilation goes to the standard headers, so the lab and the scheduler take each
    # package as one translation unit.
    cc_library(name = "included_sources", textual_hdrs = sources, visibility = visibility)
    native.genrule(
        name = "joined_sources",
        outs = ["joined.cc"],
        cmd = "printf '#include \"{}/%s\"\\n' {} >$@".format(native.package_name(), " ".join(sources)),
        visibility = visibility,
    )
    native.filegroup(name = "sources", srcs = native.glob(["**"]), visibility = visibility)
