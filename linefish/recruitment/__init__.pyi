from .fitting import RecruitmentFit as RecruitmentFit
from .fitting import fit as fit
from .quotas import f01_quota as f01_quota
from .ricker_beverton_holt import Curve as Curve
from .sustainable_yield import SustainableYield as SustainableYield
from .sustainable_yield import msy as msy
