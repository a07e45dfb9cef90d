"""Stress tests of shortest-path solvers."""
