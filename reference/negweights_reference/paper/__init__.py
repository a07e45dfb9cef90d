"""The model and the chains of Geis et al., "Efficient Uniform Negative Edge Weights" (ESA 2026).

Our potential p is minus the paper's phi, so an arc's reduced weight is w + p[tail] - p[head].

Read in this order:
- the model: graph, domain, components, bellman_ford, enumeration, rejection;
- the chains: streams, law, starts, edge_chain;
- their searches: potential, dijkstra, bidirectional.
"""
