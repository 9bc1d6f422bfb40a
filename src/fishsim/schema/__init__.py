"""The pydantic models that say what a config may contain, and the base classes of designs, analyses and figures.

The package also describes an experiment's tables (`Shape`, `Scope`, `Layout`) and samples ranges and distributions. The
shipped kinds are in `fishsim.designs`, `fishsim.analyses` and `fishsim.figures`.
"""
