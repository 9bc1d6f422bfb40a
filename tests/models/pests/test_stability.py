"""Equilibria and their stability."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.optimize import root

import fishsim
from fishsim.models.pests import MODEL
from fishsim.models.pests.stability import analyse, characteristic_polynomial, ranked_eigenvalues
from tests.models.helpers import note_codes
from tests.models.pests import plain_pests as plain

POPULATIONS = ["mites", "mealybugs", "mite_enemies", "mealybug_enemies"]
# Equations 24 and 26 of the paper.
PRINTED_MATRIX = np.array(
    [
        [0.153, -0.116, 0, 0],
        [-0.17, 0.102, 0, 0],
        [0.00072, 0, -0.00017, -0.0085],
        [0, 0.00059, -0.0085, -0.00017],
    ]
)
PRINTED_POLYNOMIAL = [2.97117605e-7, 0.0000170176205, -0.0042729211, -0.25466, 1]


@pytest.fixture(scope="module")
def printed():
    return fishsim.simulate("pests", reading="printed", control="constant", release_rate=(0.5, 0.6))


def stability(controls, reading="release", **rates):
    named = {plain.NAMES[symbol]: rate for symbol, rate in rates.items()}
    return analyse(MODEL.parameters(reading=reading, control="constant", release_rate=controls, horizon=1, **named))


def points(result):
    """The true equilibria, a row each."""
    return np.column_stack([result.tables["equilibria"][name] for name in POPULATIONS])[1:]


def verdicts(result):
    return dict(zip(result.tables["equilibria"]["state"], result.tables["equilibria"]["verdict"], strict=True))


def at_papers_point(result, table):
    return result.tables[table].query("state == 'paper'")


def test_the_printed_matrix_has_the_printed_eigenvalues_and_polynomial():
    eigenvalues = ranked_eigenvalues(PRINTED_MATRIX)
    assert eigenvalues == pytest.approx([0.2702243847, 0.00833, -0.00867, -0.0152243847], abs=1e-10)
    assert characteristic_polynomial(eigenvalues) == pytest.approx(PRINTED_POLYNOMIAL, rel=1e-8)


def test_the_jacobian_at_the_papers_point_rounds_to_the_printed_matrix(printed):
    matrix = at_papers_point(printed, "jacobian").pivot(index="row", columns="column", values="entry").to_numpy()
    assert np.vstack([matrix[:2].round(3), matrix[2:].round(5)]) == pytest.approx(PRINTED_MATRIX, abs=1e-15)
    eigenvalues = at_papers_point(printed, "eigenvalues")
    assert eigenvalues["rank"].tolist() == [1, 2, 3, 4]
    assert eigenvalues["real"].tolist() == pytest.approx([0.2702572435, 0.00833, -0.00867, -0.0151772435], abs=1e-10)
    assert (eigenvalues.imaginary == 0).all()
    polynomial = at_papers_point(printed, "polynomial")
    assert (polynomial.coefficient * 0.3**polynomial.power).sum() == pytest.approx(
        np.linalg.det(0.3 * np.eye(4) - matrix)
    )


def test_the_papers_point_is_not_an_equilibrium(printed):
    row = at_papers_point(printed, "equilibria").iloc[0]
    assert row[POPULATIONS].tolist() == pytest.approx([0, 0, 0.5 * 0.17, 0.6 * 0.116])
    change = plain.change(row[POPULATIONS], (0.5, 0.6), "printed")
    assert change == pytest.approx([0, 0, -0.0856, -0.0703], abs=5e-5)
    assert row.residual == pytest.approx(-change[2])
    assert (row.verdict, row.is_equilibrium, row.stable, row.non_negative) == ("not an equilibrium", 0, 0, 1)


def test_the_printed_system_has_three_equilibria_all_unstable_and_negative(printed):
    found = printed.tables["equilibria"].set_index("state").drop("paper")
    assert found.loc["pest_free", POPULATIONS].tolist() == pytest.approx([0, 0, -7.99, -9.84], abs=5e-3)
    for name, expected in {
        "negative_mite_enemies": [-0.554, -18.375, -18.386, 0.554],
        "negative_mealybug_enemies": [-10.480, -0.463, 0.824, -18.656],
    }.items():
        assert found.loc[name, POPULATIONS].tolist() == pytest.approx(expected, abs=5e-4)
    assert set(found.verdict) == {"unstable"}
    assert not found.non_negative.any()
    assert found.residual.max() < 1e-14
    outcomes = printed.runs.iloc[0]
    assert (outcomes.equilibrium_count, outcomes.stable_equilibria, outcomes.pest_free_stable) == (3, 0, 0)
    assert outcomes.pest_free_growth == found.largest_real_part["pest_free"]


@pytest.mark.parametrize("mite_multiple", [0, 0.999, 1.001, 500])
@pytest.mark.parametrize("mealybug_multiple", [0, 0.999, 1.001, 500])
def test_release_keeps_pests_out_exactly_above_the_threshold(mite_multiple, mealybug_multiple):
    c, d, alpha1, alpha2 = 0.00017, 0.0004, 0.2, 0.3
    u1, u2 = mite_multiple * c / alpha1, mealybug_multiple * d / alpha2
    result = stability((u1, u2), d=d, alpha2=alpha2)
    assert result.outcomes["pest_free_stable"] == (mite_multiple > 1 and mealybug_multiple > 1)
    growth = max(0.17 * (1 - mite_multiple), 0.116 * (1 - mealybug_multiple), -c, -d)
    assert result.outcomes["pest_free_growth"] == pytest.approx(growth)
    assert points(result)[0] == pytest.approx([0, 0, u1 * 0.17 / c, u2 * 0.116 / d])
    # Any release damps a pair's cycles, so there is one stable state unless a pair gets none.
    assert result.outcomes["stable_equilibria"] == (u1 > 0 and u2 > 0)


def test_at_the_threshold_two_equilibria_merge_into_a_marginal_one():
    result = stability((0.00017 / 0.2, 1))
    assert verdicts(result) == {"paper": "not an equilibrium", "pest_free": "marginal", "mealybugs_only": "unstable"}
    assert (result.outcomes["equilibrium_count"], result.outcomes["pest_free_stable"]) == (2, 0)


def test_without_control_the_pairs_cycle_at_lotka_and_volterras_frequency():
    result = fishsim.simulate("pests", control="none")
    assert result.tables["equilibria"].set_index("state").verdict["coexistence"] == "marginal"
    frequencies = result.tables["eigenvalues"].query("state == 'coexistence'").imaginary.abs()
    assert sorted(frequencies) == pytest.approx(np.sqrt(0.00017 * np.array([0.116, 0.116, 0.17, 0.17])))


def test_without_control_the_printed_system_has_a_line_of_equilibria():
    assert plain.change([3 * 0.116, 3 * 0.17, 0, 0], (0, 0), "printed") == pytest.approx(0)
    result = stability(0, "printed")
    assert result.outcomes["equilibrium_count"] is None
    assert note_codes(result) == ["line_of_equilibria"]
    assert points(result) == pytest.approx(np.array([[0, 0, 0, 0], [-0.98, -0.98, 0.27, -0.27]]))


def test_singular_enemy_equations_give_no_pest_free_state_or_a_line_of_them():
    singular = {"c": 0.0085, "d": 0.0085}
    none = stability((0.5, 0.6), "printed", **singular)
    assert (none.outcomes["equilibrium_count"], none.outcomes["pest_free_growth"], none.notes) == (2, None, [])
    line = stability((0.116, 0.17), "printed", **singular)
    assert (line.outcomes["equilibrium_count"], line.outcomes["pest_free_stable"]) == (None, None)
    assert note_codes(line) == ["line_of_equilibria"]


@pytest.mark.parametrize("reading", ["release", "printed"])
@pytest.mark.parametrize("seed", range(3))
def test_a_numerical_search_finds_the_same_equilibria_and_jacobians(reading, seed):
    generator = np.random.default_rng(seed)
    rates = dict(zip(plain.NAMES, generator.uniform(0.1, 1, 8), strict=True))
    controls = tuple(generator.uniform(0.1, 1, 2))
    result = stability(controls, reading, **rates)

    def change(state):
        return plain.change(state, controls, reading, rates)

    searched = [root(change, start, tol=1e-12) for start in generator.standard_cauchy((150, 4)) * 3]
    roots = np.array([search.x for search in searched if np.abs(search.fun).max() < 1e-10])
    gaps = np.abs(roots[:, None] - points(result)).max(axis=2)
    assert gaps.min(axis=1).max() < 1e-6, "the search found one that the algebra missed"
    assert gaps.min(axis=0).max() < 1e-6, "the algebra gave one that the search could not find"
    for point, matrix in zip(points(result), result.tables["jacobian"]["entry"].reshape(-1, 4, 4)[1:], strict=True):
        differences = np.column_stack([(change(point + nudge) - change(point - nudge)) / 2 for nudge in np.eye(4)])
        assert matrix == pytest.approx(differences, abs=1e-10)


@pytest.mark.filterwarnings("error")
@settings(max_examples=100)
@given(
    st.sampled_from(["release", "printed"]),
    st.tuples(st.floats(0, 1), st.floats(0, 1)),
    st.dictionaries(st.sampled_from(list(plain.NAMES)), st.floats(-9, 2).map(lambda power: max(10**power, 1e-9))),
)
def test_any_allowed_rates_give_finite_tables_of_true_equilibria(reading, controls, rates):
    result = stability(controls, reading, **rates)
    assert result.tables["equilibria"]["is_equilibrium"][1:].all()
    for name, table in MODEL.tables.items():
        assert all(np.isfinite(result.tables[name][column]).all() for column in table.values)
