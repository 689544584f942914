workspace(name = "juc")

load("//third_party:deps.bzl", "juc_dependencies")

juc_dependencies()
