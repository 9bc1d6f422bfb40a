"""Toy models whose optima are known exactly."""

from fishsim.models import Model


def field(x=0.5, y=0.5, boats: int = 1, gear="net", shift=0.0):
    bonus = {"net": 0, "line": 1, "trap": 0.5}[gear]
    hill = bonus - (x - 0.3 - shift) ** 2 - (boats - 7) ** 2 / 100
    return {"total": x + y, "radius": x * x + y * y, "hill": hill, "near": x * x + y, "far": (1 - x) ** 2 + y}


FIELD = Model.from_function(field, outcomes=list(field()))
