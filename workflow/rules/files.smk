# A rule's outputs are fixed, but each study has tables, figures and pages of its own, and some of their names depend
# on its results. These rules let any of them be a target, or the input of your own rule. Each waits for the step that
# writes the file. If that step has not just run, the file was forced with -f, and they run the step again.
UNLESS_JUST_WRITTEN = "test {output:q} -ot {input.step:q} || "


rule:
    name:
        "aggregate.table"
    input:
        unpack(file_inputs("tables")),
    output:
        update(STUDY / "{file}"),
    wildcard_constraints:
        study=inputs.any_study(),
        file=r"(?!figure_)[^/]+\.(?:csv|parquet)",
    localrule: True
    params:
        folder=str(STUDY),
        script=lambda wildcards: script(inputs.schedule.kind_of(wildcards.study).rule).format(),
    shell:
        UNLESS_JUST_WRITTEN + "{params.script} {input.spec:q} {params.folder:q} {input.shards:q}"


rule:
    name:
        "plot.figure"
    input:
        unpack(file_inputs("figures")),
    output:
        report(
            update(str(STUDY / "{file}")),
            caption="../report/figure.rst",
            category="{study}",
            labels=lambda wildcards, params: {"figure": params.words["title"]},
        ),
    wildcard_constraints:
        study=inputs.any_study(),
        file=r"figures/[^/]+\.(?:png|svg|pdf)",
    localrule: True
    params:
        folder=str(STUDY),
        words=lambda wildcards: inputs.figure_words(wildcards.study, wildcards.file),
    shell:
        UNLESS_JUST_WRITTEN + script("plot") + " {input.spec:q} {params.folder:q}"


rule:
    name:
        "plot.data"
    input:
        unpack(file_inputs("figures")),
    output:
        update(STUDY / "{file}"),
    wildcard_constraints:
        study=inputs.any_study(),
        file=r"figure_[^/]+\.csv|thumbnail\.png",
    localrule: True
    params:
        folder=str(STUDY),
    shell:
        UNLESS_JUST_WRITTEN + script("plot") + " {input.spec:q} {params.folder:q}"


rule:
    name:
        "report.page"
    input:
        unpack(file_inputs("report")),
    output:
        update(RESULTS / "{file}"),
    wildcard_constraints:
        file=r"(?!index\.html$).+\.html",
    localrule: True
    params:
        folder=str(RESULTS),
    shell:
        script("report") + " {input.spec:q} {params.folder:q}"
