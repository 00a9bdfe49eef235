"""Bulk jobs: planned first, then run row by row, so that a crash repeats nothing."""
