"""Biological control of two cassava pests by their natural enemies (Aderinto, Ibiwoye, Oke & Jimoh 2021)."""

from fishsim.models import Model, Outcome, Preset, Quantity, Run, Streams, Table
from fishsim.models.pests.parameters import PestParameters


def _simulate(parameters: PestParameters, streams: Streams) -> Run:
    from fishsim.models.pests.dynamics import run

    return run(parameters)


def _seconds(parameters: PestParameters) -> float:
    """Estimate one run's time. The solver's steps follow the control grid, or the horizon if that grid is coarse."""
    steps = parameters.intervals + parameters.horizon
    return 3e-5 * steps if parameters.control == "optimal" else 1e-3 + 4e-6 * steps


_POPULATIONS = {
    "mites": Quantity("Mites", description="M1: green spider mites."),
    "mealybugs": Quantity("Mealybugs", description="M2: cassava mealybugs."),
    "mite_enemies": Quantity("Enemies of mites", description="T1: predatory mites."),
    "mealybug_enemies": Quantity("Enemies of mealybugs", description="T2: parasitoid wasps."),
}
_STATE = {"state": Quantity("State", description="An equilibrium by name, or 'paper' for (0, 0, u1 a, u2 b).")}
_GROWTH = "per unit time"


def _adjoint(population: str) -> Quantity:
    return Quantity(f"Adjoint of {population}", description=f"What one more of the {population} adds to the cost.")


def _lower_is_better(label: str, description: str) -> Outcome:
    return Outcome(label, description=description, better="lower")


MODEL = Model(
    name="pests",
    description="Two cassava pests and their natural enemies, under no, constant or optimal release of enemies.",
    parameters=PestParameters,
    simulate=_simulate,
    stochastic=False,
    seconds=_seconds,
    megabytes=lambda parameters: 0.002 * parameters.intervals,
    outcomes={
        "cost": _lower_is_better("Total cost", "J: the cost of pests and of control, over both pairs."),
        "pest_burden": _lower_is_better("Pest burden", "The integral of M1 + M2."),
        "release_effort": _lower_is_better("Release effort", "The integral of u1^2 + u2^2."),
        "cost_of_pests": _lower_is_better("Cost of pests", "The pest burden times pest_cost."),
        "cost_of_control": _lower_is_better("Cost of control", "The release effort times control_cost."),
        "mite_pair_cost": _lower_is_better("Cost for mites", "The cost of the mites and of their control."),
        "mealybug_pair_cost": _lower_is_better("Cost for mealybugs", "The cost of the mealybugs and of their control."),
        "peak_pests": _lower_is_better("Peak pests", "The largest M1 + M2."),
        "final_pests": _lower_is_better("Final pests", "M1 + M2 at the horizon."),
        "enemies_released": Outcome(
            "Enemies released", description="The integral of u1 a + u2 b, which the printed reading removes instead."
        ),
        "time_above_injury": _lower_is_better("Time above the injury level", "How long M1 + M2 exceeds injury_level."),
        "stopped_at": Outcome(
            "Time at which the run stopped",
            description="When a population was driven through zero; missing if none was.",
        ),
        "equilibrium_count": Outcome(
            "Equilibria",
            description="Real equilibria, negative ones too. Missing under optimal control, or if they form a line.",
        ),
        "stable_equilibria": Outcome(
            "Stable equilibria", description="How many equilibria are stable. Missing under optimal control."
        ),
        "pest_free_growth": Outcome(
            "Growth away from the pest-free state",
            _GROWTH,
            "The largest real part of the eigenvalues at the pest-free equilibrium. Missing under optimal control.",
            better="lower",
        ),
        "pest_free_stable": Outcome(
            "Pest-free state is stable",
            description="Whether all those eigenvalues have negative real parts. Missing under optimal control.",
            better="higher",
            binary=True,
        ),
    },
    series=Table(
        keys={"time": Quantity("Time")},
        values={
            **_POPULATIONS,
            "mite_control": Quantity("Control of mites", description="u1, from 0 to 1."),
            "mealybug_control": Quantity("Control of mealybugs", description="u2, from 0 to 1."),
            "mite_adjoint": _adjoint("mites"),
            "mealybug_adjoint": _adjoint("mealybugs"),
            "mite_enemy_adjoint": _adjoint("enemies of mites"),
            "mealybug_enemy_adjoint": _adjoint("enemies of mealybugs"),
        },
    ),
    tables={
        "equilibria": Table(
            keys={
                **_STATE,
                "verdict": Quantity("Verdict", description="Stable, unstable, marginal, or not an equilibrium."),
            },
            values={
                **_POPULATIONS,
                "residual": Quantity("Residual", _GROWTH, "The largest rate of change there, in absolute value."),
                "largest_real_part": Quantity("Largest real part", _GROWTH, "Among the Jacobian's eigenvalues."),
                "stable": Quantity("Stable", description="1 for a stable equilibrium, else 0."),
                "non_negative": Quantity("Non-negative", description="1 if no population is negative, else 0."),
                "is_equilibrium": Quantity("Is an equilibrium", description="1 if nothing changes there, else 0."),
            },
            description="Every isolated equilibrium under no or constant control, and the paper's claimed one.",
        ),
        "jacobian": Table(
            keys={**_STATE, "row": Quantity("Row"), "column": Quantity("Column")},
            values={"entry": Quantity("Entry", _GROWTH)},
            description="The Jacobian at each state, with rows and columns in the order M1, M2, T1, T2.",
        ),
        "eigenvalues": Table(
            keys={**_STATE, "rank": Quantity("Rank")},
            values={"real": Quantity("Real part", _GROWTH), "imaginary": Quantity("Imaginary part", _GROWTH)},
            description="The Jacobian's eigenvalues at each state, by falling real part.",
        ),
        "polynomial": Table(
            keys={**_STATE, "power": Quantity("Power")},
            values={"coefficient": Quantity("Coefficient")},
            description="The Jacobian's characteristic polynomial at each state.",
        ),
    },
    cases={
        "release": Preset(
            {"reading": "release"}, "control adds enemies", "The model that the paper's prose describes."
        ),
        "printed": Preset(
            {"reading": "printed"},
            "equations as printed",
            "The paper's equation 5, in which control removes natural enemies.",
        ),
        "optimal": Preset(
            {"control": "optimal"}, "optimal release", "Enemies are released so as to minimise the cost."
        ),
        "none": Preset({"control": "none"}, "no control", "No enemies are released."),
        "constant": Preset({"control": "constant"}, "constant release", "Enemies are released at a fixed rate."),
    },
)
