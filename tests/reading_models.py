"""Models that each come by the number 1 in another way, with a change that makes it 2."""

import pandas as pd

MODEL = """\
import functools, glob, importlib, os, subprocess
from pathlib import Path
from fishsim.models import Model, Outcome, Parameters, Run
{top}
class Settings(Parameters):
    x: float = 0
    {field}
def simulate(p, streams):
    return Run({{"y": float({value})}})
MODEL = Model(name="{name}", parameters=Settings, simulate=simulate, outcomes={{"y": Outcome("Y")}},
              seconds=lambda p: 0.001, {options})
"""
READ = "Path('{name}.txt').read_text()"
CAT = "subprocess.check_output(['cat', '{name}.txt'])"
PANDAS = "import pandas as pd"
PARQUET = "pd.read_parquet({})['value'][0]"
WAYS = {
    "at_import": {"top": f"VALUE = {READ}", "value": "VALUE"},
    "in_a_run": {"value": READ},
    "once_in_a_run": {"top": f"load = functools.cache(lambda: {READ})", "value": "load()"},
    "as_a_default": {"field": f"rate: float = float({READ})", "value": "p.rate"},
    "outside_the_project": {"value": "Path('../outside.txt').read_text()", "file": "../outside.txt"},
    "through_a_helper": {
        "top": "from reader import VALUE",
        "value": "VALUE",
        "others": {"models/reader.py": "VALUE = open('through_a_helper.txt').read()"},
    },
    "from_an_init": {
        "top": "import package.rates",
        "value": "package.VALUE",
        "file": "models/package/__init__.py",
        "others": {"models/package/rates.py": ""},
    },
    "from_the_project": {"top": "from lib.rates import VALUE", "value": "VALUE", "file": "lib/rates.py"},
    "imported_in_a_run": {"value": "importlib.import_module('late').VALUE", "file": "models/late.py"},
    "by_a_pattern": {"value": "len(glob.glob('surveys/*.csv'))", "file": "surveys/{value}.csv"},
    "by_a_listing": {"value": "len(list(Path('hauls').iterdir()))", "file": "hauls/{value}.csv"},
    "declared": {"value": CAT, "options": "files=['decl*.txt']"},
    "declared_at_import": {"top": f"VALUE = {CAT}", "value": "VALUE", "options": "files=['{name}.txt']"},
    "as_text": {"field": "data: str = '{name}.txt'", "value": "subprocess.check_output(['cat', p.data])"},
    "as_a_path": {"field": "data: Path = Path('{name}.txt')", "value": "subprocess.check_output(['cat', p.data])"},
    "as_parquet": {"top": PANDAS, "value": PARQUET.format("'{name}.parquet'"), "file": "as_parquet.parquet"},
    "parquet_at_import": {
        "top": f"{PANDAS}\nDATA = Path(__file__).parent.parent / 'data'\nVALUE = "
        + PARQUET.format("DATA / 'x.parquet'"),
        "value": "VALUE",
        "file": "data/x.parquet",
    },
    "as_a_data_set": {"top": PANDAS, "value": PARQUET.format("'tows'"), "file": "tows/year=2020/part.parquet"},
    "by_a_program": {"value": CAT},
    "if_it_exists": {
        "top": "VALUE = 1 + Path('flag2').exists()",
        "value": "VALUE",
        "file": "flag{value}",
    },
}


def write_model(scratch, name):
    """Returns the change."""
    way = WAYS[name]
    parts = {part: way.get(part, "").replace("{name}", name) for part in ("top", "field", "value", "options")}
    scratch.write(f"models/{name}.py", MODEL.format(name=name, **parts))
    for path, text in way.get("others", {}).items():
        scratch.write(path, text)

    def write(value):
        file = way.get("file", f"{name}.txt").format(value=value)
        if file.endswith(".parquet"):
            scratch.write(file, pd.DataFrame({"value": [value]}).to_parquet())
        else:
            scratch.write(file, f"VALUE = {value}" if file.endswith(".py") else str(value))

    write(1)
    return lambda: write(2)
