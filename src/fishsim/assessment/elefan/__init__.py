"""ELEFAN (Pauly & David 1981): the growth curve that passes through most peaks in the samples.

`restructuring` turns counts into peaks, `scoring` says how much of them a curve explains, `search` tries curves,
`fitting` gives the best, and `surface` scores a grid around it.
"""
