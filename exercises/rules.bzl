"""The targets of a workshop."""

load("@rules_cc//cc:defs.bzl", "cc_binary", "cc_library", "cc_test")
load("//tools:rules.bzl", "script_test")

def workshop(name, gaps):
    """The reader's test, and the tests that show that it tells right from wrong.

    Args:
      name: NAME.cc is the skeleton, and each mistakes/NAME_*.patch changes solutions/NAME.cc.
      gaps: how many calls of notWrittenYet the untouched skeleton has.
    """
    solution = "solutions/{}.cc".format(name)
    cc_library(
        name = name + "_stages",
        srcs = ["checks/{}_stages.cc".format(name)],
        linkstatic = True,
        deps = [":pieces", "@googletest//:gtest_main"],
        alwayslink = True,
    )

    # A missing `return` is an error in Java. C++ only warns, and the stages may then pass by luck.
    program = {"copts": ["-Werror=return-type"], "deps": [name + "_stages"], "linkstatic": True}
    test = {"size": "small", "tags": ["controlled"]}

    cc_test(name = name + "_test", size = "small", srcs = [name + ".cc"], tags = ["controlled", "manual"], **program)
    cc_test(name = name + "_solution_test", srcs = [solution], **dict(program, **test))
    script_test(
        name = name + "_skeleton_test",
        src = "checks/fails_test.sh",
        args = ["skeleton", "exercises/{}_test".format(name), "exercises/{}.cc".format(name), str(gaps)],
        data = [name + "_test", name + ".cc"],
        **test
    )
    for patch in native.glob(["mistakes/{}_*.patch".format(name)]):
        mistake = patch[len("mistakes/"):-len(".patch")]
        expected = "mistakes/{}.txt".format(mistake)
        native.genrule(
            name = mistake + "_source",
            srcs = [solution, patch],
            outs = [mistake + ".cc"],
            cmd = "patch --quiet --fuzz=0 --follow-symlinks --read-only=ignore --output=- $(SRCS) >$@",
        )
        cc_binary(name = mistake, srcs = [mistake + ".cc"], **program)
        script_test(
            name = mistake + "_test",
            src = "checks/fails_test.sh",
            args = ["mistake", "exercises/" + mistake, "exercises/" + expected],
            data = [mistake, expected],
            **test
        )
