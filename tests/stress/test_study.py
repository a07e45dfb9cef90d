"""The experiment on solvers, at its tiny size."""

import csv
import shutil

import networkx as nx
import pytest

import negweights as nw
from negweights._paths import shortest_paths
from proofs_checks.experiments import solvers
from proofs_checks.experiments.solver_costs import Program


@pytest.mark.slow
def test_the_study_writes_data_a_table_and_a_figure(tmp_path, capsys):
    nx.write_edgelist(nx.circular_ladder_graph(20), roads := tmp_path / "roads.txt", data=False)
    program = ["--program", "echo", "splib", "echo Number of scans: 72"]
    assert (
        solvers.main(["--size", "tiny", "--roads", str(roads), "--out", str(tmp_path), *program])
        == 0
    )
    assert "| scans a node | echo | 2.0 / 2.0 / 2.0 |" in capsys.readouterr().out
    assert (tmp_path / "solvers.png").read_bytes().startswith(b"\x89PNG")
    rows = list(csv.DictReader((tmp_path / "solvers.csv").read_text().splitlines()))
    assert {row["graph"] for row in rows} == {"GNP", "RHG", "grid", "roads"}
    ours = [(row["scans"], row["depth"]) for row in rows if row["solver"] == "negweights"]
    assert ours[0::3] == ours[1::3] != ours[2::3]  # a potential changes no comparison


@pytest.mark.skipif(not shutil.which("echo"), reason="needs echo")
@pytest.mark.parametrize(
    ("right", "wrong"), [("0 -3", "0 3"), ("Sum of distances: -3", "Sum of distances: 3")]
)
def test_a_program_with_a_wrong_answer_is_not_timed(right, wrong):
    truth = shortest_paths(nw.Graph([0], [1], weights=[-3]), 0)
    assert Program.of("it", "dimacs", f"echo {right}").cost(truth).cpu_seconds >= 0
    with pytest.raises(ValueError, match="it gives a wrong answer"):
        Program.of("it", "dimacs", f"echo {wrong}").cost(truth)
