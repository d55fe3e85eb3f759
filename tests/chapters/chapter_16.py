QUOTED = [
    "by hand: 0.18, from 0.098 to 0.330 the factor is 1.84 library: 0.18, from 0.098 to 0.330",
    "31 of 314 fish reached 12",
    "ceiling by hand: 0.31 by the library: 0.31",
    "Pauly by hand 0.207, by the library 0.207",
    "Hamel and Cope 0.18 0.0558 0.09804 0.3305",
    "The estimates run from 0.12 to 0.22",
    "M = 0.67, q = 0.0041",
    "by hand: M = 0.601, q = 0.00985 Paloheimo: M = 0.601, q = 0.00985",
    "Beverton and Holt: M = 0.600, q = 0.01000",
    "M 0.5821 0.06156 0.4516 0.7126",
    "M 0.4: intercept 0.068, correlation 0.984, 154 million",
    "M 0.8: intercept -0.039, correlation 0.989, 939 million",
    "true: 0.3 rising to 0.9 0.99 0.00 0.00 -0.15",
    "0.2 at all ages 0.94 -0.16 -0.16 -0.32",
    "0.6 at all ages 0.96 -0.15 -0.15 -0.25",
    "0.9 falling to 0.3 0.91 -0.29 -0.29 -0.36",
    "M 0.2: intercept 0.13, correlation 0.95 M 0.3: intercept 0.02, correlation 0.96",
    "M 0.10: F 0.35, spawning biomass 11%",
    "M 0.18: F 0.27, spawning biomass 27%; F of 0.11",
    "M 0.33: F 0.12, spawning biomass 66%; F of 0.22",
]

EXPLORED = [
    ("m_from_vpa", (0.4, 3), "intercept is 0.010, and the correlation is 0.989"),
    ("m_from_vpa", (0.6, 3), "intercept is -0.058"),
    ("oldest_fish", (200, 0), "M = 0.18"),
    ("oldest_fish", (5000, 0), "M = 0.12"),
    ("oldest_fish", (200, 0.3), "typically 13, which gives M = 0.41"),
    ("oldest_fish", (200, 0.3), "leaves F = 0.09"),
]

WRONG = {
    "16.1": ({"M": 0.3, "upper": 0.908}, "multiplies"),
    "16.2": ({"M": 0.391}, "millimetres"),
    "16.3": ({"M": 0.29, "F": 0.26}, "first period"),
    "16.4": ({"M": 0.766}, "Divide them by effort"),
    "16.5": ({"F": 0.05, "above_M": "no"}, "reflects Z"),
    "16.6": ({"ceiling": 0.3375, "formula": "ruled out", "colleague": "confirmed"}, "Any lower M"),
    "16.7": ({"F_over_M": lambda ages, first, record: 1}, "gave 1. It should"),
}
