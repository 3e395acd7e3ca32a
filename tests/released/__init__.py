"""What has been released, which every later release must keep.

``pins/`` and ``files/`` were written by commit ef917ea. Add to them, but never rewrite them: if a
test here fails, a user's script, link or saved file has broken. Every check allows additions.
Only ``internals.py`` names internal modules, so it is the only file that a move should change.
"""
