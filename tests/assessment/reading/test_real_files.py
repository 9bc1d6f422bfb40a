"""Files as agencies and researchers keep them. They are not ours to ship, and lie beside the checkout."""

import numpy as np
import pytest

from fishsim.assessment import read_lengths


@pytest.mark.parametrize(
    ("name", "total", "samples", "code", "words"),
    [
        ("ssdl_lengths.csv", 34_160, 28, "", ""),
        ("dlm_cobia.csv", 1_398, 31, "", ""),
        ("bd_lenfreqM.xlsx", 1_500, 8, "months_without_year", ""),
        ("fsa_InchLake1.csv", 4_894, 2, "pooled_groups", "10 species"),
        ("fsa_RuffeSLRH92.csv", 738, 39, "", ""),
        ("ices_freqGad.csv", 288_802_338.6, 4, "", ""),
        ("ph_gears.csv", 17_360, 56, "", ""),
    ],
)
def test_real_files_give_their_known_totals(shared, name, total, samples, code, words):
    table = read_lengths(shared / "lengths" / "real" / name)
    assert (table.total, table.samples) == (pytest.approx(total, abs=0.1), samples)
    assert [(note.code, words in note) for note in table.warnings] == ([(code, True)] if code else [])


def test_real_tables_are_read_cell_for_cell(shared):
    paths = sorted((shared / "lengths" / "data").iterdir())
    assert paths
    for path in paths:
        expected, table = np.loadtxt(path, delimiter=",", skiprows=1), read_lengths(path)
        assert table.mid_lengths.tolist() == expected[:, 0].tolist()
        assert table.counts.tolist() == expected[:, 1:].tolist()
        assert table.sample_names == path.read_text().splitlines()[0].split(",")[1:]


@pytest.mark.parametrize(
    ("name", "lines_above", "options"),
    [
        ("elefanR_ragged_tabs.dat", 1, {"date_order": "dmy"}),
        ("elefanR_unit_line_dmy.csv", 2, {}),
        ("lbspr_LFreq_MultiYr.csv", 0, {}),
        ("lbspr_LFreq_MultiYrHead.csv", 1, {}),
    ],
)
def test_real_layouts_are_read_cell_for_cell(shared, name, lines_above, options):
    path = shared / "lengths" / "layouts" / name
    expected = np.loadtxt(path.read_text().replace(",", " ").splitlines()[lines_above:])
    table = read_lengths(path, **options)
    assert table.mid_lengths.tolist() == expected[:, 0].tolist()
    assert table.counts.tolist() == expected[:, 1:].tolist()


def test_real_raw_lengths_keep_every_fish(shared):
    path = shared / "lengths" / "layouts" / "lbspr_LRaw_MultiYrHead.csv"
    measured = np.isfinite(np.genfromtxt(path, delimiter=",", skip_header=1)).sum(axis=0)
    assert read_lengths(path).counts.sum(axis=0).tolist() == measured.tolist()
