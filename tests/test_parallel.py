from concurrent.futures import ThreadPoolExecutor
from operator import methodcaller

import numpy as np
import pytest

import linefish as lf
from linefish._common._parallel import replicate


def draws(n=250, rng=1, workers=1):
    return replicate(methodcaller("random"), n, rng=rng, workers=workers, label="Test")


def test_the_numbers_do_not_depend_on_the_split():
    alone = draws()
    assert len(set(alone)) == 250
    assert draws(workers=2) == alone
    assert draws(n=7) == alone[:7]
    with ThreadPoolExecutor(3) as pool:
        assert draws(workers=pool.map) == alone
        assert draws(workers=lambda f, items: [pool.submit(f, item) for item in items]) == alone


def test_a_generator_moves_on_and_a_seed_does_not():
    rng = np.random.default_rng(1)
    assert draws(rng=rng) == draws(rng=1) != draws(rng=rng)


@pytest.mark.parametrize("workers", [0, -2, 1.5, "two", None, lambda f, items: []])
def test_bad_workers_are_refused(workers):
    with pytest.raises(lf.DataError, match="workers must"):
        draws(workers=workers)
