"""The families of instances. Each builds a graph of `n` nodes around one kind of mistake."""

from negweights._instances.building import GraphBuilder

# A wrap of 32 bits is aimed at only if that takes no more arcs, and nodes times arcs, than this.
_WHIRL_ARCS, _WHIRL_WORK = 11_000, 5e6


def independent(builder: GraphBuilder, n: int) -> None:
    """Weights drawn without regard to cycles, most of them raised so that many graphs have none."""
    random, raised = builder.random, builder.random.choice([0, 0, 0.3, 0.7])
    builder.add_nodes(n - 1)
    loops = random.random() < 0.25
    for _ in range(random.randint(n - 1, random.choice([2, 3, 5]) * n)):
        tail, head, weight = random.randrange(n), random.randrange(n), builder.weight()
        if tail != head or loops:
            builder.force(tail, head, abs(weight) if random.random() < raised else weight)


def around_a_tree(builder: GraphBuilder, n: int) -> None:
    builder.scatter(builder.tree(0, n - 1), builder.random.randint(0, n + 3))


def deep_path(builder: GraphBuilder, n: int, shortcuts: bool = False) -> None:
    nodes = builder.path(0, builder.weights(n - 1))
    builder.scatter(nodes, n // 2 * shortcuts, least_slack=1)


def extreme_path(builder: GraphBuilder, n: int, sign: int) -> None:
    builder.path(0, [builder.values.high if sign > 0 else builder.values.low] * (n - 1))


def extreme_ring(builder: GraphBuilder, n: int) -> None:
    """A queue needs n laps to notice it, in which sums fall to n * n times the least weight."""
    extreme_path(builder, n, sign=-1)
    builder.force(n - 1, 0, builder.values.low)


def there_and_back(builder: GraphBuilder, n: int) -> None:
    """Distances go to one extreme and return, so that the last ones look harmless."""
    ends = builder.random.sample([builder.values.low, builder.values.high], 2)
    builder.path(0, [ends[2 * place >= n] for place in range(1, n)])


def hub(builder: GraphBuilder, n: int) -> None:
    """The source leads to all, and all to one node, each by a shorter way than the one before."""
    spokes = [builder.grow(0, builder.weight()) for _ in range(n - 2)]
    if n > 1:
        sink = builder.grow(
            min(spokes, key=builder.heights.__getitem__, default=0), builder.values.low
        )
        best = builder.arcs.pop()
        for spoke in sorted(spokes, key=builder.heights.__getitem__, reverse=True):
            if spoke != best[0]:
                builder.link(spoke, sink, 1)
        builder.arcs.append(best)


def ladder(builder: GraphBuilder, n: int, watchers: int = 0) -> None:
    """A queue that holds the rungs from last to first scans rung k in k passes.

    Each of those scans improves a watcher, so it improves far more often than there are nodes.
    """
    watchers = min(watchers, n - 1)
    rungs = builder.path(0, [builder.values.low] * (n - 1 - watchers))
    for rung in rungs[:1:-1]:
        builder.force(0, rung, builder.values.high)
    builder.arcs = builder.arcs[1:] + builder.arcs[:1]
    for watcher in builder.add_nodes(watchers):
        for rung in rungs:
            builder.force(rung, watcher, builder.values.low + rung)


def broom(builder: GraphBuilder, n: int) -> None:
    """Each step of a path improves one node, and with it a third of the graph."""
    handle = builder.path(0, [builder.values.low] * (2 * n // 3 - (n > 1)))
    if len(handle) < n:
        (knot,) = builder.add_nodes(1)
        for node in handle:
            builder.force(node, knot, builder.weight() // 4)
        for bristle in builder.add_nodes(n - len(handle) - 1):
            builder.force(knot, bristle, builder.weight())


def doubling(builder: GraphBuilder, n: int) -> None:
    """Detours that each gain more than all later ones: a stack or a heap takes every subset."""
    node, levels = 0, min((n - 1) // 2, 10, max(1, -builder.values.low).bit_length())
    for level in reversed(range(levels)):
        side = builder.grow(node, level + 1)
        after = builder.grow(side, -level - 1 - 2**level)
        builder.force(node, after, 0)
        node = after
    builder.path(node, builder.weights(n - len(builder.nodes)))


def detours(builder: GraphBuilder, n: int) -> None:
    """A row of detours, each of which gains as much as all later ones, behind a bad first guess.

    D'Esopo-Pape, small-label-first and Dijkstra that lets a node return try every subset of them.
    """
    values = builder.values
    levels = min(max(0, n - 2) // 2, max(1, -values.low - 1).bit_length() - 1)
    row = builder.add_nodes(min(n - 1, 2 * levels + 1))
    for node in reversed(row):
        builder.force(0, node, values.high if node > 1 else 0)
    for level, node in enumerate(row[:-1:2]):
        builder.force(node, node + 1, 0)
        builder.force(node, node + 2, -1)
        builder.force(node + 1, node + 2, -1 - 2 ** (levels - level))
    builder.path(len(row), builder.weights(n - len(builder.nodes)))


def acyclic(builder: GraphBuilder, n: int, complete: bool = False) -> None:
    """If complete, arcs that skip more nodes are worse by ever more."""
    random = builder.random
    builder.add_nodes(n - 1)
    for head in range(1, n):
        nearby = range(max(0, head - 6), head)
        for tail in range(head) if complete else random.sample(nearby, min(head, 2)):
            convex = builder.values.low // 2 + (head - tail) ** 2
            builder.force(tail, head, convex if complete else builder.weight())


def hardly_negative(builder: GraphBuilder, n: int) -> None:
    """One negative arc, without which Dijkstra's algorithm would be right."""
    nodes = [0]
    while len(nodes) < n - 3:
        nodes.append(builder.grow(builder.random.choice(nodes), abs(builder.weight())))
    for _ in nodes[1:]:
        tail, head = builder.random.sample(nodes, 2)
        builder.force(tail, head, abs(builder.weight()))
    if len(rest := builder.add_nodes(n - len(nodes))) == 3:
        far, near, beyond = rest
        builder.force(nodes[-1], near, 1)
        builder.force(near, beyond, 0)
        builder.force(nodes[-1], far, 2)
        builder.force(far, near, -2)


def level(builder: GraphBuilder, n: int, weight: int | None = None) -> None:
    """Every cycle weighs 0, and every path is shortest."""
    nodes = builder.tree(0, n - 1) if weight is None else builder.path(0, [weight] * (n - 1))
    for node in nodes[1:]:
        builder.link(node, builder.random.choice(nodes[max(0, node - 4) : node]))


def equal_paths(builder: GraphBuilder, n: int) -> None:
    """No cycle, and all ways to a node weigh the same, though by different sums."""
    for node in builder.tree(0, n - 1)[2:]:
        builder.link(builder.random.randrange(max(0, node - 4), node), node)


def ring(builder: GraphBuilder, n: int, total: int, shape: str = "random") -> None:
    """One cycle through all nodes."""
    values = builder.values
    hill = [values.high if 2 * place < n else values.low for place in range(n)]
    weights = {"flat": [0] * n, "hill": hill}.get(shape) or builder.weights(n)
    nodes = builder.cycle(0, weights, total)
    builder.scatter(nodes, n // 2 * (shape == "chords"), least_slack=1)


def lollipop(builder: GraphBuilder, n: int, total: int, before: float, after: float) -> None:
    """A cycle, with these shares of the other nodes on a path to it and on one away from it."""
    length = min(n, builder.random.choice([1, 2, 2, 3, 5]))
    length += int((n - length) * (1 - before - after))
    lead = round((n - length) * before / (before + after))
    nodes = builder.cycle(
        builder.path(0, builder.weights(lead))[-1], builder.weights(length), total
    )
    builder.path(builder.random.choice(nodes), builder.weights(n - length - lead))


def parallel(builder: GraphBuilder, n: int, negative: bool = False) -> None:
    """Heavier copies come before and after an arc. If negative, one copy closes a cycle."""
    random = builder.random
    nodes = builder.tree(0, n - 1)
    tree, builder.arcs = builder.arcs, []
    for tail, head, weight in tree:
        copies = random.choice([0, 0, 1, 2] if n > 30 else [0, 1, 2, 3, n + 2])
        before = random.choice([0, copies, copies // 2])
        for slack in range(before, 0, -1):
            builder.link(tail, head, slack)
        builder.arcs.append((tail, head, weight))
        for _ in range(copies - before):
            builder.link(tail, head, builder.slack())
    for node in random.sample(nodes, 1 + n // 8):
        builder.link(node, node, builder.slack())
    if negative:
        tail, head, weight = random.choice([*tree, (0, 0, 0)])
        for slack in random.sample([-1, 0, 1], 3):
            builder.force(head, tail, slack - weight)


def negative_loop(builder: GraphBuilder, n: int) -> None:
    nodes = builder.tree(0, n - 1)
    node = builder.random.choice([0, nodes[-1], builder.random.choice(nodes)])
    builder.force(node, node, builder.random.choice([-1, builder.values.low]))


def unreached(builder: GraphBuilder, n: int, total: int | None = None) -> None:
    """A part that leads into the reached one but not back, with a cycle of this weight."""
    random = builder.random
    reached = builder.tree(0, random.choice([0, n // 3, n // 3, max(0, n - 3)]))
    lone = random.randint(0, 2)
    if (count := n - len(reached) - lone) > 0:
        (root,) = builder.add_nodes(1)
        if total is None:
            hidden = builder.path(root, [builder.values.low] * (count - 1))
        else:
            length = random.choice([min(count, 1), min(count, 2), count])
            hidden = builder.cycle(root, builder.weights(length), total)
            hidden += builder.tree(root, count - length)[1:]
        for _ in range(random.choice([0, 1, 3])):
            builder.force(random.choice(hidden), random.choice(reached), builder.values.low)
    builder.add_nodes(n - len(builder.nodes))


def beads(builder: GraphBuilder, n: int, total: int) -> None:
    """Many strong components in a row. A random one weighs `total`, and the others 0 or 1."""
    random, node, special = builder.random, 0, builder.random.randrange(n)
    while True:
        length = min(random.randint(2, 5), n - node)
        weight = total if node <= special < node + length else random.randint(0, 1)
        nodes = builder.cycle(node, builder.weights(length), weight)
        if len(builder.nodes) == n:
            return
        node = builder.grow(random.choice(nodes), builder.weight())


def overlapping(builder: GraphBuilder, n: int) -> None:
    """Arcs back along a path, each one step too light, among others that fit exactly."""
    random = builder.random
    builder.path(0, builder.weights(n - 1))
    for _ in range(2 + n // 4):
        head, tail = sorted((random.randrange(n), random.randrange(n)))
        weight = builder.heights[head] - builder.heights[tail] - (random.random() < 0.7)
        if tail != head and builder.values.least_from(weight) == weight:
            builder.force(tail, head, weight)
    builder.scatter(builder.nodes, 1 + n // 8)


def tangled(builder: GraphBuilder, n: int) -> None:
    """Ties everywhere: cycles of weight 0 beside those that a few lowered arcs make negative."""
    random = builder.random
    builder.tree(0, n - 1)
    for _ in range(random.randint(n, 3 * n) * (n > 1)):
        tail, head = random.sample(builder.nodes, 2)
        builder.link(tail, head, random.random() < 0.3)
    for place in random.sample(range(len(builder.arcs)), min(n - 1, random.randint(1, 3))):
        tail, head, weight = builder.arcs[place]
        builder.arcs[place] = tail, head, builder.values.near(weight - 1)


def residual(builder: GraphBuilder, n: int, optimal: bool = False) -> None:
    """As in a flow algorithm, most arcs have a reverse of the opposite weight."""
    random, nodes = builder.random, builder.tree(0, n - 1)
    count = random.randint(n // 2, n) * (n > 1)
    if optimal:
        builder.scatter(nodes, count)
    for _ in range(count * (not optimal)):
        tail, head = random.sample(nodes, 2)
        builder.force(
            tail, head, builder.heights[head] - builder.heights[tail] + random.randint(-1, 1)
        )
    for tail, head, weight in list(builder.arcs):
        if random.random() < 0.9:
            if optimal:
                builder.link(head, tail)
            else:
                builder.force(head, tail, -weight)


def plunging(builder: GraphBuilder, n: int) -> None:
    """Every arc is as light as can be, so that distances fall fast enough to overflow."""
    nodes = builder.path(0, [builder.values.low] * (n - 1))
    for node in nodes[::-2]:
        builder.force(node, builder.random.randint(0, node), builder.values.low)


def whirl(builder: GraphBuilder, n: int) -> None:
    """Arcs to and fro between two nodes, so many that n - 1 passes take a sum below -2^31."""
    low, other = builder.values.low, min(1, n - 1)
    count = 2 + int(1.1 * 2**31) // (max(1, n - 1) * max(1, -low))
    if count > _WHIRL_ARCS or count * n > _WHIRL_WORK:
        count = 2 * n
    builder.add_nodes(n - 1)
    builder.arcs += [(0, other, low), (other, 0, low)] * (count // 2)
