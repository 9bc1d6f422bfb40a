"""Which paths are found in a user's source, without running it."""

import pytest

from fishsim.tracking.source_paths import paths_in_source
from tests.scratch import Scratch

HELPER = "from pathlib import Path\nROOT = Path(__file__).resolve().parents[1]\nDATA = ROOT / 'data'"
SOURCES = {
    "pd.read_parquet('counts.parquet')": {"counts.parquet"},
    "x = 2 * total('catch.nc') / 3": {"catch.nc"},
    "f(Path(__file__).parent / 'in' / 'x.parquet')": {"models/in/x.parquet"},
    "f(Path(__file__).with_name('x.nc'), Path(__file__).with_suffix('.R'))": {"models/x.nc", "models/river.R"},
    "HERE = os.path.dirname(os.path.abspath(__file__))\nf(os.path.join(HERE, '..', '..', 'x.nc'))": {"../x.nc"},
    "from places import DATA\nf(DATA / 'x.nc')": {"data/x.nc"},
    "import places\nf(places.DATA.joinpath('x.nc'))": {"data/x.nc"},
    "f(f'data/{river}.parquet', 'y/%d.nc' % year, 'z/{}.nc'.format(a))": {"data/*.parquet", "y/*.nc", "z/*.nc"},
    "for name in ('a', 'b'):\n    f('data/' + name + '.nc')": {"data/a.nc", "data/b.nc"},
    "pd.read_parquet(f'{river}.parquet')": set(),
    "pd.read_parquet('data')": {"data"},
    "pd.read_parquet('my counts.parquet')": {"my counts.parquet"},
    "Path('flag').exists() or os.path.isfile('other')": {"flag", "other"},
    "Model(files=['results/fit/runs.parquet', 'tables/*'])": {"results/fit/runs.parquet", "tables/*"},
    "f('/srv/data/x.nc')": {"/srv/data/x.nc"},
    "os.chdir('work')\nf('x.nc')": {"x.nc", "work/x.nc"},
    "f('data', 'models', '.', '..', 't/year', 'See fig.1', 'https://x.org/a.csv', '0.5'); os.path.exists('.')": set(),
    "'''notes.txt'''\nopen('a.csv', 'w'); t.to_parquet('b.parquet'); write_table(t, 'c.parquet'); f('d.log')": set(),
    "while Path('busy.txt').exists():\n    pass": set(),
    "for _ in range(9):\n    if os.path.exists('go'):\n        break\n    time.sleep(1)": set(),
    "def is_busy():\n    return Path('busy').exists()\nwhile is_busy():\n    pass": set(),
    "pd.read_parquet(f'/tmp/{a}'); open(f'data/{a}'); pd.read_parquet(f'tows/{a}')": {"tows/*"},
    "def make():\n    t.to_parquet('x.parquet')\npd.read_parquet('x.parquet')": {"x.parquet"},
    "def get(study):\n    return pd.read_parquet(Path('results') / study / 'runs.parquet')\nget('fit')": {
        "results/fit/runs.parquet",
        "results/*/runs.parquet",
    },
    "path = path + path\nf(path / path)": set(),
}


@pytest.mark.parametrize("source", SOURCES)
def test_the_inputs_are_found_and_nothing_else(tmp_path, source):
    project = Scratch(tmp_path)
    project.write("data/x.csv", "")
    project.write("models/places.py", HELPER)
    assert paths_in_source(project.write("models/river.py", source)) == SOURCES[source]


@pytest.mark.parametrize(
    ("scripts", "inputs"),
    [
        (
            {"run.sh": "# see old.csv\ncat logs/catch.txt config/flow.csv > out.csv"},
            {"logs/catch.txt", "config/flow.csv"},
        ),
        (
            {"run.sh": "Rscript fit.R", "fit.R": 'x <- read.csv("tows.csv")\nwrite.csv(x, "out.csv")'},
            {"fit.R", "tows.csv"},
        ),
        (
            {"run.sh": "python sim.py", "sim.py": "import rates", "rates.py": "pd.read_parquet('a.parquet')"},
            {"sim.py", "rates.py", "a.parquet"},
        ),
        ({"run.sh": "python2 old.py; sh run.sh", "old.py": "print 1"}, {"old.py"}),
    ],
)
def test_the_scripts_that_a_model_names_are_its_source_too(tmp_path, scripts, inputs):
    project = Scratch(tmp_path)
    for name, text in scripts.items():
        project.write(name, text)
    assert paths_in_source(project.write("models/river.py", "subprocess.run(['sh', 'run.sh'])")) == {"run.sh", *inputs}
