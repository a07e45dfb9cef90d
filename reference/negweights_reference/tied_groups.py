"""Groups of nodes that arcs of little play tie together, so that none can move far alone.

Nodes are joined along the arcs of least play first, as in Kruskal's method, two bits to a level.
Each group that a level leaves has less play inside than across its cut. Nodes that have no play
between them only ever move as one, which contracts them. The groups depend on the bounds and the
tree alone, and shifts change neither.
"""

from collections.abc import Collection, Sequence

from negweights_reference.paper.graph import Graph
from negweights_reference.paper.law import Values
from negweights_reference.plays import range_play


def tied_groups(
    graph: Graph, values: Sequence[Values], plays: Sequence[int], tree: Collection[int]
) -> list[set[int]]:
    """Each comes before those within it. `plays` are those of the cycles.

    A node that hangs by a narrow tree arc is a group too, as its own move is too long for that arc.
    """
    narrow = {arc: range_play(values[arc]) for arc in tree}
    narrow = {arc: play for arc, play in narrow.items() if play + 1 < plays[arc]}
    hanging = {graph.arcs[arc][1] for arc, play in narrow.items() if play > 0}
    levels = [(narrow.get(arc, play) + 1) // 2 for arc, play in enumerate(plays)]

    made = [{node} for node in range(graph.num_nodes)]
    made_at: dict[int, int] = {}
    group_of, chosen = list(range(graph.num_nodes)), []
    for arc in sorted(range(len(levels)), key=levels.__getitem__):
        one, other = (group_of[node] for node in graph.arcs[arc])
        if one == other:
            continue
        level = levels[arc]
        for part in (one, other):
            if level > 0 and (part in hanging or made_at.get(part, level) < level):
                chosen.append(part)
        made_at[len(made)] = level
        made.append(made[one] | made[other])
        for node in made[-1]:
            group_of[node] = len(made) - 1
    return [made[group] for group in sorted(chosen, reverse=True)]
