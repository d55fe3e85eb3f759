"""Butterworth et al. (1989), chapter VII: 402 of 5,111 tagged elf came back."""

import pytest

import linefish as lf


def test_f_from_the_recovery_rate(compare):
    F = lf.tagging.rates(5111, 402, M=0.4).params["F"]
    assert round(F, 2) == 0.10
    compare.same("Chapter VII: $F$ from the share returned", "0.1", F)


def test_tag_loss_emigration_and_the_annual_f(compare):
    fit = lf.tagging.rates(5111, 402, M=0.4, mean_return_days=36, tag_loss_days=145)
    compare.same("Chapter VII: $Z$ from the time to return", "10.1", fit.Z)
    compare.same("Chapter VII: ${}$ with tag loss", "0.8 6.4", fit.params[["F", "E"]], each="FE")
    assert round(lf.mortality.catch_equation(1, F=0.8, M=0.4 + 6.4), 2) == 0.11
    result, why = "Chapter VII: % removed a year", "The rounded $F$ and $E$ give it."
    compare.differs(result, "11", 100 * fit.removed, kind="rounding", why=why, right="10.5")
    assert round(fit.params["annual_F"], 3) == 0.135
    result = "Chapter VII: the elf's annual $F$ from tags"
    compare.same(result, "0.14", fit.params["annual_F"], headline=True)


def test_appendix_xi_holds_when_the_tags_are_followed_to_the_end():
    fit = lf.tagging.rates(1000, 100, M=0.2, mean_return_days=400, years=40)
    assert pytest.approx(365 / 400) == fit.Z
