"""`ks-check`: whether something is right."""

from kautz_singleton.cli.frame import program

from . import commands

main = program("ks-check", commands, "Check an implementation, a matrix or the paper itself.")
