from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, initialize, invariant, rule

from differential.cases import graphs, mixed_domains, seeds
from effort import examples
from negweights._sampling.engine import Moves
from negweights._sampling.options import RULES, SEARCHES
from negweights_reference.paper.bellman_ford import is_consistent
from negweights_reference.paper.bidirectional import bidirectional_update
from negweights_reference.paper.components import cyclic_arcs
from negweights_reference.paper.dijkstra import dijkstra_update
from negweights_reference.paper.domain import Domain
from negweights_reference.paper.potential import is_feasible
from twins import engine_of, package_graph


class CorePotential(RuleBasedStateMachine):
    """Any mix of the core's moves leaves its own potential feasible."""

    @initialize(data=st.data(), graph=graphs, search=st.sampled_from(list(SEARCHES)))
    def begin(self, data, graph, search):
        self.graph, self.domain = graph, data.draw(mixed_domains(graph))
        self.engine = engine_of(package_graph(graph), self.domain, search)
        self.chain = self.engine.new_chain()
        self.restart("uniform", 0)

    @rule(
        start=st.sampled_from(["uniform", "max", "valley", "gentle valley"]),
        seed=seeds,
    )
    def restart(self, start, seed):
        self.chain.restart(start, seed)
        self.chain.draw_direct_arcs(seed)

    @rule(name=st.sampled_from(list(RULES)))
    def steps(self, name):
        for _ in range(5):
            self.chain.run(Moves(rule=name, steps=1).to_core(), 1, False, None)
            self.the_potential_proves_consistency()

    @rule(heights=st.booleans(), sweep=st.booleans(), reverse=st.booleans())
    def round(self, heights, sweep, reverse):
        self.chain.run(Moves(heights, sweep).to_core(), 1, reverse, None)

    @invariant()
    def the_potential_proves_consistency(self):
        weights, values = self.chain.weights().tolist(), Domain(*self.engine.law.grid.intervals)
        potential = dict(zip(self.engine.layout.input_node, self.chain.potential(), strict=True))
        for arc in cyclic_arcs(self.graph):
            tail, head = self.graph.arcs[arc]
            assert weights[arc] + potential[tail] - potential[head] >= 0
        assert all(weight in values for weight in weights)
        assert is_consistent(self.graph, weights)


class ReferencePotential(RuleBasedStateMachine):
    """The paper's two searches decide as Bellman-Ford does, and repair the potential."""

    @initialize(graph=graphs.filter(lambda graph: graph.arcs))
    def begin(self, graph):
        self.graph = graph
        self.weights, self.potential = [3] * len(graph.arcs), [0] * graph.num_nodes

    @rule(data=st.data(), update=st.sampled_from([dijkstra_update, bidirectional_update]))
    def propose(self, data, update):
        arc = data.draw(st.integers(0, len(self.weights) - 1))
        weight = data.draw(st.integers(-6, 6))
        proposed = [*self.weights[:arc], weight, *self.weights[arc + 1 :]]
        repaired = update(self.graph, self.weights, self.potential, arc, weight)
        assert (repaired is not None) == is_consistent(self.graph, proposed)
        if repaired is not None:
            self.weights, self.potential = proposed, repaired
            assert is_feasible(self.graph, self.weights, self.potential)


TestCorePotential = CorePotential.TestCase
TestCorePotential.settings = examples(80, stateful_step_count=15)
TestReferencePotential = ReferencePotential.TestCase
