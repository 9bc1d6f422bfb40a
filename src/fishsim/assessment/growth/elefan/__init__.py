"""ELEFAN (Pauly & David 1981), which finds the growth curve that passes through most peaks in the samples.

`restructuring` turns counts into peaks and troughs, `scoring` measures how much of the peaks a curve explains,
`evolution` searches among curves, `fitting` returns the best, and `surface` scores a grid of Linf and K.
"""
