"""Warns of changed data files that no study is known to read, since compiled code may have read them unseen."""
