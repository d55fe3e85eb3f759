"""Chapter 04."""

from __future__ import annotations

from functools import partial
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from .... import datasets, production, style
from ...._common._types import Array
from ...exercises.answers import Answer, Number, Pick
from ...exercises.building import Advice, Function, Plot
from ...exercises.exercise import Exercise


@Exercise.of(
    "4.1",
    hint="MSY is r * K / 4. The production at a biomass B is r * B * (1 - B / K).",
    lesson="At a fifth of K the stock still yields nearly two thirds of MSY. So a fishery can go "
    "on for years at a low level, and steady catches are no proof of a healthy stock.",
)
def schaefer_by_hand() -> dict[str, Answer]:
    stock, B = production.Stock(r=0.3, K=2400), 480
    peak = {
        "That is MSYL, the biomass. The question asks for the yield there.": stock.msyl,
        "That is r times MSYL. At MSYL, crowding has halved the rate.": stock.r * stock.msyl,
    }
    surplus = {
        "That leaves out the crowding, 1 - B / K.": stock.r * B,
        "That is next year's biomass. The surplus is the gain alone.": B + stock.production(B),
    }
    return {"msy": Number(stock.msy, peak), "surplus": Number(stock.production(B), surplus)}


@Exercise.of(
    "4.2",
    hint="The rule asks for B / MSYL * MSY. The cap lets the quota fall no lower than 0.85 times "
    "last year's.",
    lesson="The cap makes the fishery take 21% of the stock where the rule wanted 15%, and it "
    "does so just when the stock is low. That is why a cap adds risk.",
)
def a_capped_quota() -> dict[str, Answer]:
    stock, B, last = production.Stock(r=0.3, K=2400), 800, 200

    def quota(**cap: Any) -> float:
        run = production.simulate(
            stock, harvest_share=stock.F_msy, start_depletion=B / stock.K, years=1, **cap
        )
        return float(run.quota.to_numpy()[0, 0])

    wanted = {
        "That divides by K. The rule divides by MSYL.": B / stock.K * stock.msy,
        "That is the surplus production, which would keep the stock where it is. The rule takes "
        "less, so that it can grow.": stock.production(B),
    }
    allowed = {
        "That is a cut of 40%, and the cap allows only 15%.": quota(),
        "The cap works from last year's quota, not from the one wanted.": 1.15 * quota(),
        "That is the size of the cut. What is left?": 0.15 * last,
    }
    return {
        "wanted": Number(quota(), wanted),
        "allowed": Number(quota(max_change=0.15, last_quota=last), allowed),
    }


@Exercise.of(
    "4.3",
    hint='Make lf.production.Stock(r=0.3, K=1, model="pella_tomlinson", p=0.2) and ask for its '
    "msyl. With K = 1, that is a share of K.",
    lesson="The verdict turns on a shape that the data cannot fix, and 0.42 is itself uncertain "
    "by 0.12. Report the depletion and its interval, and not the verdict alone.",
)
def the_elf_and_the_shape() -> dict[str, Answer]:
    msyl = production.Stock(r=0.3, K=1, model="pella_tomlinson", p=0.2).msyl
    levels = {
        "That is Schaefer's level. Give the model and p.": production.Stock(r=0.3, K=1).msyl,
        "That is Fox's level, for p = 0.": production.Stock(r=0.3, K=1, model="fox").msyl,
    }
    reasons = {
        "yes": "Overexploited means below MSYL. Compare 0.42 with this curve's level, not a half.",
        "no": "The stock is below this curve's MSYL.",
    }
    return {"msyl": Number(msyl, levels), "overexploited": Pick.among(msyl > 0.42, reasons)}


@Exercise.of(
    "4.4",
    hint="Work out the production at 600 t, and compare it with the catch. Then ask what the "
    "production will be in the following year.",
    lesson="A catch is sustainable only at a biomass that can produce it. This one needs 800 t, "
    "and from 600 t it empties the stock.",
)
def below_msy() -> dict[str, Answer]:
    stock = production.Stock(r=0.3, K=2400)
    run = production.simulate(stock, quota=160, start_depletion=600 / stock.K, n=1)
    end = run.biomass.to_numpy()[-1, 0]
    reasons = {
        "recovers": "MSY is what the stock produces at MSYL. How much does it produce at 600 t?",
        "holds steady": "That needs a production equal to the catch. Work it out at 600 t.",
        "collapses": "The production is greater than the catch.",
    }
    fate = "collapses" if end == 0 else "recovers" if end > 600 else "holds steady"
    return {"fate": Pick.among(fate, reasons)}


@Exercise.of(
    "4.5",
    hint="Call lf.production.trade_off with the stock, quota=levels, start_depletion=0.5, "
    "noise=0.1 and rng=1. Read down the column of risks.",
    lesson="The acceptable catch is four fifths of MSY. One step more, still below MSY, raises "
    "the risk from under 5% to 22%. Near MSY a little more catch costs a lot of safety.",
)
def a_safe_catch() -> dict[str, Answer]:
    stock, levels = production.Stock(r=0.2, K=3000), [60, 80, 100, 120, 140]

    def largest(**world: Any) -> float:
        risk = production.trade_off(stock, quota=levels, rng=1, **world)["risk"]
        return float(risk.index[risk <= 0.1].max())

    mistakes = {
        "That is too risky. Did you give both noise and start_depletion?": largest(),
        "That is safe, but a larger catch is safe enough too.": levels[2],
    }
    return {"catch": Number(largest(start_depletion=0.5, noise=0.1), mistakes)}


@Exercise.of(
    "4.6",
    hint="The main species needs F = r / 2, and effort = F / q. That effort puts its own q times "
    "effort on the other species, which settles at 1 - F / r of its K.",
    lesson="The slow grower is the harder of the two to catch, and is still the one in trouble. "
    "What counts is q over r.",
)
def a_slow_grower() -> dict[str, Answer]:
    main, slow = production.Stock(r=0.6, K=1), production.Stock(r=0.15, K=1)
    effort = main.F_msy / 0.02
    efforts = {
        "That is F. Divide it by q.": main.F_msy,
        "That would empty the stock. MSY needs F = r / 2.": main.r / 0.02,
    }
    left = slow.equilibrium_biomass(0.008 * effort)
    shares = {
        "That is the share that is lost. The question asks what is left.": 1 - left,
        "That is the main species. Use the other's q and r.": main.msyl,
    }
    return {"effort": Number(effort, efforts), "depletion": Number(left, shares)}


@Exercise.of(
    "4.7",
    hint='Call lf.production.fit as in the chapter, with 2 * hake["catch"] for the catch. Set its '
    "params beside the chapter's. Which have changed, and which have not?",
    lesson="The catch rates give the shape of the stock's history, and the catches give its size. "
    "If the same share goes unreported every year, the tonnes are wrong but the depletion is "
    "right. If that share changes over the years, both are wrong.",
)
def unreported_hake() -> dict[str, Answer]:
    hake = datasets.load("hake_catch_effort")
    fit = production.fit(hake["year"], 2 * hake["catch"], hake["cpue"], start_depletion=1)
    msy, left = fit.params["msy"], fit.params["depletion"]
    yields = {
        "That is from the reported catches. Double them first.": msy / 2,
        "That halves the catches. The true ones are twice those reported.": msy / 4,
    }
    worse = "Compare your depletion with the chapter's 0.56."
    return {
        "msy": Number(msy, yields),
        "depletion": Number(left, {"That is the share that has gone.": 1 - left}),
        "state": Pick("the same", {"worse": worse, "better": worse}),
    }


@Exercise.of(
    "4.8",
    hint="A day's cost over the price is the catch that pays for the day. The catch rate is in "
    "proportion to the biomass, so that catch over the unfished catch rate is a share of K.",
    lesson="Costs protected this stock only while fish were cheap and hard to find. The fish did "
    "not change at all, yet the point where fishing stops paying fell from above MSYL to well "
    "below it.",
)
def fishing_stops_paying() -> dict[str, Answer]:
    K, unfished, cost = 2400, 60, 300
    today, later = K * cost / 8 / unfished, K * cost / 12.5 / (1.25 * unfished)
    todays = {
        "That is the catch, in kg, that pays for a day. What biomass gives it?": cost / 8,
        "That is the share of K. Give tonnes.": today / K,
    }
    laters = {
        "That allows for the price, but not for the sounders.": 1.25 * later,
        "Sounders raise the catch rate, so fewer fish will pay for a day.": 1.25**2 * later,
    }
    return {
        "today": Number(today, todays),
        "later": Number(later, laters),
        "protected": Pick("no", {"yes": "Compare the later biomass with MSYL, half of K."}),
    }


def _after(start: float, r: Any, K: float, catch: float, years: int, *, slip: str = "") -> Any:
    """The model that the learner builds, with or without a usual slip."""
    B: Any = start
    for _ in range(years - (slip == "short")):
        growing = {"catch first": B - catch, "fixed": start}.get(slip, B)
        B = B + r * growing * (1 if slip == "crowding" else 1 - growing / K) - catch
        B = B if slip == "negative" else np.maximum(B, 0)
    return B


def _right(start: float, r: float, K: float, catch: float, years: int) -> float:
    return float(_after(start, r, K, catch, years))


def _futures() -> Array:
    """The biomass after 20 years, for evenly spread values of r."""
    return np.asarray(_after(600, np.linspace(0.2, 0.4, 2000), 2400, 100, 20))


def _model_plot(ax: Axes) -> None:
    """Most of the simulated stocks end between 1,500 and 2,100 tonnes, to the right of a dashed
    line at MSYL. A low tail of bars stretches all the way down to zero."""
    ax.hist(_futures(), 24, range=(0, 2400), color=style.SKY, ec="white")
    ax.axvline(1200, color=style.GREY, linestyle="--")
    ax.set(xlabel="biomass after 20 years (t)", ylabel="simulated stocks")


@Exercise.of(
    "4.9",
    hint=(
        "Set B = start. Then, in a loop over range(years), add r * B * (1 - B / K) and take away "
        "the catch. B = max(B, 0) keeps it from going under zero.",
        "Call your function once for each r, and keep the results in an array. "
        "np.mean(ends >= 1200) is the share that have recovered.",
        "Give the chance, and say what happens in the worst cases. Run step 2 with a catch of 60 "
        "or 80 t to find a safer plan.",
    ),
    lesson="With the middle value of r the plan looks safe, for the stock reaches 1,820 t. The "
    "danger shows only when every plausible value is tried.",
)
def will_it_recover() -> dict[str, Answer]:
    inputs = [(400, 0.5, 1000, 50, 1), (900, 0.3, 1500, 130, 6), (300, 0.2, 2000, 120, 5)]
    slips = {
        "crowding": "That leaves out the crowding, 1 - B / K.",
        "catch first": "Work out the surplus from the biomass before the catch is taken.",
        "fixed": "That keeps the first year's surplus. Work it out again each year.",
        "short": "That stops a year too soon.",
        "negative": "A biomass cannot be negative. Use max(B, 0) in each year.",
    }
    mistakes = {words: partial(_after, slip=slip) for slip, words in slips.items()}
    chance = float(np.mean(_futures() >= 1200))
    chances = {"That is the chance that it does not recover.": 1 - chance}
    return {
        "biomass_after": Function(_right, inputs, mistakes),
        "chance": Number(chance, chances, 0.04),
        "plot": Plot(_model_plot),
        "advice": Advice(
            "With a catch of 100 t a year, the chance that the stock is back to half of its "
            "unfished size in 20 years is about 76%. There is also about one chance in nine that "
            "it shrinks further, and both figures are hopeful, as they leave out bad years. I "
            "advise 80 t, which raises the chance of recovery to 96%, and a survey to check that "
            "the stock is rising."
        ),
    }
