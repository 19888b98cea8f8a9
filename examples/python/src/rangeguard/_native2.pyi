# The module for two axes is built from the same source as that for three.
from ._native3 import *  # noqa: F403
