QUOTED = [
    "by hand, Z = 0.59",
    "without dividing, Z = 0.39",
    "Z 0.5929 0.01641 0.5407 0.6451",
    "mean 40.07 cm, Z = 0.59",
    "Z = 4.19 a year",
    "has under 5 fish",
    "from 14 cm: Z = 3.57",
    "Z 4.195 0.3015 3.42 4.97",
    "M = 1.4: half are selected at 12.6 cm",
    "The ogive has reached only 71% in the class from 13",
    "by hand, Z = 3.84",
    "regression: the 95% interval held the true Z in 52%",
    "bootstrap: the 95% interval held the true Z in 96%",
    "Z 3.163 0.07233 3.021 3.305",
    "delta 5: mean 32.5 cm, Z = 0.99",
    "linf 49.68 1.297",
    "linf 57.32 98.97",
]

EXPLORED = [
    ("choose_the_classes", (10, 20), "Z = 3.28"),
    ("choose_the_classes", (15, 18), "interval of 0.00 to 16.63"),
    ("choose_the_classes", (13, 21), "Z = 3.61"),
    ("choose_the_classes", (13, 18), "Z = 3.19"),
    ("choose_the_classes", (14, 20), "Z = 4.43"),
    ("lengths_that_mislead", (80, 0, 100), "catch curve gives 0.77"),
    ("lengths_that_mislead", (70, 0.15, 100), "gives 0.58, and the mean length gives 0.51"),
    ("lengths_that_mislead", (70, 0, 40), "gives 0.88, and the mean length gives 0.85"),
]

WRONG = {
    "15.1": ({"years": 0.744, "Z": 0.903}, "Divide each by the years"),
    "15.2": ({"mean": 53.7, "Z": 1.595}, "Use the midpoints"),
    "15.3": ({"F": 0.9}, "That is Z"),
    "15.4": ({"linf": 100, "Z": 2.0}, "Multiply by k"),
    "15.5": ({"bias": "right"}, "these fish differ"),
    "15.6": ({"target": 60, "next_year": "at"}, "steady state"),
    "15.7": ({"length_Z": lambda lower, count, linf, k: k}, "gave 0.5. It should"),
}
