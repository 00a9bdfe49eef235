"""The dialect of May 2001, translated at the edge: the rest of the console never sees it."""
