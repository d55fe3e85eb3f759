QUOTED = [
    "linf 16.0 cm, k 0.237, SS 310.4",
    "SS 310.4; checks that need a look: ['normality']",
    "t0 -2.865 0.4283",
    "by hand 1.135 cm, by the library 1.135 cm",
    "age_at_12_cm 2.948 0.06",
    "wait_from_9_cm 2.342",
    "s.e. 0.25 by trip: length at age 4 is 37.1 cm, s.e. 0.55",
    "F(1, 6) = 0.379, p = 0.56",
    "linf 98.33 74.26 0.01603 255",
    "k 0.08115 0.006711",
    "k = 0.0896",
]

EXPLORED = [
    ("growth_by_eye", (16, 0.24), "0.0% above"),
    ("growth_by_eye", (20, 0.14), "1.2% above"),
    ("biased_sample", (30, 35), "k = 0.0604 (s.e. 0.015), t0 = -6.48"),
]

WRONG = {
    "3.1": ({"length_at_5": 23.8, "age_at_40": 7.81}, "leaves out t0"),
    "3.2": ({"se": 0.0384}, "single fish"),
    "3.3": ({"age": 7.76, "se": 0.2}, "additive"),
    "3.4": ({"F": 4.94, "rejected": "yes"}, "p-value below 0.05"),
    "3.5": ({"mass": 31.6}, "That is the length"),
    "3.6": ({"most_precise": "k"}, "flat valley"),
}
