"""ELEFAN's restructuring and score as their rules are stated, a bin and a cohort at a time."""

import math
from itertools import groupby


def restructure(counts, window):
    """One sample's scores."""
    occupied = [index for index, count in enumerate(counts) if count]
    if not occupied:
        return [0.0] * len(counts)
    kept, half = list(counts[occupied[0] : occupied[-1] + 1]), window // 2
    padded = [0] * half + kept + [0] * half
    windows = [padded[index : index + window] for index in range(len(kept))]
    ratios = [count / (sum(near) / window) if count else 0 for count, near in zip(kept, windows, strict=True)]
    scores = [round(ratio / (sum(ratios) / len(ratios)) - 1, 13) for ratio in ratios]
    scores = [score / 2 ** near.count(0) if score > 0 else score for score, near in zip(scores, windows, strict=True)]
    scores[-1] = max(scores[-1], 0)
    if len(scores) > 1 and scores[-2] < 0:
        scores[-2] /= 2
    positive, negative = sum(s for s in scores if s > 0), -sum(s for s in scores if s < 0)
    scores = [0 if abs(s + 1) < 1e-8 else s * positive / negative if s < 0 else s for s in scores]
    return [0.0] * occupied[0] + scores + [0.0] * (len(counts) - 1 - occupied[-1])


def restructure_all(table, window):
    return [restructure(counts, window) for counts in table.counts.T.tolist()]


def rn(table, samples, linf, k, anchor, amplitude=0.0, winter_point=0.0, max_age=None):
    """`samples` are those of `restructure_all`."""
    max_age = max_age or math.ceil(math.log(20) / k)
    lowest_edge = float(table.mid_lengths[0]) - table.bin_width / 2
    explained = available = 0.0
    for time, scores in zip(table.times.tolist(), samples, strict=True):
        hits = []
        for year in range(math.floor(time - max_age) - 1, math.floor(time) + 1):
            if 0 < (age := time - year - anchor) <= max_age:
                swing = math.sin(math.tau * (time - winter_point)) - math.sin(math.tau * (anchor - winter_point))
                length = linf * (1 - math.exp(-k * (age - amplitude / math.tau * swing)))
                if 0 <= (hit := math.floor((length - lowest_edge) / table.bin_width)) < len(scores):
                    hits.append(hit)
        explained += sum(scores[hit] for hit in hits if scores[hit] <= 0)
        for positive, run in groupby(enumerate(scores), key=lambda item: item[1] > 0):
            if positive:
                peak = dict(run)
                available += max(peak.values())
                on_peak = [peak[hit] for hit in hits if hit in peak]
                explained += max(peak.values()) if len(on_peak) > 1 else sum(on_peak)
    return 10 ** (explained / available) / 10
