"""Turns a project's YAML files and a command's overrides into one checked tree.

Start at `loading.load_config`, which returns a `checked_config.Config`. It takes these steps:

1. Read. `project` finds the files, `documents` reads them, and `overrides` and `grammar` parse the overrides.
2. Compose. `tree_builder` makes a `tree.Tree` of the parts that `composition` has Hydra compose, with the options that
   `group_overrides` choose. `defaults_lists` gathers the files for Hydra, and `hydra_calls` calls it. `merging` has
   the one merge, and `traced_values` remembers each value's file and line. `model_files` finds edited defaults.
3. Override. `value_overrides` sets and removes values, and `sweeps` adds axes to the designs.
4. Resolve. `interpolation` resolves each `${...}`, after which the `group_values` have served their purpose.
5. Complete. `dependencies` links studies that read each other's results, `rows` reads the CSV files that they name,
   `coercion` fits values of unclear type to the schemas, and `papers` reads the published claims.

Once the config is loaded, `assessment_groups` splits the assessments with `by`, and `catalogue` lists the targets.
"""
