from .petersen_schnabel import Abundance as Abundance
from .petersen_schnabel import petersen as petersen
from .petersen_schnabel import schnabel as schnabel
from .tag_returns import TagRates as TagRates
from .tag_returns import rates as rates
