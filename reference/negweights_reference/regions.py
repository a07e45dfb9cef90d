"""An order of the nodes in which a part of the graph that k arcs enter is at most k stretches."""

from negweights_reference.paper.graph import Graph


def tour(graph: Graph) -> list[int]:
    """Depth first through the breadth-first tree from node 0, which reaches all nodes."""
    successors: list[list[int]] = [[] for _ in range(graph.num_nodes)]
    for tail, head in graph.arcs:
        successors[tail].append(head)
    queue = [0]
    children: dict[int, list[int]] = {0: []}
    for node in queue:
        for head in successors[node]:
            if head not in children:
                children[node].append(head)
                children[head] = []
                queue.append(head)
    order, stack = [], [0]
    while stack:
        order.append(stack.pop())
        stack += reversed(children[order[-1]])
    return order
