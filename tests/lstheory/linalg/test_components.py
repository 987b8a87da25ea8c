"""Principal components, against the covariance matrix."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

import lstheory as ls

DATA = np.random.default_rng(0).standard_normal((4, 4)) @ np.random.default_rng(1).uniform(size=(4, 30))


@pytest.mark.parametrize("rank", range(5))
@pytest.mark.parametrize("centre", [True, False])
def test_the_directions_are_the_leading_eigenvectors_of_the_covariance(rank, centre):
    found = ls.principal_components(DATA, rank, centre)
    covariance = np.cov(DATA, bias=True) if centre else DATA @ DATA.T / 30
    variances, lost = np.linalg.eigvalsh(covariance)[::-1], DATA - found.approximation
    assert_allclose(found.mean, centre * DATA.mean(axis=1))
    assert_allclose(found.variances, variances)
    assert_allclose(covariance @ found.directions, found.directions * variances[:rank], atol=1e-13)
    assert_allclose(found.scores @ found.scores.T / 30, np.diag(variances[:rank]), atol=1e-13)
    assert_allclose(found.share_kept, variances[:rank].sum() / variances.sum())
    assert_allclose([found.error, found.spectral_error], [np.linalg.norm(lost), np.linalg.norm(lost, 2)], atol=1e-13)
    assert ("of the variance" in repr(found)) == centre


def test_by_default_nothing_is_lost_even_with_few_samples():
    assert_allclose(ls.principal_components(DATA.T).approximation, DATA.T)


def test_the_order_of_the_samples_does_not_turn_the_directions():
    assert_allclose(ls.principal_components(-DATA[:, ::-1]).directions, ls.principal_components(DATA).directions)


def test_constant_data_have_no_variance():
    found = ls.principal_components(np.full((2, 7), 0.1), 1)
    assert not found.variances.any()
    assert found.share_kept == 1


@pytest.mark.parametrize(("data", "rank", "cause"), [(DATA, 5, "from 0 to 4"), (DATA, 1.5, "whole"), ([], 0, "empty")])
def test_refusals(data, rank, cause):
    with pytest.raises(ls.LinearSystemError, match=cause):
        ls.principal_components(data, rank)
