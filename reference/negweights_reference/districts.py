"""Districts: fixed sets of nodes that hold many arcs and hang by few, at every scale.

Nodes merge into groups, and those into larger ones, as in a multigrid solver. A group's volume is
the number of arc ends at its nodes.
"""

from collections import Counter
from typing import NamedTuple

from negweights_reference.paper.graph import Graph

LEAST_VOLUME_A_CUT_ARC = 4
GROUPS_SAMPLED = 1024


class Group(NamedTuple):
    nodes: list[int]
    volume: int
    links: list[tuple[int, int]]  # another group of its level, and a number of arcs either way


def districts(graph: Graph) -> list[list[int]]:
    """Each comes before those within it. The graph has no loops."""
    links: list[list[tuple[int, int]]] = [[] for _ in range(graph.num_nodes)]
    for tail, head in graph.arcs:
        links[tail].append((head, 1))
        links[head].append((tail, 1))
    level = [Group([node], len(own), own) for node, own in enumerate(links)]
    found: list[list[int]] = []
    while level := _level_above(level):
        found = [group.nodes for group in level if _hangs_by_few(group, graph)] + found
    return found


def _hangs_by_few(group: Group, graph: Graph) -> bool:
    """To shift nearly all nodes is to shift the few others, so the smaller side counts."""
    cut = sum(arcs for _, arcs in group.links)
    return 0 < LEAST_VOLUME_A_CUT_ARC * cut <= min(group.volume, 2 * len(graph.arcs) - group.volume)


def _leaders(level: list[Group]) -> list[int]:
    """A group that nobody has joined joins a neighbour: by many arcs, and to a small volume."""
    leaders, joined = list(range(len(level))), [0] * len(level)
    for own, group in reversed(list(enumerate(level))):
        if joined[own] or not group.links:
            continue
        pulls = {
            other: arcs**2 / (group.volume + level[other].volume + joined[other])
            for other, arcs in _summed(group.links, leaders).items()
        }
        leaders[own] = max(sorted(pulls), key=pulls.__getitem__)
        joined[leaders[own]] += group.volume
    return leaders


def _level_above(level: list[Group]) -> list[Group]:
    """Empty if merging leaves most links, as on a random graph, which has no districts to find."""
    numbers: dict[int, int] = {}
    group_of = [numbers.setdefault(leader, len(numbers)) for leader in _leaders(level)]
    members: list[list[Group]] = [[] for _ in numbers]
    for number, group in zip(group_of, level, strict=True):
        members[number].append(group)

    merged = []
    for number, own in enumerate(members):
        links = _summed([link for group in own for link in group.links], group_of)
        del links[number]
        nodes = [node for group in own for node in group.nodes]
        merged.append(Group(nodes, sum(group.volume for group in own), list(links.items())))

    sample = range(0, len(merged), 1 + len(merged) // GROUPS_SAMPLED)
    before = sum(len(group.links) for number in sample for group in members[number])
    after = sum(len(merged[number].links) for number in sample)
    return merged if 8 * after < 7 * before else []


def _summed(links: list[tuple[int, int]], keys: list[int]) -> Counter[int]:
    sums: Counter[int] = Counter()
    for other, arcs in links:
        sums[keys[other]] += arcs
    return sums
