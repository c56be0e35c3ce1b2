"""`ks-ref`: what the right answer is."""

from . import commands
from .frame import program

main = program("ks-ref", commands, "The reference for Kautz-Singleton group testing.")
