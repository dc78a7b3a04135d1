"""Loads the extension module so that its OCCT and a host's never take each other's symbols."""

import ctypes
import importlib
import os
import sys

# Standard::Allocate(size_t), which every version of OCCT has.
_SYMBOL_OF_OCCT = "_ZN8Standard8AllocateEm"


def load() -> None:
    """Import `rootbox._core`, whatever flags the program has given to `sys.setdlopenflags`."""
    if not hasattr(os, "RTLD_DEEPBIND"):
        return  # macOS and Windows bind each symbol to the library that it was linked from.
    # RTLD_LOCAL hides our OCCT from a host that comes later, and RTLD_NOW hides that host from us.
    flags = os.RTLD_NOW | os.RTLD_LOCAL
    # An OCCT in the global scope would come before ours. RTLD_DEEPBIND puts ours first. It also
    # bypasses a preloaded allocator, so it is used only when it is needed.
    if hasattr(ctypes.CDLL(None), _SYMBOL_OF_OCCT):
        flags |= os.RTLD_DEEPBIND
    before = sys.getdlopenflags()
    sys.setdlopenflags(flags)
    try:
        importlib.import_module("rootbox._core")
    finally:
        sys.setdlopenflags(before)


load()
