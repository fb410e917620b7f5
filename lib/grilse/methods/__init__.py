"""The science: pure functions on pandas objects, one topic a module."""
