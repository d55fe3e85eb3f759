QUOTED = [
    "decline 0.600, standard error 0.120",
    "decline 0.5996 0.1203 0.3479 0.8513",
    "for years at a time",
    "msy 236.4 47.61",
    "depletion 0.2822 0.2747 2.231e-05 0.9156",
    "msy 125.2 4.459 115.5 133.2",
    "depletion 0.5577",
    "The decline runs from 5% to 23%",
    "26% of the trips caught no kob",
    "decline 0.6087 0.04621 0.5089 0.7086",
]

EXPLORED = [
    ("fishing_down", (20, 0.4), "The true MSY is 100 t. The line says 131 t"),
    ("fishing_down", (10, 0.2), "says 208 t"),
    ("fishing_down", (100, 0.8), "says 104 t"),
    ("hidden_decline", (0.5, 0), "falls by 75%. The catch rate falls by 50%"),
    ("hidden_decline", (1, 3), "rate falls by 55%"),
    ("hidden_decline", (1, 4), "rate falls by 45%"),
    ("hidden_decline", (0.7, 2), "rate falls by 44%"),
]

WRONG = {
    "5.1": ({"proportional": 12.7, "majority": 14}, "Scale it up"),
    "5.2": ({"decline": 0.711, "beyond": "yes", "depletion": 0.199}, "two single years"),
    "5.3": ({"decline": 0.299}, "blank days"),
    "5.4": ({"in_use": 330}, "pools the zones"),
    "5.5": ({"N0": 1042, "bias": "too low"}, "number caught"),
    "5.6": ({"hyperstable": 0.455, "better_tackle": 0.717}, "way back"),
}
