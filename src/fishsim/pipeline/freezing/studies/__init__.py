"""A module for each kind of study, whose `freeze(freezer, name)` plans one."""

from fishsim.pipeline.freezing.studies import assessment, experiment

FREEZE_BY_KIND = {"experiment": experiment.freeze, "assessment": assessment.freeze}
