"""What a Kobe plot draws."""

import fishsim


def test_a_kobe_plot_pairs_two_series_at_each_time_of_each_point(scratch):
    def fishery(rate=1.0):
        return {"catch": rate, "stock": [3 / rate, 2 / rate, 1 / rate], "pressure": [0.1, rate, 2 * rate]}

    results = fishsim.run_experiment(
        {
            "question": "Where?",
            "model": fishsim.models.Model.from_function(fishery, outcomes=["catch"], series=["stock", "pressure"]),
            "design": {"kind": "grid", "axes": {"rate": [0.5, 2]}},
            "figures": {"f": {"kind": "kobe", "x": "stock", "y": "pressure", "start": 1}},
        },
        project=scratch.folder,
    )
    paths = {axes.get_title(): axes.lines[0].get_xydata().tolist() for axes in results.figure("f").axes}
    assert paths == {"Rate: 0.5": [[4, 0.5], [2, 1]], "Rate: 2": [[1, 2], [0.5, 4]]}
