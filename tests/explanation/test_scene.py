"""The geometry of drawings."""

from itertools import combinations

import pytest

from explanation.lessons import AWKWARD, FORTY_ITEMS, build, example, ring, tangle
from reallocation import load
from reallocation.explanation.boxes import Box
from reallocation.explanation.labels import clipped, columns, heading
from reallocation.explanation.layout import centres
from reallocation.explanation.scene import scene_of
from reallocation.explanation.subject import subject_of

INSTANCES = {
    "trap": example("trap"),
    "components": example("deadlock"),
    "parallel": tangle(2, 12),
    "12 items": tangle(6, 12),
    "40 items": tangle(14, 40),
    "crowded": load(FORTY_ITEMS),
    "names": ring(len(AWKWARD), AWKWARD),
    "vast": build({"A": 10**15, "B": 0}, "xAB"),
}


@pytest.fixture(scope="module", params=INSTANCES)
def drawn(request):
    subject = subject_of(INSTANCES[request.param])
    return subject.network, scene_of(subject, centres)


def test_boxes_do_not_overlap(drawn):
    for (p, a), (q, b) in combinations(drawn[1].boxes, 2):
        apart = p - q
        assert 2 * abs(apart.real) > a.width + b.width or 2 * abs(apart.imag) > a.height + b.height


def test_an_arrow_runs_from_just_outside_its_source_to_just_outside_its_target(drawn):
    network, scene = drawn
    for curve, source, target in zip(scene.curves, network.source, network.target, strict=True):
        for end, box in (curve.start, scene.boxes[source]), (curve.end, scene.boxes[target]):
            assert box.covers(end, 6)
            assert not box.covers(end, 0)


def test_parallel_edges_are_apart(drawn):
    network, scene = drawn
    ends = [{network.source[edge], network.target[edge]} for edge in network.edges]
    for e, f in combinations(network.edges, 2):
        assert ends[e] != ends[f] or abs(scene.curves[e].at(0.5) - scene.curves[f].at(0.5)) > 20


def test_a_vast_capacity_draws_a_few_places():
    scene = scene_of(subject_of(INSTANCES["vast"]), centres)
    assert [len(placed.box.places) for placed in scene.boxes] == [4, 0]


def test_clipping_keeps_both_ends_and_counts_wide_characters_twice():
    assert clipped("hypervisor-eu-west-0017", 12) == "hyperv…-0017"
    assert clipped("東京第一物流センター", 9) == "東京…ター"
    assert all(columns(line) <= 28 for name in AWKWARD for line in heading(name))


@pytest.mark.parametrize(
    "lines",
    [
        ["central store ", "number one"],
        ["Kristiansandsfjorden"],
        ["Old ", "Kristiansandsfjorden"],
        ["Distribution Centre ", "Northamptonshire"],
        ["hypervisor-", "eu-west-0017"],
        ["東京第一物", "流センター"],
    ],
)
def test_a_name_breaks_only_between_words(lines):
    assert heading("".join(lines)) == lines


def test_the_pointers_flag_is_clear_of_every_arrowhead(drawn):
    network, scene = drawn
    for vertex in network.vertices:
        middle = scene.flag_points[vertex] + (14j if scene.flag_is_below(vertex) else -14j)
        assert not any(Box([], 64, 28, []).covers(c.end - middle, 8) for c in scene.curves)
