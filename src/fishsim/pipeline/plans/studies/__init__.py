"""The kinds of study, a module each, named as the kind's config group is.

A module sets `KIND`, a `StudyKind`, and defines `freeze(freezer, name)`, which plans one study.
"""
