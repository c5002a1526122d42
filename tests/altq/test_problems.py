"""The variants of the problem set."""

from support import STORED_BY_88FF9D2, read_csv

from altq import problems


def test_a_variant_is_the_one_that_was_released():
    (row,) = read_csv(STORED_BY_88FF9D2 / "homework/key/answers.csv")
    m = problems.variant("Student A", "spring")
    assert all(getattr(m, name) == float(row[name]) for name in list(row)[2:11])


def test_every_variant_shows_the_effect():
    variants = [problems.variant(f"Student {i}") for i in range(40)]
    assert len(set(variants)) == 40
    assert problems.variant("student  0") == variants[0] != problems.variant("Student 0", "spring")
    assert problems.variant("Student 0", taken=variants) not in variants
    for m in variants:
        best = m.replace(gamma=problems.answers(m)["best_gamma"]).equilibrium().throughput
        assert best > 1.01 * max(
            m.replace(**{x: 0}).equilibrium().throughput for x in ("theta", "zeta")
        )
        assert 0 < m.equilibrium().q < 1 and m.n_e < m.n_s
