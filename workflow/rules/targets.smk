# Each model and each study is a target, and so is a study's folder.
for name, target in target_rules(inputs.overview, RESULTS).items():

    rule:
        name:
            name
        input:
            lambda wildcards, target=target: inputs.of_target(target),


# Snakemake matches paths as text, and would take a result's absolute path for some other file that needs no update.
if other_spelling(RESULTS):

    rule:
        name:
            "results.alias"
        input:
            lambda wildcards: inputs.usual_path(wildcards.file),
        output:
            Path(other_spelling(RESULTS), "{file}"),


if hasattr(rules, "report"):
    inputs.refuse_prefix(rules.report.output[0])
